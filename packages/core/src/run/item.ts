import { SystemError } from "../errors.ts";
import {
  amendItem,
  dropAside,
  failureOf,
  hasRoomFor,
  isFailing,
  keepItem,
  settleItem,
} from "../plan/aside.ts";
import { PageSize } from "../requests/page-size.ts";
import { asTask, type Wait } from "../requests/task.ts";
import type { Aside, PartitionState } from "../state/state.ts";
import type { Records, SomeRecords } from "../streams/stream.ts";
import type { Turn } from "./scheduler.ts";
import type { Work } from "./stream-sync.ts";
import type { Trouble } from "./trouble.ts";

/** An item whose records are to be delivered: a message, a thread, a change. */
export interface Wanted {
  /** The records to expect. */
  size: number;
  /** No checkpoint lies between it and the item before, so no limit parts them. */
  isTied: boolean;
  /** It will be delivered again, so it does not count towards the batch. */
  isFree: boolean;
  key: string | undefined;
  /** Only its changes are read, or only its later pages. */
  isWhole: boolean;
  from: string | undefined;
  load(from: string | undefined, size: PageSize): Records<unknown> | Promise<Records<unknown>>;
  /** How state would keep it. Absent where it cannot be fetched again by itself. */
  aside(): Aside | undefined;
  isSecondTry?: true;
  delivered?(): void;
  /** Keeps its place some other way than by setting it aside. */
  keepPlace?(from: string): void;
}

export type ItemOutcome =
  { kind: "delivered" | "batch full" } | { kind: "delivered in part" | "not delivered"; trouble: Trouble };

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

type Loaded = SomeRecords<unknown> | { error: unknown };

const DELIVERED: ItemOutcome = { kind: "delivered" };
// A thread of up to this many records is never parted by the batch.
const RECORDS_KEPT_TOGETHER = 1000;

/** Reads one item, a page of its records at a time, and keeps it in state for as long as it is unfinished. */
export class ItemRead {
  /** State holds it, so the reading may go past it. */
  isKept: boolean;
  readonly #wanted: Wanted;
  readonly #terms: ItemTerms;
  readonly #size: PageSize;
  #loaded: Loaded | Promise<Loaded>;
  #claim: number;
  /** An earlier entry for this item, which asks for more than this read does. */
  #yieldsTo: Aside | undefined;
  #retrying: PromiseWithResolvers<"retrying"> | undefined;
  #isAlone = false;

