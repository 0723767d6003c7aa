// Some changes leave no sign on the listed item, such as an edited reply. Finding one costs a request
// for each item, so these looks have passes of their own, and may stop anywhere.
import { markPass, passAt } from "../ranges/passes.ts";
import { covers, FUTURE, overlap, type Span } from "../ranges/ranges.ts";
import type { PartitionState } from "../state/state.ts";
import { keyOf, type PlacedItem } from "../streams/reader.ts";
import { type Decision, isOnlyForHidden, type Knowledge, type Look } from "./look.ts";

export function byLookingInside(item: PlacedItem, { state, look }: Knowledge): Decision | undefined {
  const begun = look.begun?.position === item.position ? look.begun : undefined;
  if (!look.seeksHidden || item.position < look.hiddenFloor) return undefined;
  if (!item.hidesChanges || item.placeInTie < (begun?.done ?? 0)) return undefined;
  const reading = {
    since: isOnlyForHidden(look) ? look.at : passAt(state.passes ?? [], item.position),
    hiddenSince: passAt(state.deepPasses ?? [], item.position),
    from: begun?.inside?.key === keyOf(item) ? begun.inside.from : undefined,
  };
  return { verdict: "read", reading };
}

export function markLookedInside(state: PartitionState, span: Span, look: Look): PartitionState {
  const deep = overlap(span, {
    newest: FUTURE,
    oldest: look.seeksHidden ? look.hiddenFloor : look.knownTop + 1n,
  });
  if (!deep) return state;
  const { deepPasses = [], ranges = [], deepTie } = state;
  return {
    ...state,
    deepPasses: markPass(deepPasses, deep, look.begun?.at ?? look.at, ranges),
    deepTie: deepTie && covers([deep], deepTie.position) ? undefined : deepTie,
  };
}

/** A run of ties can be far larger than the recheck budget, so the look remembers how many are done. */
export function stopAfter(
  state: PartitionState,
  { position, placeInTie }: PlacedItem,
  look: Look,
): PartitionState {
  const begun = look.begun?.position === position ? look.begun : undefined;
  if (!look.isDeep || placeInTie < (begun?.done ?? 0)) return state;
  return { ...state, deepTie: { position, done: placeInTie + 1, at: begun?.at ?? look.at } };
}

/** So can one item's pages. */
export function stopInside(
  state: PartitionState,
  item: PlacedItem,
  from: string,
  look: Look,
): PartitionState {
  const { position, placeInTie: done } = item;
  const at = look.begun?.position === position ? look.begun.at : look.at;
  return { ...state, deepTie: { position, done, at, inside: { key: keyOf(item), from } } };
}
