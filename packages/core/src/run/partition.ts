import { dropUnwantedPages } from "../plan/aside.ts";
import { planReads } from "../plan/reads.ts";
import { keepsPasses, type PageOutcome, type Rules } from "../plan/rules.ts";
import {
  feedStep,
  isHead,
  mostUrgentFirst,
  orderOf,
  rankOfScan,
  type Step,
  scanSteps,
} from "../plan/steps.ts";
import { type Rank, TRACKS } from "../plan/turns.ts";
import { PageSize } from "../requests/page-size.ts";
import type { Partition } from "../streams/stream.ts";
import { drainOn } from "./drain.ts";
import { isTimeline, scanOn } from "./scan.ts";
import type { Seat, Turn } from "./scheduler.ts";
import { addSecondTries } from "./second-try.ts";
import type { IncrementalSync, Work } from "./stream-sync.ts";

const DAY_MS = 86_400_000;

export function workOn(sync: IncrementalSync, partition: Partition): Work {
  const { reader, settings, passStart } = sync;
  const { timeline } = reader;
  const ownLookbackMs = timeline?.lookbackMsOf(partition);
  const rules: Rules | undefined = timeline && {
    ...timeline.traits,
    startDate: settings.start_date,
    lookbackMs: ownLookbackMs ?? settings.lookback_window * DAY_MS,
    isRelisted: keepsPasses(timeline.traits) && ownLookbackMs !== 0 && !sync.isRefresh,
    passStart,
    aheadMs: sync.aheadMs,
  };
  return {
    sync,
    partition,
    timeline,
    rules,
    size: new PageSize(reader.pageSize),
    hasFailed: false,
    isRefused: false,
  };
}

/** Where a partition stands in line: among the heads, or as a part of a listing's backfill. */
export type Place = { amongHeads: number } | { listing: string };

/** Reads one partition's feed, head and gaps, a page at a turn. Resolves to true if it left nothing open. */
export async function readPartition(
  work: Work,
  seat: Seat,
  place: Place,
  firstTurn?: Turn,
): Promise<boolean> {
  const { sync, partition } = work;
  const { store, scheduler, emitter } = sync;
  const lineId = "listing" in place ? place.listing : partition.id;
  addSecondTries(work);
  let steps = firstSteps(work);
  if (steps.some(({ rank }) => TRACKS[rank] === "backfill")) scheduler.expectBackfill();
  let isWhole = true;
  let hasReadHead = false;

  for (let given = firstTurn; steps.length > 0; given = undefined) {
    const [step, ...others] = mostUrgentFirst(steps) as [Step, ...Step[]];
    const rank = "listing" in place && step.rank === "head" ? "gap" : step.rank;
    const order =
      rank === "head" && "amongHeads" in place ? place.amongHeads : orderOf(step, store.get(lineId));
    const turn = given ?? (await seat.turn(rank, order));
    const wasOwed = turn?.isOwed();
    const { next, outcome } = turn
      ? await takeStep(work, turn, step)
      : { next: step, outcome: "out of time" as const };
    if (turn && (outcome !== "out of time" || wasOwed)) served(work, rank, lineId);
    if (turn) await emitter.pause();

    steps = others;
    hasReadHead ||= turn !== undefined && isHead(step);
    if (outcome === "refused" && "scan" in step) return false;
    if (outcome === "more") steps = [next, ...others];
    else if (outcome === "out of time" && rank === "head")
      steps = [...others, { ...next, rank: "late head" }];
    else if (outcome === "out of time" || outcome === "batch full") sync.isCut = true;
    // A feed can vouch for the look-back, or open the head again.
    else if (outcome === "end" && "drain" in step && !hasReadHead) steps = plannedScans(work);
    isWhole &&= outcome === "end" || steps.length > others.length;
  }
  if (isWhole) store.update(partition.id, (state) => ({ ...state, turn: undefined }));
  return isWhole;
}

function firstSteps(work: Work): Step[] {
  const { sync, partition, rules } = work;
  const { feed } = sync.reader;
  const state = sync.store.get(partition.id);
  if (!feed) return plannedScans(work);
  const drain = feedStep(state, !feed.start, sync.urgency);
  // The first token must be taken before history is read, or the changes in between would be missed.
  const needsToken = feed.start && !state.feed && (rules?.closesHead || !state.ranges);
  return needsToken ? [drain] : [drain, ...plannedScans(work)];
}

function plannedScans(work: Work): Step[] {
  if (!isTimeline(work)) return [];
  const { sync, partition, rules } = work;
  const saved = sync.store.get(partition.id);
  const reads = planReads(saved, partition.newest, rules);
  const isRechecked =
    sync.settings.recheck_pages_per_sync > 0 && (rules.isRelisted || rules.seeksHidden !== "never");
  const state = dropUnwantedPages(saved, reads, rules, isRechecked);
  // A partition that is idle needs no request, and counts as read.
  sync.store.put(
    reads.length > 0 ? state : { ...state, ranges: state.ranges ?? [], refused: work.isRefused || undefined },
  );
  return scanSteps(reads, state, rules, sync.urgency);
}

async function takeStep(work: Work, turn: Turn, step: Step): Promise<{ next: Step; outcome: PageOutcome }> {
  const { reader, urgency } = work.sync;
  if ("drain" in step && reader.feed) {
    const { drain, outcome } = await drainOn(work, reader.feed, turn, step.drain);
    if (step.rank !== "head") turn.gotSomewhere();
    // Only a feed that stands alone has a backfill of its own.
    const rank = !work.timeline ? "gap" : step.rank === "late head" ? step.rank : "head";
    return { next: { drain, rank }, outcome };
  }
  if (!("scan" in step) || !isTimeline(work)) return { next: step, outcome: "end" };
  const { scan, outcome } = await scanOn(work, turn, step.scan);
  if (outcome === "end" || scan.edge !== step.scan.edge) turn.gotSomewhere();
  const rank = rankOfScan(scan, urgency);
  return { next: { scan, rank: rank === "head" ? step.rank : rank }, outcome };
}

/** Sends the partition to the end of the line that it has just been served in. */
function served({ sync, partition }: Work, rank: Rank, lineId: string): void {
  if (rank === "head" || rank === "late head") sync.store.headServed(partition.id);
  else if (rank === "gap") sync.store.gapServed(lineId);
}
