import { OutOfTime } from "../../requests/task.ts";
import type { Batch } from "../batch.ts";
import type { Ledger } from "../ledger.ts";
import { JOBS_IN_FLIGHT, rotate } from "../rotation.ts";
import type { StreamRun } from "../run.ts";
import type { PartitionWork, Schedule } from "../schedule.ts";
import type { Forgotten, PartitionState } from "../state/format.ts";
import type { Clock, Partition } from "../streams.ts";
import { floorOf } from "../timeline/plans.ts";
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
} from "../timeline/ranges.ts";
import { applyFloor, inheritance } from "./forgotten.ts";
import type { Dormant, ListingPage, Listings } from "./listing.ts";

/** What the listings of one timeline share in one run. */
export interface ListingSite<Service, Part extends Partition, Work extends PartitionWork = PartitionWork> {
  listings: Listings<Service, Part>;
  run: StreamRun<Service>;
  ledger: Ledger<Partition>;
  batch: Batch;
  schedule: Schedule<PartitionWork>;
  /** The timeline's own clock and page size. */
  clock: Clock;
  pageSize: number;
  /** The ids of partitions that are being read, which no listing may take up as well. */
  busy: Set<string>;
  /** `warn` hears of whatever the work has to leave open. */
  workOn(partition: Part, state: PartitionState, warn: (message: string) => void): Work;
  /** The last chance to find edits in a partition that is about to be forgotten. */
  lastLook(work: Work): Promise<void>;
}

interface Pending<Part> extends Dormant<Part> {
  work?: PartitionWork;
  /** What is `left` waits for another run. */
  status: "waiting" | "left" | "finished";
}

interface OpenPage<Part> {
  /** Every partition within it is in `entries`, or was finished before. */
  span: Span;
  entries: Pending<Part>[];
}

const at = (position: bigint): Span => ({ newest: position, oldest: position });

/** One listing in one run. A range over it closes only around partitions that are finished. */
export class ListingWork<Service, Part extends Partition> implements PartitionWork {
  readonly listing: Partition;
  readonly state: PartitionState;
  readonly forgotten: Forgotten;
  readonly #site: ListingSite<Service, Part>;
  readonly #floor: bigint;
  readonly #listed: Span[] = [];
  #pages: OpenPage<Part>[] = [];
  #hasSkipped = false;

  constructor(site: ListingSite<Service, Part>, listing: Partition, state: PartitionState) {
    const startDate = site.run.settings.start_date;
    this.#site = site;
    this.listing = listing;
    this.state = state;
    this.forgotten = applyFloor(state, floorOf({ clock: site.clock, startDate }));
    this.#floor = floorOf({ clock: site.listings.clock, startDate });
  }

  get hasBackfill(): boolean {
    return this.#pages.length > 0 || this.#unlisted().some((gap) => gap.newest !== FUTURE);
  }

  /** Every partition that the listing showed is finished or remembered. */
  get isAccountedFor(): boolean {
    return !this.#hasSkipped && this.#pages.length === 0 && this.#unlisted().length === 0;
  }

  async head(): Promise<void> {
    await this.#list(FUTURE);
    await this.#serve();
  }

