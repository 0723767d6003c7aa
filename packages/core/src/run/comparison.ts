// Keeps one partition's digests in step with the records that are written.
import { type Absent, absentFrom, compare, isOutgrown } from "../changes/comparing.ts";
import type { Comparing } from "../changes/look.ts";
import { isObject } from "../json.ts";
import type { Taken } from "../plan/scans/scan.ts";
import type { Clock } from "../ranges/clock.ts";
import { type OwnDigests, putDigest } from "../state/digests.ts";
import type { StateStore } from "../state/store.ts";
import type { Page } from "../streams/reader.ts";
import type { Occasion, Partition, Records } from "../streams/stream.ts";
import type { Compared } from "../streams/timeline.ts";
import type { Wanted } from "./wanted.ts";

interface Sync {
  store: StateStore;
  occasion: Occasion;
  aheadMs: number;
}

/** It goes by whichever clock is the earlier, so that a wrong one costs no deletion. */
function lookbackOf({ occasion, aheadMs }: Sync): number {
  return occasion.lookbackMs + Math.max(0, aheadMs);
}

export class Comparison {
  readonly knowledge: Comparing;
  readonly #compared: Compared<unknown, Partition>;
  readonly #partition: Partition;
  readonly #digests: OwnDigests;

  constructor(
    compared: Compared<unknown, Partition>,
    partition: Partition,
    sync: Sync,
    clock: Clock | undefined,
  ) {
    this.#compared = compared;
    this.#partition = partition;
    this.#digests = sync.store.digestsOf(partition.id);
    this.knowledge = { digests: this.#digests, from: sync.occasion.now - lookbackOf(sync), clock };
  }

  /** Answers whether a record is to be written, and takes it for written. */
  admits(record: unknown): boolean {
    const identity = this.#compared.identify(record);
    if (!identity) return true;
    const { id, item, time } = identity;
    const known = this.#digests.get(item)?.get(id);
    if (isObject(record) && record._ab_cdc_deleted_at) {
      putDigest(this.#digests, item, id, undefined);
      return true;
    }
    if (!known && !(time >= this.knowledge.from)) return true;
    const digest = compare(known, this.#compared.parts(record), time);
    if (digest !== "unchanged") putDigest(this.#digests, item, id, digest);
    return digest !== "unchanged";
  }

  /** For a record that is left out. Without a digest, its absence is never taken for a deletion. */
  forget(record: unknown): void {
    const identity = this.#compared.identify(record);
    if (identity) putDigest(this.#digests, identity.item, identity.id, undefined);
  }

  /** The deletions that a page proves. */
  deletionsIn(page: Page, { asked, reached, scan, held }: Taken): Wanted[] {
    if (scan.hasLeftOpen || held || scan.paging?.held) return [];
    return this.#deletions(absentFrom(page, asked, reached, this.#digests)).map((record) => ({
      size: 1,
      isTied: false,
      isFree: false,
      key: undefined,
      isWhole: false,
      from: undefined,
      load: () => [record],
      aside: () => undefined,
    }));
  }

  /** Has an item that is read from its start to its end also give the deletions of the `ids` that it lacks. */
  withDeletions(load: Wanted["load"], item: bigint, ids: ReadonlySet<string>): Wanted["load"] {
    const unseen = new Set(ids);
    const complete = (given: Records<unknown>): Records<unknown> => {
      const some = Array.isArray(given) ? { records: given } : given;
      for (const record of some.records) unseen.delete(this.#compared.identify(record)?.id ?? "");
      if (unseen.size === 0 || some.next !== undefined || some.missing !== undefined) return given;
      return [...some.records, ...this.#deletions([...unseen].map((id) => ({ id, item })))];
    };
    return (from, size) => {
      const given = load(from, size);
      return given instanceof Promise ? given.then(complete) : complete(given);
    };
  }

  #deletions(absent: Absent[]): unknown[] {
    return absent.flatMap((each) => this.#compared.deletion?.(each, this.#partition) ?? []);
  }
}

/** Answers whether any digest of the partition is left. */
export function dropOutgrownDigests(sync: Sync, id: string): boolean {
  const { store } = sync;
  const digests = store.digestsOf(id);
  for (const [item, records] of digests) {
    for (const [record, digest] of records)
      if (isOutgrown(store.get(id), item, digest, lookbackOf(sync)))
        putDigest(digests, item, record, undefined);
  }
  return digests.size > 0;
}
