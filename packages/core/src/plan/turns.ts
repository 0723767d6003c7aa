// Decides whose turn it is, within the batch and the time limit.

/** In order of precedence. */
export const RANKS = [
  "head",
  /** A second try that the last sync did not get to, or the rest of a long item. */
  "overdue",
  "gap",
  /** Only under a time limit, where a long look-back could keep the gaps from ever being read. */
  "lookback",
  /** A head that had to make way for the gaps. */
  "late head",
  "second try",
  "recheck",
] as const;
export type Rank = (typeof RANKS)[number];

/** Each sync owes one step at each of these ranks, however short its time limit. */
export const OWED_RANKS: ReadonlySet<Rank> = new Set(["head", "overdue", "gap", "lookback"]);

export const READS_IN_FLIGHT = 8;
/** So many reads may be retried beside those. The bound keeps an outage from drawing every partition in. */
export const MOST_RETRYING = 64;
const SHARE_OF_TIME_FOR_HEADS = 0.75;

export interface Limits {
  startedAt: number;
  limitMs: number;
  mostRecordsInPage: number;
}

export interface Situation {
  now: number;
  /** Records that still fit in the batch. */
  room: number;
  /** Reads under way that hold a slot. */
  active: number;
  hasBackfill: boolean;
}

export function deadlineOf(rank: Rank, { startedAt, limitMs }: Limits, hasBackfill: boolean): number {
  const makesWay = hasBackfill && (rank === "head" || rank === "overdue");
  return startedAt + limitMs * (makesWay ? SHARE_OF_TIME_FOR_HEADS : 1);
}

/** What to do with the first in line. */
export function verdictOn(
  { rank, isOwed }: { rank: Rank; isOwed: boolean },
  { now, room, active, hasBackfill }: Situation,
  limits: Limits,
): "start" | "wait" | "turn away" {
  if (room <= 0 || (!isOwed && now >= deadlineOf(rank, limits, hasBackfill))) return "turn away";
  // A page that is fetched beside others must fit in the batch, or it would be thrown away.
  const fitting = room === Infinity ? Infinity : Math.floor(room / limits.mostRecordsInPage);
  return active < Math.max(1, Math.min(READS_IN_FLIGHT, fitting)) ? "start" : "wait";
}

/**
 * How many reads hold a slot, given what each is waiting for, if anything. Reads that wait for the same
 * lane's quota are only a queue, so one of them goes free.
 */
export function slotsHeld(waits: Iterable<"retry" | object | undefined>): number {
  const lanes = new Set<object>();
  let [held, retrying] = [0, 0];
  for (const wait of waits) {
    const isFree = wait === "retry" ? ++retrying <= MOST_RETRYING : wait && lanes.size < lanes.add(wait).size;
    if (!isFree) held++;
  }
  return held;
}
