// Decides which spans of a partition to read.
import { NEVER_READ, type Step, spansOf } from "../ranges/passes.ts";
import {
  BEGINNING,
  FUTURE,
  gaps,
  higher,
  newestFirst,
  overlap,
  type Range,
  type Span,
  spanAt,
} from "../ranges/ranges.ts";
import type { PartitionState } from "../state/state.ts";
import type { Partition } from "../streams/stream.ts";
import { floorOf, type Rules } from "./rules.ts";

const EMPTY_BELIEVED_MS = 86_400_000;

/** A span to be read from the top down. */
export interface Read extends Span {
  /** A `deep` recheck looks for the changes that items hide. */
  purpose: "head" | "gap" | "lookback" | "recheck" | "deep";
  /** When the span was last read, if it was. */
  lastRead?: number;
  /** The read is done once it is down to here. What lies below is only taken as far as the last page goes. */
  enough?: bigint | undefined;
  /** For a window that was begun: its items from this key upwards are done. */
  after?: string | undefined;
  /** Where positions hold no time, the scan ends at the first item older than these. */
  newNotBefore?: number | undefined;
  knownNotBefore?: number | undefined;
}

/** The head, then the gaps below it, newest first, and then the look-backs that the head does not take in. */
export function planReads(state: PartitionState, newest: Partition["newest"], rules: Rules): Read[] {
  const ranges = state.ranges ?? [];
  const windows = state.windows ?? [];
  const { clock, startDate } = rules;
  // Without a clock, an edge that is older than the start date shows that all below it is too.
  const tooOld = clock ? undefined : ranges.find((range) => range.oldestTime < (startDate ?? -Infinity));
  const open = gaps([...ranges, ...windows], tooOld?.oldest ?? floorOf(clock, startDate));
  const headGap = open[0]?.newest === FUTURE ? open.shift() : undefined;
  const lookbacks = ranges.flatMap((range) => planLookbacks(state, range, rules));
  // The head's page is paid for anyway, so it goes on into the look-back just below it.
  const below = headGap && lookbacks[0]?.newest === headGap.oldest - 1n ? lookbacks.shift() : undefined;
  const isIdle = headGap && showsNothingNew(newest, headGap, state, rules);
  const top = below ?? (isIdle ? undefined : headGap);
  const head: Read | undefined = top && { ...top, newest: FUTURE, newNotBefore: startDate, purpose: "head" };
  return [
    ...(head ? [withFreeLookback(head, ranges[0], rules)] : []),
    ...[...open.map((gap) => ({ ...gap, newNotBefore: startDate })), ...windows]
      .sort(newestFirst)
      .map((span): Read => ({ ...span, purpose: "gap" })),
    ...lookbacks,
  ];
}

/** A listing may call a partition empty when it is not, so that is believed only for a day after a look. */
function showsNothingNew(
  newest: Partition["newest"],
  head: Span,
  state: PartitionState,
  rules: Rules,
): boolean {
  if (!newest) return false;
  if (isCalledEmpty(newest))
    return Math.abs(rules.passStart - (state.emptyAt ?? -Infinity)) < EMPTY_BELIEVED_MS;
  return newest.position < head.oldest || newest.time < (rules.startDate ?? -Infinity);
}

export function isCalledEmpty(newest: Partition["newest"]): boolean {
  return newest !== undefined && newest.position < BEGINNING;
}

function withFreeLookback(head: Read, top: Range | undefined, rules: Rules): Read {
  const { clock, freeLookbackMs, passStart, startDate = -Infinity } = rules;
  if (!top || !clock || !freeLookbackMs || !rules.isRelisted) return head;
  const oldest = higher(top.oldest, clock.positionAt(Math.max(passStart - freeLookbackMs, startDate)));
  return oldest < head.oldest && head.oldest <= top.newest + 1n
    ? { ...head, oldest, enough: head.oldest }
    : head;
}

/** The parts of a range that were still within the look-back window when they were last read. */
function planLookbacks(state: PartitionState, range: Range, rules: Rules): Read[] {
  const { clock, lookbackMs, passStart, startDate = -Infinity } = rules;
  if (!rules.isRelisted) return [];
  const young = spansOf(state.passes ?? []).flatMap((step): Read[] => {
    const part = overlap(step, range);
    const isDue = step.at === NEVER_READ;
    if (!part || step.at >= passStart || (lookbackMs === 0 && !isDue)) return [];
    const notBefore = Math.max(isDue ? -Infinity : step.at - lookbackMs, startDate);
    const newestTime = part.newest === range.newest ? range.newestTime : clock?.timeOf(part.newest);
    const isYoung = newestTime === undefined ? isDue : newestTime >= notBefore;
    const oldest = clock && notBefore > 0 ? higher(part.oldest, clock.positionAt(notBefore)) : part.oldest;
    if (!isYoung || oldest > part.newest) return [];
    return [
      { newest: part.newest, oldest, knownNotBefore: notBefore, lastRead: step.at, purpose: "lookback" },
    ];
  });
  // Without a clock, only the items themselves can tell where the window ends.
  const [first] = young;
  if (clock || !first) return young;
  const knownNotBefore = Math.min(...young.map((part) => part.knownNotBefore ?? -Infinity));
  return [{ ...first, oldest: range.oldest, knownNotBefore }];
}

/** The span that has gone longest without a pass, leaving out those last read up to `tried`. */
export function planRecheck(
  state: PartitionState,
  purpose: "recheck" | "deep",
  rules: Rules,
  tried = -Infinity,
): (Read & { lastRead: number }) | undefined {
  const { ranges = [], deepTie } = state;
  if (purpose === "recheck" && !rules.isRelisted) return undefined;
  // An item that a look stopped inside comes before all else.
  if (purpose === "deep" && deepTie?.inside && tried === -Infinity)
    return { ...spanAt(deepTie.position), purpose, lastRead: -1 };
  const { kept, clock, spansTime } = rules;
  // An old item that is synced can still gain young records.
  const startDate = kept && spansTime && purpose === "deep" ? kept.startDate : rules.startDate;
  const floor = { newest: FUTURE, oldest: floorOf(clock, startDate) };
  const isStale = ({ at }: Step): boolean => at > tried && at < rules.passStart;
  const stale = spansOf((purpose === "deep" ? state.deepPasses : state.passes) ?? []).filter(isStale);
  for (const step of stale.sort((a, b) => a.at - b.at)) {
    for (const range of ranges) {
      const part = overlap(step, range);
      const span = part && overlap(part, floor);
      // The page is paid for anyway, so it goes on below the step, to the end of the range.
      if (span)
        return {
          newest: span.newest,
          oldest: higher(range.oldest, floor.oldest),
          purpose,
          lastRead: step.at,
          knownNotBefore: kept?.from,
        };
    }
  }
  return undefined;
}
