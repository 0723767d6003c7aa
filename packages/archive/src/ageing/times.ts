// Reads a record's own time. All times are epoch milliseconds.
import { type Path, textsAt } from "@gapless/core/erasing";
import type { Dated } from "./ages.ts";

export const DAY_MS = 86_400_000;
/** The latest of no times. */
export const NO_TIME: number = -Infinity;

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d.*(?:Z|[+-]\d\d(?::?\d\d)?)$/;

/** The latest of those that it declares. It is NaN if any cannot be read, since that one may be the latest. */
export function timeIn(value: unknown, { time, seconds, milliseconds }: Dated): number {
  const counted = (paths: readonly Path[], unitMs: number): number[] =>
    textsAt(value, paths).map((text) => (/^\d+(\.\d+)?$/.test(text) ? Number(text) * unitMs : Number.NaN));
  // Services write 0 for a time that they do not have.
  const numbers = [...counted(seconds, 1000), ...counted(milliseconds, 1)].filter((each) => each !== 0);
  return Math.max(...textsAt(value, time).map(instantOf), ...numbers);
}

/** A date has no zone, so it counts until it is over. */
export function instantOf(text: string): number {
  if (DATE.test(text)) return Date.parse(text) + DAY_MS;
  return DATE_TIME.test(text) ? Date.parse(text) : Number.NaN;
}
