// The archives that are being browsed, each kept up to date while its syncs go on.
import type { StreamCoverage } from "@gapless/archive";
import { messageOf } from "@gapless/core";
import { type IndexedArchive, openIndex } from "../indexing/indexes.ts";
import type { ReadableArchive, Telling } from "../readable.ts";

/** As `gapless status` tells it. */
export interface Health {
  lastSync: { at: number; outcome: string } | undefined;
  problems: string[];
  streams: StreamCoverage[];
}

export interface Shelved {
  archive: ReadableArchive;
  /** Missing without a mapping, and as long as it has never been read. */
  indexed: IndexedArchive | undefined;
  health: Health | undefined;
  /** Why the last look at it failed. What was read before is still served. */
  failure: unknown;
}

export class Shelf {
  readonly archives: Shelved[];
  readonly #healthOf: (archive: ReadableArchive) => Promise<Health>;
  readonly #telling: Telling;
  #refreshing: Promise<void> | undefined;
  #refreshedAt = -Infinity;

  constructor(
    archives: ReadableArchive[],
    healthOf: (archive: ReadableArchive) => Promise<Health>,
    telling: Telling,
  ) {
    this.archives = archives.map((archive) => ({
      archive,
      indexed: undefined,
      health: undefined,
      failure: undefined,
    }));
    this.#healthOf = healthOf;
    this.#telling = telling;
  }

  /** Looks for new parts, unless it did within `maxAgeMs`. It never fails. */
  async refresh(maxAgeMs: number): Promise<void> {
    if (!this.#refreshing && performance.now() - this.#refreshedAt >= maxAgeMs) this.#start(false);
    await this.#refreshing;
  }

  async rebuild(): Promise<void> {
    while (this.#refreshing) await this.#refreshing;
    await this.#start(true);
  }

  #start(isAnew: boolean): Promise<void> {
    this.#refreshing = (async () => {
      for (const shelved of this.archives) await this.#refreshOne(shelved, isAnew);
    })().finally(() => {
      this.#refreshedAt = performance.now();
      this.#refreshing = undefined;
    });
    return this.#refreshing;
  }

  async #refreshOne(shelved: Shelved, isAnew: boolean): Promise<void> {
    const { archive } = shelved;
    // Either is of use without the other.
    const [health, indexed] = await Promise.allSettled([
      this.#healthOf(archive),
      archive.mapping ? openIndex(archive, this.#telling, isAnew) : undefined,
    ]);
    if (health.status === "fulfilled") shelved.health = health.value;
    if (indexed.status === "fulfilled") {
      shelved.indexed?.index.close();
      shelved.indexed = indexed.value;
    }
    shelved.failure = [indexed, health].find((result) => result.status === "rejected")?.reason;
  }
}

export function errorOf({ failure }: Shelved): string | undefined {
  return failure === undefined ? undefined : messageOf(failure);
}
