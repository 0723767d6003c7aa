// The state that Airbyte's own Gmail connector saves for messages_details.
import type { JsonObject } from "@gapless/core";
import * as z from "zod";

const AIRBYTE_DEFAULT_START = Date.UTC(2004, 3, 1);
// The cursor is in seconds, but milliseconds are read too.
const LARGEST_IN_SECONDS = 1e11;

const Cursor = z.object({ internalDate: z.coerce.string().regex(/^\d{1,15}$/) });
const Saved = z.union([
  Cursor,
  z.object({ state: Cursor }).transform(({ state }) => state),
  // Cursors of single messages, left by a sync that never finished, prove nothing about the others.
  z.object({ states: z.array(z.unknown()) }).transform(() => ({ internalDate: undefined })),
]);

export function importAirbyteState(
  saved: JsonObject,
): (() => { newest: bigint; defaultStart: number } | undefined) | undefined {
  const cursor = Saved.safeParse(saved).data;
  if (!cursor) return undefined;
  if (cursor.internalDate === undefined) return () => undefined;
  const time = Number(cursor.internalDate);
  const second = time > LARGEST_IN_SECONDS ? Math.floor(time / 1000) : time;
  // More mail may have come within the cursor's own second.
  return () => ({ newest: BigInt(second - 1), defaultStart: AIRBYTE_DEFAULT_START });
}
