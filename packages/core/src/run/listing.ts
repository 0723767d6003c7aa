import { dropAside, findAside, isPageWithin, pageAt, pageFailed } from "../plan/aside.ts";
import {
  closeAround,
  type Entry,
  forget,
  inheritance,
  type ListedPage,
  latecomers,
  needsVouching,
  takeListingPage,
  vouch,
} from "../plan/listing.ts";
import { floorOf } from "../plan/rules.ts";
import { rankOfAside } from "../plan/steps.ts";
import { type Rank, READS_IN_FLIGHT } from "../plan/turns.ts";
import type { Clock } from "../ranges/clock.ts";
import { covers, FUTURE, gaps, type Span } from "../ranges/ranges.ts";
import type { ListingPage } from "../streams/listings.ts";
import type { ListingsReader } from "../streams/reader.ts";
import type { Partition } from "../streams/stream.ts";
import { dropOutgrownDigests } from "./comparison.ts";
import { readPartition, workOn } from "./partition.ts";
import { recheck } from "./recheck.ts";
import { isTimeline } from "./scan.ts";
import type { Seat, Turn } from "./scheduler.ts";
import {
  attempt,
  type IncrementalSync,
  partitionTrouble,
  partitionWithheld,
  type Work,
} from "./stream-sync.ts";

// Of the recheck budget, so that one long partition does not leave the others without a last look.
const LAST_LOOK_PAGES = 3;

/** Reads the listings of a timeline's dormant partitions, and each partition that they show to be unfinished. */
export class ListingsRead {
  readonly #sync: IncrementalSync;
  readonly #listings: ListingsReader;
  /** The timeline's own. */
  readonly #clock: Clock;
  readonly #floor: bigint;
  /** The ids of partitions that are being read, which no listing may take up as well. */
  readonly #taken: Set<string>;
  /** The listings of which every partition is finished or remembered. */
  readonly #accountedFor: Work[] = [];

  constructor(sync: IncrementalSync, listings: ListingsReader, clock: Clock, taken: Set<string>) {
    this.#sync = sync;
    this.#listings = listings;
    this.#clock = clock;
    this.#floor = floorOf(listings.clock, sync.settings.start_date);
    this.#taken = taken;
  }

