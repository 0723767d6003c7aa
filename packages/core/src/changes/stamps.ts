// A listed item says when it last changed. That is compared with the time of the last pass over it.
import { markPass, passAt } from "../ranges/passes.ts";
import type { Span } from "../ranges/ranges.ts";
import type { PartitionState } from "../state/state.ts";
import type { Item } from "../streams/reader.ts";
import { type Decision, isOnlyForHidden, type Knowledge, type Look } from "./look.ts";

export function byStamp({ position, changedAt }: Item, { state }: Knowledge): Decision | undefined {
  const since = passAt(state.passes ?? [], position);
  if (changedAt === undefined || changedAt < since) return undefined;
  return { verdict: "read", reading: { since, hiddenSince: undefined, from: undefined } };
}

export function markListed(state: PartitionState, span: Span, look: Look): PartitionState {
  if (isOnlyForHidden(look)) return state;
  return { ...state, passes: markPass(state.passes ?? [], span, look.at, state.ranges ?? []) };
}
