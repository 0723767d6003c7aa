// A listing of dormant partitions. Its ranges close only around partitions that are finished, and
// those are then forgotten, so that state does not grow with their number.
import type { Clock } from "../ranges/clock.ts";
import {
  BEGINNING,
  complete,
  covers,
  FUTURE,
  gaps,
  higher,
  lower,
  overlap,
  type Span,
  spanAt,
  UNDATED,
} from "../ranges/ranges.ts";
import type { Finished, PartitionState } from "../state/state.ts";
import type { Dormant, ListingPage } from "../streams/listings.ts";
import type { Partition } from "../streams/stream.ts";

export type Entry = Dormant<Partition>;

export interface ListedPage {
  /** What need not be asked for again in this sync. */
  listed: Span;
  /** Every partition within it is in `entries`, or was finished before. */
  span: Span;
  /** Newest first. */
  entries: Entry[];
  /** More than a page of partitions have one position, and the rest of them cannot be listed. */
  isStuck: boolean;
}

/** Brings a listing's state in line with the start date. An earlier one leaves every partition unfinished. */
export function applyFloor(state: PartitionState, floor: bigint): PartitionState {
  const { finished = { floor, newest: BEGINNING } } = state;
  const { vouched } = finished;
  return {
    ...state,
    ranges: floor < finished.floor ? undefined : state.ranges,
    finished: {
      ...finished,
      floor,
      vouched: vouched && { ...vouched, oldest: higher(vouched.oldest, floor) },
    },
  };
}

/** The first state of a partition that is not remembered: it was finished and has woken, or it is new. */
export function inheritance(
  finished: Finished | undefined,
  partition: Partition,
  clock: Clock,
): Partial<PartitionState> {
  const vouched = finished?.vouched;
  if (!vouched) return {};
  const newest = lower(vouched.newest, partition.newest?.position ?? vouched.newest);
  if (newest < vouched.oldest) return {};
  const newestTime = clock.timeOf(newest);
  const oldestTime = vouched.oldest === BEGINNING ? UNDATED : clock.timeOf(vouched.oldest);
  return {
    ranges: [{ newest, oldest: vouched.oldest, newestTime, oldestTime }],
    passes: [{ oldest: BEGINNING, at: vouched.at }],
  };
}

/** `page` was asked for from `newest` downwards. `isRemembered` tells whether a partition has a state. */
export function takeListingPage(
  { ranges = [] }: PartitionState,
  page: ListingPage<Partition>,
  { newest, oldest: floor }: Span,
  isRemembered: (id: string) => boolean,
): ListedPage {
  const all = page.entries.filter(({ position }) => position <= newest);
  const positions = all.map(({ position }) => position);
  // The next page may hold more at the lowest position, so that one is listed again.
  const oldest = higher(page.end ? BEGINNING : positions.reduce(lower, newest) + 1n, floor);
  const isStuck = oldest > newest;
  const listed = { newest, oldest: !isStuck ? oldest : all.length > 0 ? newest : BEGINNING };
  const entries = all
    .filter(({ position }) => position >= listed.oldest)
    // One that is still remembered inside a range was listed late.
    .filter(({ partition, position }) => !covers(ranges, position) || isRemembered(partition.id))
    .sort((a, b) => Number(b.position - a.position));
  const top = newest === FUTURE ? positions.reduce(higher, BEGINNING - 1n) : newest;
  return { listed, span: { newest: top, oldest }, entries, isStuck };
}

export function closeAround(
  state: PartitionState,
  { span, entries }: ListedPage,
  finished: ReadonlySet<Entry>,
  clock: Clock,
): PartitionState {
  const open = entries.filter((entry) => !finished.has(entry)).map(({ position }) => spanAt(position));
  const done = entries.filter((entry) => finished.has(entry));
  let ranges = state.ranges ?? [];
  for (const piece of gaps(open, BEGINNING).flatMap((gap) => overlap(gap, span) ?? [])) {
    const lowest = done.findLast(({ position }) => position >= piece.oldest && position <= piece.newest);
    // The empty stretches between unfinished partitions would each cost a range.
    if (!lowest && open.length > 0) continue;
    const oldest = piece.oldest === BEGINNING ? (lowest?.position ?? piece.newest) : piece.oldest;
    ranges = complete(ranges, {
      ...piece,
      newestTime: clock.timeOf(piece.newest),
      oldestTime: clock.timeOf(oldest),
    });
  }
  return { ...state, ranges };
}

export function forget(listing: PartitionState, partition: PartitionState): PartitionState {
  const { finished } = listing;
  const newest = partition.ranges?.[0]?.newest ?? BEGINNING;
  return finished && newest > finished.newest ? { ...listing, finished: { ...finished, newest } } : listing;
}

/** True where a partition that woke now would have items delivered again. */
export function needsVouching({ finished }: PartitionState): boolean {
  if (!finished || finished.newest === BEGINNING || finished.newest < finished.floor) return false;
  const { floor, newest, vouched } = finished;
  return !vouched || vouched.newest < newest || vouched.oldest > floor;
}

/** The partitions of a fresh first page that went dormant during the sync; `isAll` unless there may be more. */
export function latecomers(
  { ranges = [] }: PartitionState,
  { entries, end }: ListingPage<Partition>,
  floor: bigint,
): { entries: Entry[]; isAll: boolean } {
  const top = higher(ranges[0]?.newest ?? BEGINNING, floor - 1n);
  return {
    entries: entries.filter(({ position }) => position >= floor && !covers(ranges, position)),
    isAll: end || entries.some(({ position }) => position <= top),
  };
}

export function vouch(state: PartitionState, at: number): PartitionState {
  const { finished } = state;
  if (!finished) return state;
  return {
    ...state,
    finished: { ...finished, vouched: { newest: finished.newest, oldest: finished.floor, at } },
  };
}
