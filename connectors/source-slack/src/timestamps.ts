import { type Clock, isObject } from "@gapless/core";

/** A message's id: seconds, a dot and six digits. It is never passed through a double. */
const TS = /^\d+(\.\d{1,6})?$/;

export function isTs(value: unknown): value is string {
  return typeof value === "string" && TS.test(value);
}

/** A field that only dates a message is read as text or as a number, and otherwise taken for absent. */
export function tsIn(value: unknown): string | undefined {
  const text = typeof value === "number" ? value.toFixed(6) : value;
  return isTs(text) ? text : undefined;
}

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
export function editedAt({ edited }: { edited?: unknown }): number {
  const ts = isObject(edited) ? tsIn(edited.ts) : undefined;
  return ts ? timeOf(ts) + (Number.isInteger(Number(ts)) ? 999 : 0) : 0;
}
