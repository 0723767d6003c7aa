import { SystemError } from "../errors.ts";
import { isFailing } from "../plan/aside.ts";
import { PageSize } from "../requests/page-size.ts";
import { asTask, type Wait } from "../requests/task.ts";
import type { Records } from "../streams/stream.ts";
import type { FileReference } from "./emitter.ts";
import { ItemEntry } from "./item-entry.ts";
import { ItemFiles, type WithFiles } from "./item-files.ts";
import type { Turn } from "./scheduler.ts";
import type { Work } from "./stream-sync.ts";
import type { Trouble } from "./trouble.ts";
import type { Wanted } from "./wanted.ts";

export type ItemOutcome =
  | { kind: "delivered" | "known already" | "batch full" }
  | { kind: "delivered in part" | "not delivered"; trouble: Trouble };

/** A limit on requests, which makes items load one at a time. */
export interface Budget {
  isSpent(): boolean;
  charge(requests: number): void;
}

export interface ItemTerms {
  work: Work;
  turn: Turn;
  budget: Budget | undefined;
}

type Slow = "retrying" | "downloading";
type Loaded = WithFiles | { error: unknown };

// A thread of up to this many records is never parted by the batch.
const RECORDS_KEPT_TOGETHER = 1000;

/** Reads one item, a page of its records at a time. */
export class ItemRead {
  readonly entry: ItemEntry;
  readonly #wanted: Wanted;
  readonly #terms: ItemTerms;
  readonly #size: PageSize;
  readonly #files: ItemFiles | undefined;
  readonly #first: Loaded | Promise<Loaded>;
  /** The room that it holds in the batch until it is written. */
  #claim: number;
  #slow: PromiseWithResolvers<Slow> | undefined;
  #isAlone = false;

