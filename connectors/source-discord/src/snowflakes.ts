import { type Clock, SystemError } from "@gapless/core";
import * as z from "zod";

const EPOCH_MS = 1_420_070_400_000;
const TIME_SHIFT = 22n;

export const Id = z.string().regex(/^\d{1,20}$/);

/** An id holds the time at which it was made. */
export const snowflakes: Clock = {
  positionAt: (time) => BigInt(Math.max(0, Math.floor(time) - EPOCH_MS)) << TIME_SHIFT,
  timeOf: (position) => Number(position >> TIME_SHIFT) + EPOCH_MS,
};

/** Where the page after these ids begins. */
export function highestId(ids: string[]): string {
  if (ids.length === 0)
    throw new SystemError("Discord gave a page without one readable id, so the rest cannot be asked for.");
  return ids.reduce((a, b) => (BigInt(a) > BigInt(b) ? a : b));
}
