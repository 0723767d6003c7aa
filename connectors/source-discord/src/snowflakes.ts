import type { Clock } from "@gapless/core";
import * as z from "zod";

const EPOCH_MS = 1_420_070_400_000;
const TIME_SHIFT = 22n;

export const Id = z.string().regex(/^\d{1,20}$/);

/** An id holds the time at which it was made. */
export const snowflakes: Clock = {
  positionAt: (time) => BigInt(Math.max(0, Math.floor(time) - EPOCH_MS)) << TIME_SHIFT,
  timeOf: (position) => Number(position >> TIME_SHIFT) + EPOCH_MS,
};

export function highestId(ids: string[]): string {
  return ids.reduce((a, b) => (BigInt(a) > BigInt(b) ? a : b));
}
