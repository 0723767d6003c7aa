// A pass that is dated too late hides every change until that date. One that is dated too early only
// repeats some. So where a clock may have been wrong, ours or the service's, saved times are moved back.
import { NEVER_READ, type Passes } from "../ranges/passes.ts";
import { reopenFrom } from "../ranges/ranges.ts";
import type { Aside, PartitionState, StreamState, SyncTime } from "../state/state.ts";
import type { Traits } from "../streams/reader.ts";

// A Date header counts whole seconds, so smaller differences cannot be told from none.
const TOLERANCE_MS = 5000;

export function correctTimes(state: StreamState, now: SyncTime, traits: Traits | undefined): StreamState {
  const last = state.lastSync;
  const latest = latestBelievable(last, now);
  const corrected = (time: number): number => {
    const moved = Math.min(time, latest);
    // Nothing tells when a time that is still to come really was.
    return moved > now.at + TOLERANCE_MS ? NEVER_READ : moved;
  };
  const lastSync = last && { ...last, at: corrected(last.at) };
  const partitions = state.partitions
    .map((partition) => correctPartition(partition, corrected))
    .map((partition) =>
      lastSync && lastSync.at !== last?.at ? unsettle(partition, lastSync.at, traits) : partition,
    );
  return { ...state, lastSync, partitions };
}

/** What to store of this sync's time. While the two clocks disagree, it keeps a time from before they did. */
export function timeToStore(now: SyncTime, last: SyncTime | undefined): SyncTime {
  if (now.aheadMs === 0) return now;
  return {
    ...now,
    certain: Math.min(now.at, now.at - now.aheadMs, last?.certain ?? Infinity, last?.at ?? Infinity),
  };
}

/** If the service seemed further ahead of us than it does now, its dates may have been wrong ever since we disagreed. */
function latestBelievable(last: SyncTime | undefined, now: SyncTime): number {
  if (last?.certain === undefined || last.aheadMs - now.aheadMs <= TOLERANCE_MS) return Infinity;
  return Math.min(last.certain, last.at - (last.aheadMs - now.aheadMs));
}

function correctPartition(state: PartitionState, corrected: (time: number) => number): PartitionState {
  const { passes, deepPasses, deepTie, importedAt, feed, finished, aside } = state;
  const optional = (time: number | undefined): number | undefined => time && corrected(time);
  const steps = (each: Passes): Passes => each.map((step) => ({ ...step, at: corrected(step.at) }));
  const isMoved = passes?.some(({ at }) => corrected(at) !== at);
  const ofAside = (each: Aside): Aside => ({
    ...each,
    triedAt: corrected(each.triedAt),
    since: optional(each.since),
    hiddenSince: optional(each.hiddenSince),
    resume: each.resume && { ...each.resume, at: corrected(each.resume.at) },
  });
  return {
    ...state,
    passes: passes && steps(passes),
    deepPasses: deepPasses && steps(deepPasses),
    deepTie: deepTie && { ...deepTie, at: corrected(deepTie.at) },
    // Times that are moved together would seem to be the imported pass, or one that the feed vouches for.
    importedAt: isMoved ? undefined : importedAt,
    feed:
      feed?.at && corrected(feed.at) !== feed.at
        ? { ...feed, at: corrected(feed.at) && corrected(feed.at) + 1 }
        : feed,
    finished: finished?.vouched
      ? { ...finished, vouched: { ...finished.vouched, at: corrected(finished.vouched.at) } }
      : finished,
    aside: aside?.map(ofAside),
  };
}

/** Positions that only seemed to have settled are opened again. */
function unsettle(state: PartitionState, lastSync: number, traits: Traits | undefined): PartitionState {
  const { ranges } = state;
  if (!traits?.clock || !traits.settleMs || !ranges?.[0]) return state;
  // Where the sync's own time is unknown, the newest item that it saw was no later than that.
  const time = (lastSync === NEVER_READ ? ranges[0].newestTime : lastSync) - traits.settleMs;
  return { ...state, ranges: reopenFrom(ranges, traits.clock.positionAt(time), time) };
}
