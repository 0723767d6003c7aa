import { asTask } from "../../requests/task.ts";
import { FeedReader } from "../feed-reader.ts";
import type { PartitionWork } from "../schedule.ts";
import type { PartitionState } from "../state/format.ts";
import type { Partition } from "../streams.ts";
import { advancePasses } from "./passes.ts";
import { type Horizon, planBackfill, planHead } from "./plans.ts";
import { reopenFrom } from "./ranges.ts";
import { OrderedScan } from "./scan.ts";
import type { Plan, Scan, Site } from "./site.ts";
import { WindowScan } from "./window-scan.ts";

// An item can be dated a little before it arrives, so an expired feed is made up for from somewhat earlier.
const EXPIRY_MARGIN_MS = 3_600_000;

/** One timeline partition's scans in one run. They go one at a time, newest first. */
export class TimelineWork<Service, Part extends Partition, Item> implements PartitionWork {
  readonly site: Site<Service, Part, Item>;
  readonly #horizon: Horizon;
  #scans: Scan[];

  constructor(site: Site<Service, Part, Item>, horizon: Horizon) {
    this.site = site;
    this.#horizon = horizon;
    this.#scans = this.#backfillScans();
  }

  get state(): PartitionState {
    return this.site.state;
  }

  get hasBackfill(): boolean {
    return this.#scans.length > 0;
  }

  async head(): Promise<void> {
    const { partition, stream, batch } = this.site;
    if (stream.feed) {
      const reader = new FeedReader(stream.feed, this.site, {
        expired: (drainedAt) => this.#reopenSince(drainedAt - EXPIRY_MARGIN_MS),
        drained: (drainedAt) => this.#vouch(drainedAt),
      });
      while (batch.room > 0 && (await reader.step()));
      if (batch.room <= 0) return;
      this.#scans = this.#backfillScans();
    }
    const plan = planHead(this.state, partition.newest, this.#horizon);
    if (!plan) {
      this.state.ranges ??= [];
      return;
    }
    const scan = this.#scan(plan);
    try {
      if (await stepPastTies(scan)) this.#scans.unshift(scan);
    } catch (error) {
      // What the head did not reach has become a gap.
      this.#scans = this.#backfillScans();
      throw error;
    }
  }

  async backfill(): Promise<void> {
    const [scan] = this.#scans;
    if (scan && !(await stepPastTies(scan))) this.#scans.shift();
  }

  #backfillScans(): Scan[] {
    return planBackfill(this.state, this.#horizon).map((plan) => this.#scan(plan));
  }

  #scan(plan: Plan): Scan {
    return this.site.stream.position ? new OrderedScan(this.site, plan) : new WindowScan(this.site, plan);
  }

  #reopenSince(time: number): void {
    const { state, stream } = this.site;
    if (!stream.feed?.coversHead || !stream.clock) return;
    const position = stream.clock.positionAt(time);
    state.ranges = state.ranges && reopenFrom(state.ranges, position, time);
    state.windows = state.windows
      ?.filter((window) => window.oldest < position)
      .map((window) => (window.newest < position ? window : { ...window, newest: position - 1n }));
  }

  #vouch(drainedAt: number): void {
    const { state, passStart } = this.site;
    state.passes = state.passes && advancePasses(state.passes, drainedAt, passStart);
  }
}

/** A run of ties is finished whatever the limits, or one that outnumbers the batch would never be passed. */
export async function stepPastTies(scan: Scan): Promise<boolean> {
  let hasMore = await scan.step();
  while (hasMore && scan.mustGoOn) hasMore = await asTask({ deadline: Infinity }, () => scan.step());
  return hasMore;
}