  async backfill(): Promise<void> {
    const gap = this.#unlisted().find(({ newest }) => newest !== FUTURE);
    if (gap && this.#pages.length === 0) await this.#list(gap.newest);
    await this.#serve();
  }

  /** From here on the partition has a state of its own, whatever the listing vouches for later. */
  remember(partition: Part): PartitionState {
    const { ledger, clock } = this.#site;
    return ledger.admit(partition, inheritance(this.forgotten, partition, clock));
  }

  /** Remembers what went dormant during this run. Resolves to false if that is more than a page. */
  async rememberLatecomers(): Promise<boolean> {
    const { entries, end } = await this.#fetch(FUTURE, true);
    const ranges = this.state.ranges ?? [];
    const top = higher(ranges[0]?.newest ?? BEGINNING, this.#floor - 1n);
    for (const { partition, position } of entries) {
      if (position >= this.#floor && !covers(ranges, position)) this.remember(partition);
    }
    return end || entries.some(({ position }) => position <= top);
  }

  #unlisted(): Span[] {
    return gaps([...(this.state.ranges ?? []), ...this.#listed], this.#floor);
  }

  #fetch(newest: bigint, isFresh: boolean): Promise<ListingPage<Part>> {
    const olderThan = newest === FUTURE ? undefined : newest + 1n;
    return this.#site.listings.page(this.#site.run.service, this.listing, { olderThan, isFresh });
  }

  async #list(newest: bigint): Promise<void> {
    const { ledger, run } = this.#site;
    const page = await this.#fetch(newest, false);
    const all = page.entries.filter(({ position }) => position <= newest);
    const positions = all.map(({ position }) => position);
    // The next page may hold more at the lowest position, so that one is listed again.
    const reached = page.end ? BEGINNING : positions.reduce(lower, newest) + 1n;
    const oldest = higher(reached, this.#floor);
    const isStuck = oldest > newest;
    if (isStuck) {
      this.#hasSkipped = true;
      run.warn(
        `${this.state.name ?? this.state.id}: the service gave no way to list all that it holds at one moment. The gap stays open for the next sync.`,
      );
    }
    const listed = { newest, oldest: !isStuck ? oldest : all.length > 0 ? newest : BEGINNING };
    this.#listed.push(listed);
    this.state.ranges ??= [];
    const { ranges } = this.state;
    const entries = all
      .filter(({ position }) => position >= listed.oldest)
      // One that is still remembered inside a range was listed late.
      .filter(({ partition, position }) => !covers(ranges, position) || ledger.has(partition.id))
      .sort((a, b) => Number(b.position - a.position))
      .map((entry): Pending<Part> => ({ ...entry, status: "waiting" }));
    const top = newest === FUTURE ? positions.reduce(higher, BEGINNING - 1n) : newest;
    this.#pages.unshift({ span: { newest: top, oldest }, entries });
  }

  /** Gives a turn to the newest few partitions that wait. Few are ever half read, so the state stays small. */
  async #serve(): Promise<void> {
    const { batch, pageSize, run } = this.#site;
    const [page] = this.#pages;
    if (!page) return;
    const isWaiting = (entry: Pending<Part>): boolean => entry.status === "waiting";
    // Other listings take their turns beside this one, and every page that is fetched must fit in the batch.
    const width = Math.max(1, Math.min(JOBS_IN_FLIGHT, Math.floor(batch.room / pageSize / JOBS_IN_FLIGHT)));
    try {
      const inTime = await rotate({
        queue: page.entries.filter(isWaiting).slice(0, width),
        width: () => (batch.room > 0 ? width : 0),
        abandon: run.abandon,
        serve: (entry) => this.#step(entry).then(() => false),
      });
      if (!inTime) throw new OutOfTime();
    } finally {
      this.#close(page);
      this.#pages = this.#pages.filter((each) => each !== page || page.entries.some(isWaiting));
    }
  }

  async #step(entry: Pending<Part>): Promise<void> {
    const { batch, busy, run, schedule, workOn, lastLook } = this.#site;
    const leave = (): void => {
      entry.status = "left";
    };
    if (!entry.work && busy.has(entry.partition.id)) return leave();
    const work =
      entry.work ??
      workOn(entry.partition, this.remember(entry.partition), (message) => {
        run.warn(message);
        leave();
      });
    busy.add(entry.partition.id);
    await schedule.attempt(work, () => (entry.work ? work.backfill() : work.head()));
    entry.work = work;
    if (schedule.isRefused(work)) return leave();
    if (work.hasBackfill) return;
    await lastLook(work);
    // A full batch may have cut the last page short.
    if (batch.room > 0 && entry.status === "waiting") entry.status = "finished";
  }

  #close({ span, entries }: OpenPage<Part>): void {
    const { ledger, listings } = this.#site;
    const finished = entries.filter(({ status }) => status === "finished");
    const open = entries.filter(({ status }) => status !== "finished").map(({ position }) => at(position));
    for (const piece of gaps(open, BEGINNING).flatMap((gap) => overlap(gap, span) ?? [])) {
      const within = finished.filter(({ position }) => covers([piece], position));
      // The empty stretches between unfinished partitions would each cost a range.
      if (within.length === 0 && open.length > 0) continue;
      const oldest = piece.oldest === BEGINNING ? (within.at(-1)?.position ?? piece.newest) : piece.oldest;
      this.state.ranges = complete(this.state.ranges ?? [], {
        ...piece,
        newestTime: listings.clock.timeOf(piece.newest),
        oldestTime: listings.clock.timeOf(oldest),
      });
    }
    for (const { work, position } of finished) {
      if (!work || !covers(this.state.ranges ?? [], position)) continue;
      this.forgotten.newest = higher(this.forgotten.newest, work.state.ranges?.[0]?.newest ?? BEGINNING);
      ledger.forget(work.state);
    }
  }
}
