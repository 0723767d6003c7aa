// What the service tells of and will not give. State keeps the cause, so that it can be shown between syncs.
import { covers, FUTURE, type Span } from "../ranges/ranges.ts";
import type { PartitionState } from "../state/state.ts";
import { floorOf, type Rules } from "./rules.ts";

export function refuse(state: PartitionState, cause: string, now: number): PartitionState {
  return { ...state, refused: true, refusal: { cause, since: state.refusal?.since ?? now } };
}

export function withhold(state: PartitionState, cause: string, at: bigint, now: number): PartitionState {
  return { ...state, withheld: { cause, at, since: state.withheld?.since ?? now } };
}

/** A page has been read over `span`. No range ever covers the top of a head. */
export function givenWithin(state: PartitionState, span: Span): PartitionState {
  const at = state.withheld?.at;
  const isGiven = at !== undefined && covers([span], at) && (at === FUTURE || covers(state.ranges ?? [], at));
  return isGiven ? { ...state, withheld: undefined } : state;
}

/** What no read asks for any more, as after a later `start_date`, is not missing. */
export function dropUnwantedWithheld(
  state: PartitionState,
  reads: readonly Span[],
  rules: Rules,
): PartitionState {
  const at = state.withheld?.at;
  if (at === undefined || covers(reads, at)) return state;
  const isSynced = at >= floorOf(rules.clock, rules.startDate) && covers(state.ranges ?? [], at);
  return isSynced ? state : { ...state, withheld: undefined };
}