  async read(listing: Partition, seat: Seat, amongHeads: number): Promise<void> {
    const { store, scheduler, urgency } = this.#sync;
    const work = workOn(this.#sync, listing);
    const listed: Span[] = [];
    const unlisted = (): Span[] => gaps([...(store.get(listing.id).ranges ?? []), ...listed], this.#floor);
    if (unlisted().length > 1) scheduler.expectBackfill();
    let isWhole = true;
    for (let [gap] = unlisted(); gap; [gap] = unlisted()) {
      const state = store.get(listing.id);
      const aside = findAside(state, pageAt(gap.newest));
      const rank: Rank = aside ? rankOfAside(aside, urgency) : gap.newest === FUTURE ? "head" : "gap";
      const turn = await seat.turn(rank, rank === "head" ? amongHeads : (state.turn ?? 0));
      const fetched = turn && (await this.#fetch(work, turn, gap, false));
      if (turn && gap.newest === FUTURE) store.headServed(listing.id);
      if (work.isRefused) return;
      if (!fetched) {
        this.#sync.isCut ||= !work.hasFailed;
        listed.push(gap);
        isWhole = false;
        continue;
      }
      const page = takeListingPage(store.get(listing.id), fetched, { ...gap, oldest: this.#floor }, (id) =>
        store.has(id),
      );
      listed.push(page.listed);
      if (page.isStuck)
        partitionWithheld(
          work,
          `${state.name ?? state.id}: the service gave no way to list all that it holds at one moment. The gap stays open for the next sync.`,
          page.listed.oldest,
        );
      if (!(await this.#readEntries(listing.id, page, seat))) return;
      isWhole &&= !page.isStuck;
    }
    if (!isWhole) return;
    store.update(listing.id, (state) => ({
      ...dropAside(state, () => true),
      turn: undefined,
      withheld: undefined,
    }));
    this.#accountedFor.push(work);
  }

  /**
   * Lets each listing that was read to its end vouch for the partitions that are not remembered, so that
   * one that wakes gives only its new items. A partition that woke during the sync was in neither the
   * listing nor `partitions`, and may never have been read, so both are first asked for again.
   */
  async vouch(seat: Seat): Promise<void> {
    const sync = this.#sync;
    const ready = this.#accountedFor.filter(({ partition }) => needsVouching(sync.store.get(partition.id)));
    const turn = ready.length > 0 && (await seat.turn("recheck"));
    if (!turn) return;
    const awake = await attempt(sync, turn, { isBrief: true }, () =>
      this.#listings.awake(ready.map(({ partition }) => partition)),
    );
    // Without vouching, a partition that wakes is only read again, so a failure here loses nothing.
    if ("trouble" in awake) return;
    for (const partition of awake.value)
      if (sync.store.has(partition.listing ?? "")) this.#remember(partition, partition.listing ?? "");
    for (const work of ready) void sync.scheduler.add((own) => this.#vouchFor(work, own));
  }

  async #vouchFor(work: Work, seat: Seat): Promise<void> {
    const { store, passStart } = this.#sync;
    const { id } = work.partition;
    const turn = await seat.turn("recheck");
    const page = turn && (await this.#fetch(work, turn, { newest: FUTURE, oldest: this.#floor }, true));
    if (!page) return;
    const late = latecomers(store.get(id), page, this.#floor);
    for (const { partition } of late.entries) this.#remember(partition, id);
    if (late.isAll) store.update(id, (state) => vouch(state, passStart));
  }

  async #fetch(
    work: Work,
    turn: Turn,
    gap: Span,
    isFresh: boolean,
  ): Promise<ListingPage<Partition> | undefined> {
    const { sync, partition, size } = work;
    const isBrief = work.hasFailed || sync.report.expectsFailure(partition.id, pageAt(gap.newest));
    const page = await attempt(sync, turn, { isBrief }, () =>
      this.#listings.page(partition, { newest: gap.newest, isFresh, size }),
    );
    if ("trouble" in page) {
      partitionTrouble(work, "page", page.trouble, (state, cause) =>
        pageFailed(state, gap, cause, sync.passStart),
      );
      return undefined;
    }
    sync.store.update(partition.id, (state) => ({
      ...dropAside(state, isPageWithin(gap)),
      ranges: state.ranges ?? [],
      refused: work.isRefused || undefined,
    }));
    return page.value;
  }

  /** Reads a page's partitions a few at a time, so that few are ever half read. Resolves to false if a limit cut it. */
  async #readEntries(listing: string, page: ListedPage, seat: Seat): Promise<boolean> {
    const { store, scheduler, reader } = this.#sync;
    const waiting = [...page.entries];
    const finished = new Set<Entry>();
    const remembered = new Set<Entry>();
    let isCut = false;
    const close = (): void => {
      store.update(listing, (state) => closeAround(state, page, finished, this.#listings.clock));
      for (const entry of remembered) {
        if (!covers(store.get(listing).ranges ?? [], entry.position)) continue;
        store.update(listing, (state) => forget(state, store.get(entry.partition.id)));
        store.remove(entry.partition.id);
        remembered.delete(entry);
      }
    };
    const readSome = async (own: Seat): Promise<void> => {
      while (waiting.length > 0) {
        const turn = await own.turn("gap", store.get(listing).turn ?? 0);
        isCut ||= !turn && waiting.length > 0;
        const entry = turn && waiting.shift();
        if (!turn || !entry) return;
        if (!(await this.#readEntry(listing, entry, own, turn))) continue;
        finished.add(entry);
        remembered.add(entry);
        close();
        turn.gotSomewhere();
      }
    };

    // Other listings take their turns beside this one, and every page that is fetched must fit in the batch.
    const fitting = Math.floor(scheduler.batch.room / reader.pageSize / READS_IN_FLIGHT);
    const others = Array.from({ length: Math.min(READS_IN_FLIGHT, fitting, waiting.length) - 1 }, () =>
      scheduler.add(readSome),
    );
    close();
    await readSome(seat);
    if (others.length > 0) await seat.waitFor(Promise.all(others));
    this.#sync.isCut ||= isCut;
    return !isCut;
  }

  /** Resolves to true if the partition is finished, and may be forgotten. */
  async #readEntry(listing: string, { partition }: Entry, seat: Seat, turn: Turn): Promise<boolean> {
    const work = workOn(this.#sync, partition);
    if (this.#taken.has(partition.id) || !isTimeline(work)) return false;
    this.#taken.add(partition.id);
    this.#remember(partition, listing);
    if (!(await readPartition(work, seat, { listing }, turn))) return false;
    // The last chance to find its edits.
    const hasLooked = await recheck({ works: [work], seat, rank: "gap" }, LAST_LOOK_PAGES);
    // It is remembered for as long as any of its records is compared.
    const isCompared = work.comparison && dropOutgrownDigests(this.#sync, partition.id);
    return hasLooked && !isCompared && !this.#sync.store.get(partition.id).aside;
  }

  /** From here on the partition has a state of its own, whatever the listing vouches for later. */
  #remember(partition: Partition, listing: string): void {
    const { store } = this.#sync;
    const { id, name } = partition;
    if (!store.has(id))
      store.put({ id, name, ...inheritance(store.get(listing).finished, partition, this.#clock) });
  }
}
