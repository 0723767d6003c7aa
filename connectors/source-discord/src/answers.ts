// The parts of Discord's answers that the connector relies on. Records keep every other field too.
import * as z from "zod";
import { Id } from "./snowflakes.ts";

const Bits = z.string().regex(/^\d+$/);
const Timestamp = z.iso.datetime({ offset: true });

export const Identified = z.object({ id: Id });
export const Application = z.object({ flags: z.number().optional(), flags_new: Bits.optional() });

export const GuildSummary = z.object({ id: Id, name: z.string() });
export type GuildSummary = z.input<typeof GuildSummary>;

export const Guild = z.object({
  id: Id,
  owner_id: Id,
  roles: z.array(z.object({ id: Id, permissions: Bits })),
});
export type Guild = z.input<typeof Guild>;

export const Member = z.object({ user: Identified, roles: z.array(Id) });

export const Channel = z.object({
  id: Id,
  type: z.number(),
  name: z.string().nullish(),
  guild_id: Id.optional(),
  parent_id: Id.nullish(),
  last_message_id: Id.nullish(),
  permission_overwrites: z.array(z.object({ id: Id, allow: Bits, deny: Bits })).nullish(),
});
export type Channel = z.input<typeof Channel>;

export const ActiveThreads = z.object({ threads: z.array(Channel) });

export const ArchivedThreads = z
  .object({
    threads: z.array(Channel.extend({ thread_metadata: z.object({ archive_timestamp: Timestamp }) })),
    has_more: z.boolean(),
  })
  .refine((page) => page.threads.length > 0 || !page.has_more, "is empty, yet says that there is more");
export type ArchivedThreads = z.input<typeof ArchivedThreads>;

export const Message = z.looseObject({
  id: Id,
  type: z.number().optional(),
  edited_timestamp: Timestamp.nullish(),
});
export type Message = z.input<typeof Message>;
