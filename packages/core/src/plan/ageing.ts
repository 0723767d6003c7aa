// Under `keep`, state stops vouching for what has become too old, since the archive is about to lose it.
// Whatever a longer `keep` asks for again is then a gap like any other.
import type { Clock } from "../ranges/clock.ts";
import type { Passes } from "../ranges/passes.ts";
import { BEGINNING, covers, higher } from "../ranges/ranges.ts";
import { putDigest, readDigests, writeDigests } from "../state/digests.ts";
import type { Aside, PartitionState, StreamState } from "../state/state.ts";
import type { Traits } from "../streams/reader.ts";
import type { Partition } from "../streams/stream.ts";
import { dropAside } from "./aside.ts";
import { floorOf } from "./rules.ts";

export interface Limits {
  keptFrom: number | undefined;
  /** The start date in force, which is never before `keptFrom`. */
  startDate: number | undefined;
  /** Those that are listed now. One with a start date of its own does not age. */
  partitions?: ReadonlyMap<string, Partition>;
}

/** `traits` is absent where there is only a feed. */
export function applyAgeing(saved: StreamState, limits: Limits, traits: Traits | undefined): StreamState {
  const { keptFrom = -Infinity, startDate = -Infinity } = limits;
  const { agedBefore = -Infinity } = saved;
  const isWantedAgain = startDate < agedBefore;
  const floor = floorOf(traits?.clock, limits.startDate);
  const reopened = saved.partitions
    .map((state) => (isWantedAgain ? reopen(state, agedBefore, traits) : state))
    // A gap will bring it whole, which a look for its changes alone would stand in the way of.
    .map((state) => dropAside(state, (aside) => isInGap(aside, state, floor, traits)));
  const ages = ({ id }: PartitionState): boolean =>
    limits.keptFrom !== undefined && limits.partitions?.get(id)?.startDate === undefined;
  const partitions = reopened.map((state) =>
    traits && ages(state) ? ageOut(state, keptFrom, traits) : state,
  );
  const hasLeftOut =
    traits?.spansTime || partitions.some(({ aside }, index) => aside !== reopened[index]?.aside);
  const marks = [isWantedAgain ? -Infinity : agedBefore, hasLeftOut ? keptFrom : -Infinity];
  return {
    ...saved,
    partitions,
    versions: isWantedAgain ? undefined : saved.versions,
    digests: youngDigests(saved.digests, Math.max(keptFrom, agedBefore), traits?.clock),
    agedBefore: marks.some(Number.isFinite) ? Math.max(...marks) : undefined,
  };
}

function isInGap(
  { kind, span, since }: Aside,
  { ranges = [] }: PartitionState,
  floor: bigint,
  traits: Traits | undefined,
): boolean {
  if (kind !== "item" || !span || since === undefined || traits?.seeksHidden === "never") return false;
  return span.newest >= floor && !covers(ranges, span.newest);
}

/** Has all that lies before `time` read again. Where its place is not known, so is what follows it. */
function reopen(state: PartitionState, time: number, traits: Traits | undefined): PartitionState {
  const { id, name, scope, note, feed, aside, ranges, isUnlisted } = state;
  if (traits?.clock && !traits.spansTime) return cutAt(state, time, traits.clock);
  if (traits && !traits.spansTime)
    return { ...state, ranges: ranges?.filter((range) => range.oldestTime >= time) };
  // A feed that cannot list everything knows of changes that nothing else would bring.
  const changes = aside?.filter(({ kind }) => kind === "change");
  const kept = feed?.lists ? {} : { feed, aside: changes?.length ? changes : undefined };
  return { id, name, scope, note, isUnlisted, ...kept };
}

function ageOut(state: PartitionState, time: number, traits: Traits): PartitionState {
  const { clock, spansTime, seeksHidden } = traits;
  const floor = clock
    ? clock.positionAt(time)
    : (state.ranges?.find(({ newestTime }) => newestTime < time)?.newest ?? BEGINNING - 1n) + 1n;
  const isOld = ({ kind, span, since, failure }: Aside): boolean => {
    // An old item may hide a change of today.
    if (kind !== "item" || !span || (since !== undefined && seeksHidden !== "never")) return false;
    return span.newest < floor || (!clock && (failure?.since ?? Infinity) < time);
  };
  const young = dropAside(state, isOld);
  if (!clock) return cutBelow(young, floor, time);
  return spansTime ? { ...young, windows: windowsFrom(young, floor) } : cutAt(young, time, clock);
}

function cutAt(state: PartitionState, time: number, clock: Clock): PartitionState {
  const floor = clock.positionAt(time);
  const { finished } = state;
  if (!finished) return cutBelow(state, floor, clock.timeOf(floor));
  // A listing's ranges are over the listing. They are dropped once its floor falls again.
  const vouched = finished.vouched && { ...finished.vouched, oldest: higher(finished.vouched.oldest, floor) };
  return { ...state, finished: { ...finished, floor: higher(finished.floor, floor), vouched } };
}

/** Forgets that anything below `floor` was read. `time` dates that edge. */
export function cutBelow(state: PartitionState, floor: bigint, time: number): PartitionState {
  const { ranges, passes, deepPasses, deepTie } = state;
  return {
    ...state,
    ranges: ranges
      ?.filter(({ newest }) => newest >= floor)
      .map((range) =>
        range.oldest >= floor
          ? range
          : { ...range, oldest: floor, oldestTime: time, newestTime: Math.max(range.newestTime, time) },
      ),
    windows: windowsFrom(state, floor),
    passes: passes && passesFrom(passes, floor),
    deepPasses: deepPasses && passesFrom(deepPasses, floor),
    deepTie: deepTie && deepTie.position >= floor ? deepTie : undefined,
  };
}

function windowsFrom({ windows = [] }: PartitionState, floor: bigint): PartitionState["windows"] {
  const young = windows.filter(({ newest }) => newest >= floor);
  return young.length > 0
    ? young.map((each) => ({ ...each, oldest: higher(each.oldest, floor) }))
    : undefined;
}

/** Each sync would otherwise leave a sliver of a step below the limit, and merging those would repeat edits. */
function passesFrom(passes: Passes, floor: bigint): Passes {
  const last = passes.findIndex(({ oldest }) => oldest <= floor);
  return last < 0
    ? passes
    : passes.slice(0, last + 1).map((step, index) => (index < last ? step : { ...step, oldest: BEGINNING }));
}

/** An old record is never read again, and would then pass for deleted. An old item's young records are still compared. */
function youngDigests(
  saved: StreamState["digests"],
  time: number,
  clock: Clock | undefined,
): StreamState["digests"] {
  if (!saved || time === -Infinity) return saved;
  const floor = clock?.positionAt(time) ?? BEGINNING;
  const young = (text: string): string => {
    const digests = readDigests(text);
    for (const [item, records] of digests)
      for (const [id, digest] of records)
        if (digest.time < time || (item < floor && id === String(item)))
          putDigest(digests, item, id, undefined);
    return writeDigests(digests);
  };
  return Object.fromEntries(Object.entries(saved).map(([id, text]) => [id, young(text)]));
}