  /** Starts to load it. Nothing but the records of its files is written until its turn comes. */
  constructor(wanted: Wanted, terms: ItemTerms, isOwed: boolean) {
    const { reader, scheduler, files, store } = terms.work.sync;
    this.entry = new ItemEntry(terms.work, wanted);
    this.#wanted = wanted;
    this.#terms = terms;
    this.#size = new PageSize(reader.pageSize);
    this.#files = files && new ItemFiles(files, store, (record, file) => this.#write([record], file));
    this.#claim = wanted.isFree ? 0 : wanted.size;
    scheduler.batch.claim(this.#claim);
    this.#first = this.#load(wanted.from, isOwed || wanted.isTied);
  }

  get isLoading(): boolean {
    return this.#first instanceof Promise;
  }

  /** Resolves once it would hold up the items behind it. */
  get slow(): Promise<Slow> {
    return this.#slowSignal().promise;
  }

  /** Writes it if it is all there already, as most items are. */
  writeAtOnce(): boolean {
    const loaded = this.#first;
    if (!("records" in loaded) || loaded.next !== undefined || loaded.missing !== undefined) return false;
    this.#write(loaded.records);
    this.releaseRoom();
    this.entry.delivered(loaded.records.length);
    return true;
  }

  /** Writes its pages as they come. `mayPass` hears as soon as it is delivered, or state holds its place. */
  async writeAll(mayPass: () => void): Promise<ItemOutcome> {
    const { work, budget } = this.#terms;
    const { batch } = work.sync.scheduler;
    let loading = this.#first;
    for (let written = 0; ; ) {
      const loaded = await loading;
      const error = "error" in loaded ? (loaded.error ?? "an empty error") : loaded.missing;
      const trouble = error === undefined ? undefined : await work.sync.judge(error);
      if (this.entry.isOutdated) return { kind: "known already" };
      if (trouble && ("error" in loaded || trouble.kind !== "failed")) return this.#fail(trouble);
      // Others have had the room meanwhile.
      if (this.#isAlone && !this.#files && written === 0 && !batch.hasUnclaimedRoom)
        return { kind: "batch full" };
      const { records = [], next, tooLargeBytes } = "records" in loaded ? loaded : {};
      if (tooLargeBytes) this.entry.awaitLimit(tooLargeBytes);
      if (trouble) return this.#writeInPart(records, trouble);

      this.#write(records);
      written += records.length;
      if (next === undefined) {
        mayPass();
        this.entry.delivered(written);
        if (!this.entry.awaitsLimit && !this.#wanted.isFree) this.#files?.forget();
        return { kind: "delivered" };
      }
      const isPlaceKept = this.entry.keepPlace(next);
      if (this.entry.isKept) mayPass();
      await work.sync.emitter.pause();
      const isFull = (batch.room <= 0 && written >= RECORDS_KEPT_TOGETHER) || budget?.isSpent();
      if (isPlaceKept && isFull) return { kind: "batch full" };
      loading = this.#load(next, !isPlaceKept);
    }
  }

  /** Lets the reading go on without it, if state can keep it. It then holds no slot. */
  goOnAlone(): boolean {
    this.#isAlone = this.#terms.work.sync.scheduler.mayLeaveAnotherAlone && this.entry.keep();
    // Files are written as they come, whatever room is left by then, so they keep theirs.
    if (this.#isAlone && !this.#files) this.releaseRoom();
    return this.#isAlone;
  }

  releaseRoom(most = Infinity): void {
    const records = Math.min(most, this.#claim);
    this.#claim -= records;
    this.#terms.work.sync.scheduler.batch.release(records);
  }

  #slowSignal(): PromiseWithResolvers<Slow> {
    this.#slow ??= Promise.withResolvers();
    return this.#slow;
  }

  #load(from: string | undefined, isOwed: boolean): Loaded | Promise<Loaded> {
    const { work, turn, budget } = this.#terms;
    const { key = "", isSecondTry, aside, load } = this.#wanted;
    const { report, retryMs } = work.sync;
    const isBrief =
      (isSecondTry && isFailing(aside())) || report.expectsFailure(work.partition.id, { kind: "item", key });
    const onWait = (wait: Wait): (() => void) => {
      if (wait.for === "retry") this.#slowSignal().resolve("retrying");
      return wait.for === "retry" || this.#isAlone ? () => {} : turn.onWait(wait);
    };
    const terms = {
      deadline: turn.deadline,
      finishOnceStarted: true,
      isOwed,
      retryMs: isBrief ? 0 : retryMs,
      onWait,
      onLongDownload: (): void => this.#slowSignal().resolve("downloading"),
    };
    return asTask(terms, (task) => {
      try {
        const records = load(from, this.#size);
        if (!(records instanceof Promise || this.#files)) return checked(records, from);
        // A failure must wait its turn, so that the items before it are still written.
        return Promise.resolve(records)
          .then((some) => checked(some, from))
          .then((loaded) => ("records" in loaded && this.#files?.store(loaded)) || loaded)
          .catch((error: unknown) => ({ error }))
          .finally(() => budget?.charge(task.answered));
      } catch (error) {
        return { error };
      }
    });
  }

  #write(given: readonly unknown[], file?: FileReference): void {
    const { sync, comparison } = this.#terms.work;
    const { emitter, scheduler, erasure, name } = sync;
    let count = 0;
    for (const record of given) {
      const left = erasure ? erasure.sift(name, record) : record;
      // The whole record is compared, as it was before the erasure, or each one with a cleared copy would come again.
      if (erasure && !left) comparison?.forget(record);
      else if (!comparison || comparison.admits(record)) {
        emitter.record(left, file);
        count++;
      }
    }
    if (!this.#wanted.isFree) scheduler.batch.room -= count;
    this.releaseRoom(count);
  }

  /** A second try that gets no further than before has nothing new to deliver. */
  #writeInPart(records: readonly unknown[], trouble: Trouble): ItemOutcome {
    if (records.length > (this.entry.deliveredBefore ?? -1)) this.#write(records);
    this.#fail(trouble);
    this.entry.deliveredInPart(records.length);
    return { kind: "delivered in part", trouble };
  }

  #fail(trouble: Trouble): ItemOutcome {
    const name = this.#wanted.aside()?.name;
    if (trouble.kind === "failed") this.entry.failed(trouble);
    if (name) this.#terms.work.sync.report.hear(name, trouble, this.entry.isKept);
    return { kind: "not delivered", trouble };
  }
}

function checked(records: Records<unknown>, from: string | undefined): Loaded {
  if (Array.isArray(records)) return { records };
  const isStuck = records.next !== undefined && records.next === from;
  return isStuck ? { error: new SystemError("The service gave no way to read the rest of it.") } : records;
}
