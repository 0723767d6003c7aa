import { decide } from "../changes/decide.ts";
import { stopInside } from "../changes/hidden.ts";
import { deliveredVersion } from "../changes/versions.ts";
import { SystemError } from "../errors.ts";
import { dropAside, isPageWithin, pageAt, pageFailed, pagesPassed, passedOver } from "../plan/aside.ts";
import { floorOf, type PageOutcome, type Rules, settledTop } from "../plan/rules.ts";
import { restart } from "../plan/scans/paging.ts";
import {
  doneSoFar,
  type Form,
  nextQuery,
  type Progress,
  remainder,
  type Scan,
  spanOfItem,
  type Taken,
} from "../plan/scans/scan.ts";
import { mustFinishTie, tied } from "../plan/scans/tied.ts";
import { unique } from "../plan/scans/unique.ts";
import { windows } from "../plan/scans/windows.ts";
import { givenWithin } from "../plan/withheld.ts";
import { now } from "../requests/monotonic.ts";
import type { Aside } from "../state/state.ts";
import {
  type Item,
  keyOf,
  type Page,
  type PlacedItem,
  type Since,
  type TimelineReader,
} from "../streams/reader.ts";
import { deliver, deliverAll } from "./deliver.ts";
import type { Budget } from "./item.ts";
import type { Turn } from "./scheduler.ts";
import { attempt, extended, partitionTrouble, partitionWithheld, type Work } from "./stream-sync.ts";
import type { Trouble } from "./trouble.ts";
import type { Wanted } from "./wanted.ts";

export const FORMS: Record<Rules["form"], Form> = { unique, tied, windows };

/** A partition of a timeline. */
export interface TimelineWork extends Work {
  rules: Rules;
  timeline: TimelineReader;
}

export function isTimeline(work: Work): work is TimelineWork {
  return work.rules !== undefined && work.timeline !== undefined;
}

export interface Scanned {
  scan: Scan;
  outcome: PageOutcome;
}

/** Reads one page, and more only to finish a run of ties: one that outnumbers the batch would never be passed. */
export async function scanOn(work: TimelineWork, turn: Turn, from: Scan, budget?: Budget): Promise<Scanned> {
  const { batch } = work.sync.scheduler;
  let last = await scanPage(work, turn, from, { budget, mustFinish: false });
  while (last.outcome === "more" && mustFinishTie(last.scan, batch.room))
    last = await scanPage(work, turn, last.scan, { budget, mustFinish: true });
  return last;
}

async function scanPage(
  work: TimelineWork,
  turn: Turn,
  scan: Scan,
  { budget, mustFinish }: { budget: Budget | undefined; mustFinish: boolean },
): Promise<Scanned> {
  const { sync, partition, timeline, size } = work;
  const { store, scheduler, report } = sync;
  const state = store.get(partition.id);
  const query = { ...nextQuery({ scan, state }), room: scheduler.batch.room, size, occasion: sync.occasion };
  const isBrief = work.hasFailed || report.expectsFailure(partition.id, pageAt(query.span.newest));
  const askedAt = now();
  const fetched = await attempt(sync, turn, { isBrief, mustFinish }, () => timeline.page(partition, query));
  if ("trouble" in fetched) return { scan, outcome: pageTrouble(work, fetched.trouble, scan) };
  if (!("staleToken" in fetched.value))
    return deliverPage(work, extended(turn, askedAt, sync), { scan, page: fetched.value, budget });

  const restarted = restart(scan);
  if (restarted) return { scan: restarted, outcome: "more" };
  const open = {
    downTo: "the end",
    warning: `${fetched.value.staleToken}. The gap stays open for the next sync.`,
  } as const;
  const page = { items: [], reached: undefined, token: undefined, open, store: undefined };
  return deliverPage(work, turn, { scan: { ...scan, paging: undefined }, page, budget });
}

