import type { JsonObject, Partition } from "@gapless/core";
import * as z from "zod";
import { minuteOf, Time } from "./objects.ts";

const Cursor = z.object({ last_edited_time: Time }).transform((cursor) => minuteOf(cursor.last_edited_time));
const Saved = z.union([
  Cursor,
  z.object({ parent_state: z.object({ pages: Cursor }) }).transform((saved) => saved.parent_state.pages),
  z.object({ state: Cursor }).transform((saved) => saved.state),
  z
    .object({ states: z.array(z.object({ cursor: Cursor })) })
    .transform(({ states }) =>
      BigInt(states.reduce((newest, { cursor }) => Math.max(newest, Number(cursor)), 0)),
    ),
]);

const DEFAULT_HISTORY_MS = 730 * 86_400_000;

/** How far Airbyte's connector had read. Its cursor's own minute could still gain edits, and it never read the trash. */
export function importState(
  saved: JsonObject,
): ((listing: Partition) => { newest: bigint; defaultStart: number } | undefined) | undefined {
  const minute = Saved.safeParse(saved).data;
  if (minute === undefined) return undefined;
  const range = { newest: minute - 1n, defaultStart: Date.now() - DEFAULT_HISTORY_MS };
  return (listing) => (listing.id === "trash" || minute === 0n ? undefined : range);
}
