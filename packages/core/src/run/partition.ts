import { dropUnwantedPages } from "../plan/aside.ts";
import { isCalledEmpty, planReads } from "../plan/reads.ts";
import { keepsPasses, type PageOutcome, type Rules } from "../plan/rules.ts";
import {
  feedStep,
  isHead,
  mostUrgentFirst,
  type Place,
  placeInLine,
  rankOfScan,
  type Step,
  scanSteps,
  sequelOf,
} from "../plan/steps.ts";
import type { Rank } from "../plan/turns.ts";
import { dropUnwantedWithheld } from "../plan/withheld.ts";
import { PageSize } from "../requests/page-size.ts";
import type { Partition } from "../streams/stream.ts";
import { Comparison } from "./comparison.ts";
import { drainOn } from "./drain.ts";
import { isTimeline, scanOn } from "./scan.ts";
import type { Seat, Turn } from "./scheduler.ts";
import { addSecondTries } from "./second-try.ts";
import type { IncrementalSync, Work } from "./stream-sync.ts";

export function workOn(sync: IncrementalSync, partition: Partition): Work {
  const { reader, settings, passStart } = sync;
  const { timeline } = reader;
  const ownLookbackMs = timeline?.lookbackMsOf(partition);
  const rules: Rules | undefined = timeline && {
    ...timeline.traits,
    // It is a recheck, though a free one.
    freeLookbackMs: settings.recheck_pages_per_sync > 0 ? timeline.traits.freeLookbackMs : 0,
    startDate: partition.startDate ?? settings.start_date,
    kept: settings.kept,
    lookbackMs: ownLookbackMs ?? sync.occasion.lookbackMs,
    isRelisted: keepsPasses(timeline.traits) && ownLookbackMs !== 0 && !sync.occasion.isRefresh,
    passStart,
    aheadMs: sync.aheadMs,
  };
  return {
    sync,
    partition,
    timeline,
    rules,
    comparison: sync.compared && new Comparison(sync.compared, partition, sync, rules?.clock),
    size: new PageSize(reader.pageSize),
    hasFailed: false,
    isRefused: false,
  };
}

interface Stepped {
  next: Step;
  outcome: PageOutcome;
}

/** Reads one partition's feed, head and gaps, a page at a turn. Resolves to true if it left nothing open. */
export async function readPartition(
  work: Work,
  seat: Seat,
  place: Place,
  firstTurn?: Turn,
): Promise<boolean> {
  const { sync, partition } = work;
  const { store, scheduler } = sync;
  const lineId = "listing" in place ? place.listing : partition.id;
  addSecondTries(work);
  let steps = firstSteps(work);
  if (steps.some(({ rank }) => rank === "gap")) scheduler.expectBackfill();
  let isWhole = true;
  let hasReadHead = false;

  for (let given = firstTurn; ; given = undefined) {
    const [step, ...others] = mostUrgentFirst(steps);
    if (!step) break;
    const { rank, order } = placeInLine(step, place, store.get(lineId));
    const turn = given ?? (await seat.turn(rank, order));
    const { next, outcome } = turn
      ? await takeTurn(work, turn, step, { rank, lineId })
      : { next: step, outcome: "out of time" as const };
    const sequel = sequelOf(next, rank, outcome);
    if (sequel === "give up") return false;
    hasReadHead ||= turn !== undefined && isHead(step);
    isWhole &&= sequel !== "left open" && sequel !== "cut";
    sync.isCut ||= sequel === "cut";
    // A feed can vouch for the look-back, or open the head again.
    if (sequel === "done" && "drain" in step && !hasReadHead) steps = plannedScans(work);
    else steps = typeof sequel === "object" ? [sequel, ...others] : others;
  }
  if (!isWhole) return false;
  const state = store.get(partition.id);
  const isEmpty = isCalledEmpty(partition.newest) && !state.ranges?.length;
  const emptyAt = hasReadHead ? sync.passStart : state.emptyAt;
  store.put({ ...state, turn: undefined, emptyAt: isEmpty ? emptyAt : undefined });
  return true;
}

/** Takes a step, and sends the partition to the end of the line that it has been served in. */
async function takeTurn(
  work: Work,
  turn: Turn,
  step: Step,
  { rank, lineId }: { rank: Rank; lineId: string },
): Promise<Stepped> {
  const { store, emitter } = work.sync;
  const wasOwed = turn.isOwed();
  const stepped = await takeStep(work, turn, step);
  if (stepped.outcome !== "out of time" || wasOwed) {
    if (rank === "head" || rank === "late head") store.headServed(work.partition.id);
    else if (rank === "gap") store.gapServed(lineId);
  }
  await emitter.pause();
  return stepped;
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
  const state = dropUnwantedPages(dropUnwantedWithheld(saved, reads, rules), reads, rules, isRechecked);
  // A partition that is idle needs no request, and counts as read.
  sync.store.put(
    reads.length > 0 ? state : { ...state, ranges: state.ranges ?? [], refused: work.isRefused || undefined },
  );
  return scanSteps(reads, state, rules, sync.urgency);
}

async function takeStep(work: Work, turn: Turn, step: Step): Promise<Stepped> {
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