async function deliverPage(
  work: TimelineWork,
  turn: Turn,
  { scan: before, page, budget }: { scan: Scan; page: Page; budget: Budget | undefined },
): Promise<Scanned> {
  const { sync, partition, rules } = work;
  const { store } = sync;
  const form = FORMS[rules.form];
  let scan = before;
  const advance = <Next extends Progress>(change: (progress: Progress) => Next): Next => {
    const next = change({ scan, state: store.get(partition.id) });
    scan = next.scan;
    const state = pagesPassed(next.state, doneSoFar(scan), rules.passStart);
    store.put(page.withheld ? state : givenWithin(state, { newest: before.edge - 1n, oldest: scan.edge }));
    return next;
  };

  const taken = form.take(
    { scan, state: { ...store.get(partition.id), refused: work.isRefused || undefined } },
    page,
    rules,
  );
  if ("fault" in taken) throw new SystemError(`${sync.name} cannot be read, since ${taken.fault}.`);
  advance(() => taken);
  if (page.withheld) partitionWithheld(work, page.withheld, floorOf(rules.clock, rules.startDate));
  const deletions = work.comparison?.deletionsIn(page, taken) ?? [];
  if (deletions.length > 0 && !(await deliverAll(work, turn, deletions)))
    return { scan: { ...scan, paging: undefined }, outcome: "batch full" };
  const { wanted, begunAt } = wantedIn(work, taken);
  const ending = await deliver({
    work,
    turn,
    budget,
    items: wanted,
    pass: (count) => advance((progress) => form.pass(progress, taken.items, count, rules)),
    leaveOpen: (index) =>
      Boolean(advance((progress) => form.leaveOpen(progress, taken.items[index] as PlacedItem))),
  });
  // The page's token would lead past the items that are left.
  if (ending.kind !== "delivered")
    return {
      scan: { ...scan, paging: undefined },
      outcome: ending.kind === "batch full" ? ending.kind : "out of time",
    };

  const { outcome, warning } = advance((progress) =>
    form.end({ ...progress, scan: { ...scan, begunAt } }, taken, page, rules),
  );
  if (outcome !== "more") store.update(partition.id, (state) => dropAside(state, isPageWithin(scan.read)));
  const hole = page.open?.downTo;
  if (warning) partitionWithheld(work, warning, typeof hole === "bigint" ? hole : remainder(scan).newest);
  return { scan, outcome };
}

/** A run of ties is finished once any of it has been delivered. */
function wantedIn(
  work: TimelineWork,
  { items, scan }: Taken,
): { wanted: (Wanted | undefined)[]; begunAt: bigint | undefined } {
  let { begunAt } = scan;
  const wanted = items.map((item) => {
    const each = wantedOf(work, item, scan);
    if (!each?.size || work.rules.form !== "tied") return each;
    each.isTied = item.position === begunAt;
    begunAt = item.position;
    return each;
  });
  return { wanted, begunAt };
}

/** Undefined for an item that needs no reading. */
function wantedOf(work: TimelineWork, item: PlacedItem, scan: Scan): Wanted | undefined {
  const { store } = work.sync;
  const { id } = work.partition;
  const decision = decide(item, {
    state: store.get(id),
    versions: store.versions,
    comparing: work.comparison?.knowledge,
    look: scan.look,
  });
  if (decision.verdict === "known") keepVersion(work, item);
  if (decision.verdict === "set aside")
    store.update(id, (state) => passedOver(state, keyOf(item), decision.reading.hiddenSince));
  if (decision.verdict !== "read") return undefined;
  const { since, hiddenSince } = decision.reading;
  const aside = (): Aside => ({
    kind: "item",
    key: keyOf(item),
    name: `${work.timeline.nameOf(item)} in ${work.partition.name ?? id}`,
    span: spanOfItem(scan, item),
    triedAt: work.rules.passStart,
    since,
    hiddenSince,
  });
  const wanted = wantItem(work, item, decision.reading, aside);
  // A look for hidden changes keeps its own place, so that the item's pages count against its budget.
  if (scan.look.isDeep && hiddenSince !== undefined)
    wanted.keepPlace = (from) => store.update(id, (state) => stopInside(state, item, from, scan.look));
  return wanted;
}

export function wantItem(work: TimelineWork, item: Item, reading: Since, aside: () => Aside): Wanted {
  const { timeline, partition, rules, comparison } = work;
  const load: Wanted["load"] = (from, size) =>
    timeline.records(partition, item, { ...reading, from, size, state: work.sync.store.get(partition.id) });
  const ids = reading.from === undefined && reading.compared?.ids;
  return {
    size: item.size ?? 1,
    isTied: false,
    isFree: item.position > settledTop(rules),
    key: keyOf(item),
    isWhole: reading.since === undefined && reading.from === undefined,
    from: reading.from,
    load: comparison && ids ? comparison.withDeletions(load, item.position, ids) : load,
    aside,
    delivered: () => keepVersion(work, item),
  };
}

function keepVersion({ sync, rules }: TimelineWork, item: Item): void {
  const version = deliveredVersion(item, item.position <= settledTop(rules));
  if (version) sync.store.setVersion(version);
}

function pageTrouble(work: Work, trouble: Trouble, scan: Scan): PageOutcome {
  const { passStart } = work.sync;
  return partitionTrouble(work, "page", trouble, (state, cause) =>
    pageFailed(state, remainder(scan), cause, passStart),
  );
}