  /** Starts to load it. Nothing is written until its turn comes. */
  constructor(wanted: Wanted, terms: ItemTerms, isOwed: boolean) {
    const { sync } = terms.work;
    this.#wanted = wanted;
    this.#terms = terms;
    this.#size = new PageSize(sync.reader.pageSize);
    this.#claim = wanted.isFree ? 0 : wanted.size;
    sync.scheduler.batch.claimed += this.#claim;
    this.isKept = wanted.isSecondTry === true;
    if (this.isKept) sync.itemOwners.set(this.#ownerKey, this);
    this.#loaded = this.#load(wanted.from, isOwed || wanted.isTied);
  }

  get isLoading(): boolean {
    return this.#loaded instanceof Promise;
  }

  /** Resolves once one of its requests has failed and is being retried. */
  get retrying(): Promise<"retrying"> {
    return this.#retrySignal().promise;
  }

  /** Writes it if it is all there already, as most items are. */
  writeAtOnce(): boolean {
    const loaded = this.#loaded;
    if (!("records" in loaded) || loaded.next !== undefined || loaded.missing !== undefined) return false;
    this.#write(loaded.records);
    this.#settle(loaded.records.length);
    return true;
  }

  /** Writes its pages as they come. `mayPass` hears as soon as it is delivered, or state holds its place. */
  async writeAll(mayPass: () => void): Promise<ItemOutcome> {
    const { sync } = this.#terms.work;
    const { batch } = sync.scheduler;
    for (let written = 0, from = this.#wanted.from; ; ) {
      const loaded = await this.#loaded;
      const error = "error" in loaded ? loaded.error : loaded.missing;
      const trouble = "error" in loaded || error !== undefined ? await sync.judge(error) : undefined;
      if (this.isKept && sync.itemOwners.get(this.#ownerKey) !== this) return DELIVERED;
      if (trouble && ("error" in loaded || trouble.kind !== "failed")) return this.#fail(trouble);
      if ("error" in loaded) throw loaded.error;
      // Others have had the room meanwhile.
      if (this.#isAlone && written === 0 && batch.room - batch.claimed <= 0) return { kind: "batch full" };

      if (trouble) return this.#writeInPart(loaded.records, trouble);
      this.#write(loaded.records);
      written += loaded.records.length;
      if (loaded.next === undefined) {
        mayPass();
        return this.#settle(written);
      }
      if (loaded.next === from) {
        this.#loaded = { error: new SystemError("The service gave no way to read the rest of it.") };
        continue;
      }

      from = loaded.next;
      const isPlaceKept = this.#keepPlace(from);
      if (this.isKept) mayPass();
      await sync.emitter.pause();
      const isFull = (batch.room <= 0 && written >= RECORDS_KEPT_TOGETHER) || this.#terms.budget?.isSpent();
      if (isPlaceKept && isFull) return { kind: "batch full" };
      this.#loaded = this.#load(from, !isPlaceKept);
    }
  }

  /** Lets the reading go on without it, if state can keep it. It then holds no slot and no room. */
  goOnAlone(): boolean {
    this.#isAlone = this.#terms.work.sync.scheduler.mayRetryAnotherItem && this.#keep();
    if (this.#isAlone) this.releaseRoom();
    return this.#isAlone;
  }

  releaseRoom(): void {
    this.#terms.work.sync.scheduler.batch.claimed -= this.#claim;
    this.#claim = 0;
  }

  #retrySignal(): PromiseWithResolvers<"retrying"> {
    this.#retrying ??= Promise.withResolvers();
    return this.#retrying;
  }

  get #ownerKey(): string {
    return `${this.#terms.work.partition.id}\n${this.#wanted.key}`;
  }

  #load(from: string | undefined, isOwed: boolean): Loaded | Promise<Loaded> {
    const { work, turn, budget } = this.#terms;
    const { key, isSecondTry } = this.#wanted;
    const { report, retryMs } = work.sync;
    const hasFailed = isSecondTry && isFailing(this.#wanted.aside());
    const isBrief =
      hasFailed ||
      report.expectsFailure(work.partition.id, key === undefined ? undefined : { kind: "item", key });
    const onWait = (wait: Wait): (() => void) => {
      if (wait.for === "retry") this.#retrySignal().resolve("retrying");
      return wait.for === "retry" || this.#isAlone ? () => {} : turn.onWait(wait);
    };
    const terms = {
      deadline: turn.deadline,
      finishOnceStarted: true,
      isOwed,
      retryMs: isBrief ? 0 : retryMs,
      onWait,
    };
    return asTask(terms, (task) => {
      try {
        const records = this.#wanted.load(from, this.#size);
        if (!(records instanceof Promise)) return asSome(records);
        // A failure must wait its turn, so that the items before it are still written.
        return records
          .then(asSome, (error: unknown) => ({ error }))
          .finally(() => budget?.charge(task.answered));
      } catch (error) {
        return { error };
      }
    });
  }

  #write(records: readonly unknown[]): void {
    const { emitter, scheduler } = this.#terms.work.sync;
    for (const record of records) emitter.record(record);
    if (!this.#wanted.isFree) scheduler.batch.room -= records.length;
    this.releaseRoom();
  }

  #settle(written: number): ItemOutcome {
    const { key, isWhole, delivered } = this.#wanted;
    const { sync, partition } = this.#terms.work;
    delivered?.();
    if (!sync.store.get(partition.id).aside) return DELIVERED;
    const aside = this.isKept && !this.#yieldsTo ? this.#wanted.aside() : undefined;
    if (aside) this.#update((state) => settleItem(state, aside));
    // Whatever was kept under this key is older than what has just been delivered.
    else if (isWhole && written > 0)
      this.#update((state) =>
        dropAside(state, (each) => each.key === key && (each.kind === "item" || each.kind === "change")),
      );
    if (aside || (isWhole && written > 0)) sync.itemOwners.delete(this.#ownerKey);
    return DELIVERED;
  }

  /** A second try that gets no further than before has nothing new to deliver. */
  #writeInPart(records: readonly unknown[], trouble: Trouble): ItemOutcome {
    const before = (this.#wanted.isSecondTry && this.#wanted.aside()?.inPart) ?? -1;
    if (records.length > before) this.#write(records);
    this.#fail(trouble);
    if (this.isKept) {
      this.#wanted.delivered?.();
      // A read of its changes alone says nothing of how much of it can be read.
      this.#amend(() => ({
        inPart: this.#yieldsTo ? this.#yieldsTo.inPart : Math.max(records.length, before),
      }));
    }
    return { kind: "delivered in part", trouble };
  }

  #fail(trouble: Trouble): ItemOutcome {
    const { report, passStart } = this.#terms.work.sync;
    const aside = this.#wanted.aside();
    if (trouble.kind === "failed" && this.#keep())
      this.#amend(({ failure }) => ({ failure: failureOf(trouble, failure, passStart), triedAt: passStart }));
    if (aside) report.hear(aside.name, trouble, this.isKept);
    return { kind: "not delivered", trouble };
  }

  #keepPlace(from: string): boolean {
    const { keepPlace } = this.#wanted;
    if (keepPlace && !this.isKept) keepPlace(from);
    else if (!this.#keep() || this.#yieldsTo) return false;
    const at = this.#terms.work.sync.passStart;
    if (this.isKept)
      this.#amend(({ resume }) => ({
        resume: { at, ...resume, from },
        failure: undefined,
        inPart: undefined,
      }));
    return true;
  }

  #keep(): boolean {
    const { sync, partition } = this.#terms.work;
    const aside = this.#wanted.aside();
    const state = sync.store.get(partition.id);
    if (this.isKept || !aside || !hasRoomFor(state, aside, sync.store.asideCount)) return this.isKept;
    const kept = keepItem(state, aside);
    sync.store.put(kept.state);
    sync.itemOwners.set(this.#ownerKey, this);
    this.#yieldsTo = kept.yieldsTo;
    this.isKept = true;
    return true;
  }

  #amend(change: (aside: Aside) => Partial<Aside>): void {
    const aside = this.#wanted.aside();
    if (aside) this.#update((state) => amendItem(state, aside, change));
  }

  #update(change: (state: PartitionState) => PartitionState): void {
    const { sync, partition } = this.#terms.work;
    sync.store.update(partition.id, change);
  }
}

function asSome(records: Records<unknown>): SomeRecords<unknown> {
  return Array.isArray(records) ? { records } : records;
}
