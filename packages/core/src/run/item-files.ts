// Stores the files of one item. Each record is written as soon as its file is staged: one that waited for
// its turn would hold room which the files before it need.
import { rm } from "node:fs/promises";
import { ConfigError, gravest, RequestFailed, TransientError } from "../errors.ts";
import type { Downloaded, Downloads } from "../files/downloads.ts";
import { fileOf, type RemoteFile } from "../files/file.ts";
import { pathOf } from "../files/paths.ts";
import type { JsonObject } from "../json.ts";
import { OutOfTime, Stopped, withTerms } from "../requests/task.ts";
import type { StateStore } from "../state/store.ts";
import { versionOf } from "../state/versions.ts";
import type { SomeRecords } from "../streams/stream.ts";
import type { FileReference } from "./emitter.ts";
import type { Erasure } from "./erasure.ts";

/** How a stream sends its files in one sync. */
export interface FileSending {
  stream: string;
  /** Absent where files are only listed, since neither the catalog nor the config asks for them. */
  downloads: Downloads | undefined;
  mask(text: string): string;
  erasure: Erasure | undefined;
}

export interface WithFiles extends SomeRecords<unknown> {
  /** The smallest of its files that are over the limit. */
  tooLargeBytes?: number | undefined;
}

export class ItemFiles {
  readonly #sending: FileSending;
  readonly #store: StateStore;
  readonly #write: (record: unknown, file?: FileReference) => void;
  /** State keeps these files only while their item is unfinished. */
  readonly #identities: string[] = [];

  constructor(
    sending: FileSending,
    store: StateStore,
    write: (record: unknown, file?: FileReference) => void,
  ) {
    this.#sending = sending;
    this.#store = store;
    this.#write = write;
  }

  /** Answers with the records that have no file, and with what kept any file from being stored. */
  async store(some: SomeRecords<unknown>): Promise<WithFiles> {
    const errors: unknown[] = some.missing === undefined ? [] : [some.missing];
    const tooLarge: number[] = [];
    const { stream, erasure } = this.#sending;
    for (const record of some.records) {
      const file = fileOf(record);
      if (!file || (erasure && !erasure.sift(stream, record))) continue;
      try {
        const store = (): Promise<number[]> => this.#storeOne(record as JsonObject, file);
        // An item with many broken files must not get the full time for each.
        tooLarge.push(...(await (errors.length > 0 ? withTerms({ retryMs: 0 }, store) : store())));
      } catch (error) {
        if (endsItem(error)) throw error;
        errors.push(error);
      }
    }
    return {
      records: some.records.filter((record) => !fileOf(record)),
      next: some.next,
      missing: gravest(errors),
      tooLargeBytes: tooLarge.length > 0 ? Math.min(...tooLarge) : undefined,
    };
  }

  /** The item is done, so its range will vouch for its files. */
  forget(): void {
    for (const identity of this.#identities) this.#store.setVersion(versionOf(identity, undefined));
  }

  /** Answers its size if it is over the limit. */
  async #storeOne(record: JsonObject, file: RemoteFile): Promise<number[]> {
    const { stream, downloads, mask, erasure } = this.#sending;
    const path = pathOf({ ids: file.ids, name: file.name && mask(file.name) });
    // A file that is renamed is still the same file.
    const identity = JSON.stringify(file.ids);
    if (!file.mayComeAgain) this.#identities.push(identity);
    if (this.#isKnown(identity, "stored")) return [];
    const got: Downloaded = (await downloads?.get(file, stream, path)) ?? {
      size: file.size,
      omitted: "not_requested",
    };
    const outcome = "omitted" in got ? got.omitted : "stored";
    const described = { ...record, name: file.name, size: got.size };
    if ("sha256" in got) {
      const { sha256, size, stagedAt } = got;
      // Another stream may have shown meanwhile whose it is. No record would then free its room in staging.
      if (stagedAt && erasure && !erasure.sift(stream, record)) await rm(stagedAt, { force: true });
      else this.#write({ ...described, sha256, path }, stagedAt ? { stagedAt, path, size } : undefined);
    } else if (!this.#isKnown(identity, outcome)) {
      this.#write({ ...described, omitted: outcome });
    }
    this.#store.setVersion(versionOf(identity, outcome));
    return outcome === "too_large" ? [got.size ?? 0] : [];
  }

  #isKnown(identity: string, outcome: string): boolean {
    const { slot, digest } = versionOf(identity, outcome);
    return this.#store.versions.get(slot) === digest;
  }
}

function endsItem(error: unknown): boolean {
  if (error instanceof TransientError) return !(error instanceof RequestFailed);
  return [OutOfTime, Stopped, ConfigError].some((kind) => error instanceof kind);
}
