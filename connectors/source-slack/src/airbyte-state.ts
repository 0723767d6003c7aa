import type { JsonObject, Partition } from "@gapless/core";
import * as z from "zod";

const Cursor = z.object({
  float_ts: z
    .union([z.number(), z.string().regex(/^\d+(\.\d+)?$/)])
    .transform(Number)
    .pipe(z.number().min(0).max(1e11))
    .transform((seconds) => BigInt(Math.round(seconds * 1e6))),
});

const PerChannel = z.object({
  use_global_cursor: z.boolean().nullish(),
  state: Cursor.partial().nullish(),
  states: z.array(
    z.object({
      partition: z.object({ channel: z.string().optional(), channel_id: z.string().optional() }),
      cursor: Cursor,
    }),
  ),
});
const Global = z.object({ state: Cursor });
const OfThreads = z.object({
  parent_state: z.object({ channel_messages: z.record(z.string(), z.unknown()) }),
});

type Import = (channel: Partition) => { newest: bigint } | undefined;

/** How far Airbyte's connector had read each channel. */
export function importState(saved: JsonObject): Import | undefined {
  // `threads` has a cursor per thread, and one per channel for the listing that it was fed from.
  const parent = OfThreads.safeParse(saved).data?.parent_state.channel_messages;
  if (parent && Object.keys(parent).length > 0) return importState(parent);

  const perChannel = PerChannel.safeParse(saved).data;
  if (perChannel && !perChannel.use_global_cursor) {
    const cursors = new Map(
      perChannel.states.map(({ partition, cursor }) => [
        partition.channel ?? partition.channel_id,
        { newest: cursor.float_ts },
      ]),
    );
    return (channel) => cursors.get(channel.id);
  }
  if ("states" in saved && !perChannel) return undefined;
  const cursor = Global.safeParse(saved).data?.state ?? Cursor.safeParse(saved).data;
  return cursor && (() => ({ newest: cursor.float_ts }));
}
