import { OutOfTime } from "../../requests/task.ts";
import type { Batch, Unit } from "../batch.ts";
import type { PartitionWork, Schedule } from "../schedule.ts";
import type { Partition } from "../streams.ts";
import { type Horizon, planRecheck } from "./plans.ts";
import { OrderedScan } from "./scan.ts";
import { stepPastTies, type TimelineWork } from "./work.ts";

export interface Recheck<Service, Part extends Partition, Item> {
  works: readonly TimelineWork<Service, Part, Item>[];
  schedule: Schedule<PartitionWork>;
  batch: Batch;
  horizon: Horizon;
}

/**
 * Reads the stalest history again, for `requests` requests. A listing shows many items' stamps at
 * once, while a hidden change costs a request an item, so each has a rotation of its own.
 * Resolves to the requests spent.
 */
export async function recheck<Service, Part extends Partition, Item>(
  job: Recheck<Service, Part, Item>,
  requests: number,
): Promise<number> {
  const stream = job.works[0]?.site.stream;
  try {
    const forStamps = stream?.hidesChanges ? Math.ceil(requests / 2) : requests;
    const spent = stream?.changedAt || stream?.version ? await sweep(job, forStamps, false) : 0;
    return spent + (stream?.hidesChanges ? await sweep(job, requests - spent, true) : 0);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return requests;
  }
}

/** Resolves to the requests spent. */
async function sweep<Service, Part extends Partition, Item>(
  { works, schedule, batch, horizon }: Recheck<Service, Part, Item>,
  allowance: number,
  isDeep: boolean,
): Promise<number> {
  type Work = (typeof works)[number];
  const planOf = ({ state }: Work): ReturnType<typeof planRecheck> =>
    planRecheck(state.ranges ?? [], (isDeep ? state.deepPasses : state.passes) ?? [], horizon);
  const requestsBefore = batch.requests;
  let pages = 0;
  // Fetching what a stamp shows to be new is delivery, not searching, so only a deep sweep is charged for loads.
  const spent = (): number => pages + (isDeep ? batch.requests - requestsBefore : 0);
  const halts = (unit: Unit): boolean =>
    unit.size > 0 && spent() >= allowance && batch.requests > requestsBefore;

  const stalestFirst = works
    .filter((work) => !schedule.isRefused(work) && (isDeep || work.site.partition.relist !== "never"))
    .flatMap((work) => {
      const plan = planOf(work);
      return plan ? [{ work, plan }] : [];
    })
    .sort((a, b) => a.plan.at - b.plan.at);
  for (let next = stalestFirst.shift(); next; next = stalestFirst.shift()) {
    const { work, plan } = next;
    const purpose = isDeep ? "deep" : "recheck";
    const scan = new OrderedScan(work.site, { ...plan, purpose }, isDeep ? halts : undefined);
    const pagesBefore = pages;
    for (let hasMore = true; hasMore && !schedule.isRefused(work); ) {
      if (spent() >= allowance || batch.room <= 0) return spent();
      const { edge } = scan;
      await schedule.attempt(work, async () => {
        hasMore = (await stepPastTies(scan)) && planOf(work)?.at === plan.at;
      });
      // A listing that cannot seek must page down to the span first, and that must not use up every turn.
      if (scan.edge < edge) pages++;
    }
    // The partition's next stalest span takes its place in the line.
    const further = pages > pagesBefore && !schedule.isRefused(work) ? planOf(work) : undefined;
    if (further) {
      const place = stalestFirst.findLastIndex((other) => other.plan.at <= further.at) + 1;
      stalestFirst.splice(place, 0, { work, plan: further });
    }
  }
  return spent();
}
