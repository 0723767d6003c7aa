// What one listing knows of the partitions that it has forgotten. Nothing here makes a request.
import type { Forgotten, PartitionState } from "../state/format.ts";
import type { Clock, Partition } from "../streams.ts";
import { BEGINNING, complete, higher, lower } from "../timeline/ranges.ts";

/** Brings a listing's state in line with the start date. An earlier one leaves every partition unfinished. */
export function applyFloor(state: PartitionState, floor: bigint): Forgotten {
  const { forgotten = { floor, newest: BEGINNING } } = state;
  if (floor < forgotten.floor) state.ranges = undefined;
  const { vouched } = forgotten;
  state.forgotten = {
    ...forgotten,
    floor,
    vouched: vouched && { ...vouched, oldest: higher(vouched.oldest, floor) },
  };
  return state.forgotten;
}

/** The first state of a partition that is not remembered: it was finished and has woken, or it is new. */
export function inheritance(
  { vouched }: Forgotten,
  partition: Partition,
  clock: Clock,
): Pick<PartitionState, "ranges" | "passes"> {
  if (!vouched) return {};
  const newest = lower(vouched.newest, partition.newest?.position ?? vouched.newest);
  if (newest < vouched.oldest) return {};
  const newestTime = clock.timeOf(newest);
  const oldestTime = vouched.oldest === BEGINNING ? newestTime : clock.timeOf(vouched.oldest);
  return {
    ranges: complete([], { newest, oldest: vouched.oldest, newestTime, oldestTime }),
    passes: [{ oldest: BEGINNING, at: vouched.at }],
  };
}

/** True where a partition that woke now would have items delivered again. */
export function needsVouching({ floor, newest, vouched }: Forgotten): boolean {
  if (newest === BEGINNING || newest < floor) return false;
  return !vouched || vouched.newest < newest || vouched.oldest > floor;
}
