// The parts of Discord's answers that the connector relies on. Records keep every other field too.
import type { JsonObject } from "@gapless/core";
import * as z from "zod";
import { Id } from "./snowflakes.ts";

const Bits = z.string().regex(/^\d+$/);

/** A list whose items are checked one by one, later. */
export const Items = z.array(z.unknown());
export const Identified = z.object({ id: Id });
export const Application = z.object({ flags: z.number().optional(), flags_new: Bits.optional() });

export const GuildSummary = z.object({ id: Id, name: z.string() });
export type GuildSummary = z.input<typeof GuildSummary>;

export const Guild = z.object({
  id: Id,
  owner_id: Id,
  roles: Items,
});
export type Guild = z.input<typeof Guild>;

export const Role = z.object({ id: Id, permissions: Bits });
export const OwnMember = z.object({ roles: z.array(Id) });

export const Channel = z.object({
  id: Id,
  type: z.number(),
  name: z.string().nullish(),
  guild_id: Id.nullish(),
  parent_id: Id.nullish(),
  last_message_id: Id.nullish(),
  permission_overwrites: z.array(z.object({ id: Id, allow: Bits, deny: Bits })).nullish(),
});
export type Channel = z.input<typeof Channel>;

export const Selectable = Channel.pick({ id: true, parent_id: true });

export const ActiveThreads = z.object({ threads: Items });

export const ArchivedThreads = z
  .object({ threads: Items, has_more: z.boolean() })
  .refine((page) => page.threads.length > 0 || !page.has_more, "is empty, yet says that there is more");
export type ArchivedThreads = z.input<typeof ArchivedThreads>;

/** Only the id is checked. The rest is read with care where it is used, so that an odd value costs no record. */
export type Message = JsonObject & { id: string };

export function isIdentified(value: unknown): value is Message {
  return Identified.safeParse(value).success;
}
