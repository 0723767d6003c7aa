// A pass that is dated too late hides every change until that date. One that is dated too early only
// repeats some. So where a clock was wrong, ours or the service's, saved times are moved back.
import { NEVER_READ, type Passes } from "../ranges/passes.ts";
import { reopenFrom } from "../ranges/ranges.ts";
import type { Aside, PartitionState, StreamState } from "../state/state.ts";
import type { Traits } from "../streams/reader.ts";

type Now = NonNullable<StreamState["lastSync"]>;

// A Date header counts whole seconds, so smaller differences cannot be told from none.
const TOLERANCE_MS = 5000;

export function correctTimes(state: StreamState, now: Now, traits: Traits | undefined): StreamState {
  // If the service seemed further ahead of us last time, one of its dates may have been wrong by the difference.
  const difference = (state.lastSync?.aheadMs ?? -Infinity) - now.aheadMs;
  const tooLateBy = difference > TOLERANCE_MS ? difference : 0;
  const corrected = (time: number): number => {
    const moved = Math.max(NEVER_READ, time - tooLateBy);
    // Nothing tells when a time that is still to come really was.
    return moved > now.at + TOLERANCE_MS ? NEVER_READ : moved;
  };
  const lastSync = state.lastSync && { ...state.lastSync, at: corrected(state.lastSync.at) };
  const wasWrong = lastSync && lastSync.at !== state.lastSync?.at;
  const partitions = state.partitions
    .map((partition) => correctPartition(partition, corrected))
    .map((partition) => (wasWrong ? unsettle(partition, lastSync.at, traits) : partition));
  return { ...state, lastSync, partitions };
}

function correctPartition(state: PartitionState, corrected: (time: number) => number): PartitionState {
  const { passes, deepPasses, deepTie, importedAt, feed, finished, aside } = state;
  const optional = (time: number | undefined): number | undefined => time && corrected(time);
  const steps = (each: Passes): Passes => each.map((step) => ({ ...step, at: corrected(step.at) }));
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
    importedAt: optional(importedAt),
    feed: feed && { ...feed, at: optional(feed.at) },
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
