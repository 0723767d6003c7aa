import { timeText } from "../objects.ts";

/** The warning for a span of minutes that Notion offers no way to list. */
export function unreachable(what: string, oldest: bigint, newest: bigint | undefined): string {
  const from = oldest > 0n ? timeText(oldest) : "the beginning";
  const to = newest === undefined ? "now" : timeText(newest);
  return `Notion lists at most 10,000 results at a time, so some ${what} last edited from ${from} to ${to} could not be reached. That gap stays open.`;
}
