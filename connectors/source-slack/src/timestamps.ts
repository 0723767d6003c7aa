import type { Clock } from "@gapless/core";
import * as z from "zod";

/** A message's id: seconds, a dot and six digits. It is never passed through a double. */
export const Ts = z.string().regex(/^\d+(\.\d{1,6})?$/);

export const microseconds: Clock = {
  positionAt: (time) => BigInt(Math.max(0, Math.floor(time))) * 1000n,
  timeOf: (position) => Number(position / 1000n),
};

export function positionOf(ts: string): bigint {
  const dot = ts.indexOf(".");
  return BigInt(dot < 0 ? `${ts}000000` : ts.slice(0, dot) + ts.slice(dot + 1).padEnd(6, "0"));
}

/** Slack misreads a bound with more than six decimals, and answers as if the channel were empty. */
export function tsOf(position: bigint): string {
  return `${position / 1_000_000n}.${String(position % 1_000_000n).padStart(6, "0")}`;
}

export function timeOf(ts: string): number {
  return microseconds.timeOf(positionOf(ts));
}

/** Slack stamps edits in whole seconds, so one may be as late as the end of its second. */
export function editedAt({ edited }: { edited?: { ts?: string | undefined } | null | undefined }): number {
  if (!edited?.ts) return 0;
  return timeOf(edited.ts) + (Number.isInteger(Number(edited.ts)) ? 999 : 0);
}
