// Decides which spans of a partition to read. Nothing here makes a request.
import type { PartitionState } from "../state/format.ts";
import type { Clock, Partition } from "../streams.ts";
import { type Passes, spansOf } from "./passes.ts";
import {
  BEGINNING,
  FUTURE,
  gaps,
  higher,
  lower,
  newestFirst,
  overlap,
  type Range,
  type Span,
} from "./ranges.ts";
import type { Plan } from "./site.ts";

export interface Horizon {
  clock: Clock | undefined;
  startDate: number | undefined;
  lookbackMs: number;
  passStart: number;
}

export function floorOf({ clock, startDate }: Pick<Horizon, "clock" | "startDate">): bigint {
  return clock && startDate !== undefined ? clock.positionAt(startDate) : BEGINNING;
}

/** The span above all ranges, together with the newest range's look-back. Undefined if nothing can be there. */
export function planHead(
  state: PartitionState,
  newest: Partition["newest"],
  horizon: Horizon,
): Plan | undefined {
  const gap = gaps([...(state.ranges ?? []), ...(state.windows ?? [])], floorOf(horizon))[0];
  if (gap?.newest !== FUTURE) return undefined;
  const lookback = state.ranges?.[0] && planLookback(state, state.ranges[0], horizon);
  const isIdle = newest && (newest.position < gap.oldest || newest.time < (horizon.startDate ?? -Infinity));
  if (isIdle && !lookback) return undefined;
  return { ...(lookback ?? gap), newest: FUTURE, newNotBefore: horizon.startDate, purpose: "head" };
}

/** The gaps below the head, newest first, and then the look-back of the ranges between them. */
export function planBackfill(state: PartitionState, horizon: Horizon): Plan[] {
  const ranges = state.ranges ?? [];
  const windows = state.windows ?? [];
  // Without a clock, an edge that is older than the start date shows that all below it is too.
  const tooOld = horizon.clock
    ? undefined
    : ranges.find((range) => range.oldestTime < (horizon.startDate ?? -Infinity));
  const open = gaps([...ranges, ...windows], tooOld?.oldest ?? floorOf(horizon))
    .filter((gap) => gap.newest !== FUTURE)
    .map((gap) => ({ ...gap, newNotBefore: horizon.startDate }));
  return [
    ...[...open, ...windows].sort(newestFirst).map((span): Plan => ({ ...span, purpose: "gap" })),
    ...ranges.slice(1).flatMap((range) => planLookback(state, range, horizon) ?? []),
  ];
}

/** The part of a range that was still within the look-back window when it was last read. */
function planLookback(state: PartitionState, range: Range, horizon: Horizon): Plan | undefined {
  const { clock, lookbackMs, passStart, startDate = -Infinity } = horizon;
  if (lookbackMs === 0) return undefined;
  const young = spansOf(state.passes ?? []).flatMap((step) => {
    const part = overlap(step, range);
    if (!part || step.at >= passStart) return [];
    const notBefore = Math.max(step.at - lookbackMs, startDate);
    const newestTime = part.newest === range.newest ? range.newestTime : clock?.timeOf(part.newest);
    if (newestTime === undefined || newestTime < notBefore) return [];
    return [{ notBefore, oldest: clock ? higher(part.oldest, clock.positionAt(notBefore)) : range.oldest }];
  });
  if (young.length === 0) return undefined;
  return {
    newest: range.newest,
    oldest: young.map((part) => part.oldest).reduce(lower),
    knownNotBefore: Math.min(...young.map((part) => part.notBefore)),
    purpose: "lookback",
  };
}

/** The span that has gone longest without a pass, and the time of that pass. */
export function planRecheck(
  ranges: readonly Range[],
  passes: Passes,
  horizon: Horizon,
): (Span & { at: number }) | undefined {
  const floor = { newest: FUTURE, oldest: floorOf(horizon) };
  const stale = spansOf(passes).filter((step) => step.at < horizon.passStart);
  for (const step of stale.sort((a, b) => a.at - b.at)) {
    for (const range of ranges) {
      const part = overlap(step, range);
      const span = part && overlap(part, floor);
      if (!span) continue;
      // The page is paid for anyway, so it goes on below the step, to the end of the range.
      return { newest: span.newest, oldest: higher(range.oldest, floor.oldest), at: step.at };
    }
  }
  return undefined;
}
