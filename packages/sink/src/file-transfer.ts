import { type ConfiguredStream, messageOf, type Output } from "@gapless/core";
import type { FileReference } from "@gapless/core/destination";
import type { ObjectStore, UploadOptions } from "@gapless/storage";
import pLimit from "p-limit";
import { Background } from "./background.ts";
import { storedPath } from "./file-names.ts";
import { giveReceipt } from "./receipts.ts";
import { StagedFile } from "./staging.ts";

const FILES_IN_UPLOAD = 4;
/** Past this many, the input waits. */
const FILES_OPEN = 32;
const MOST_RENAMES_NAMED = 10;
/** No browser runs a file of this type, whatever a stranger has put in it. */
const AS_FILE: UploadOptions = { contentType: "application/octet-stream", tags: {}, replace: true };

export interface FilesFolder {
  store: ObjectStore;
  /** Ends in a slash. */
  folder: string;
}

/** Moves the files that records point to from the staging folder into the store. */
export class FileTransfer {
  readonly #output: Output;
  readonly #failure: AbortSignal;
  readonly #running: Background;
  readonly #slot = pLimit(FILES_IN_UPLOAD);
  /** The last unfinished upload to each key. */
  readonly #latest = new Map<string, Promise<void>>();
  #renames = 0;
  #hasLeftFiles = false;

  constructor(output: Output, failure: AbortController) {
    this.#output = output;
    this.#failure = failure.signal;
    this.#running = new Background(failure);
  }

  /** Throws at once for a file that is not as its record says. */
  add(stream: ConfiguredStream, { store, folder }: FilesFolder, reference: FileReference): void {
    const file = new StagedFile(reference);
    const { path, isChanged } = storedPath(file.name);
    const key = folder + path;
    if (isChanged) this.#nameRename(file.name, store.address(key));
    // Of two files with one key, the later must be the one that stays.
    const earlier = this.#latest.get(key) ?? Promise.resolve();
    const stored = earlier.then(async () => {
      await this.#slot(() => this.#move(stream, file, store, key));
      if (this.#latest.get(key) === stored) this.#latest.delete(key);
    });
    this.#latest.set(key, stored);
    this.#running.add(stored);
  }

  /** Resolves when there is room for another file. */
  room(): Promise<void> {
    return this.#running.untilAtMost(FILES_OPEN);
  }

  /** Resolves when the files added so far are stored. */
  async soFar(): Promise<void> {
    await Promise.all(this.#latest.values());
  }

  async #move(stream: ConfiguredStream, file: StagedFile, store: ObjectStore, key: string): Promise<void> {
    this.#failure.throwIfAborted();
    await store.upload(key, file, AS_FILE);
    await giveReceipt(this.#output, stream, { kind: "file", address: store.address(key) }, file);
    await file.remove().catch((error: unknown) => {
      if (this.#hasLeftFiles) return;
      this.#hasLeftFiles = true;
      this.#output.warn(
        `A file was stored but stays in the staging folder (${messageOf(error)}). Let the destination write there, or the folder will fill up.`,
      );
    });
  }

  #nameRename(name: string, address: string): void {
    if (++this.#renames > MOST_RENAMES_NAMED) return;
    const more = this.#renames === MOST_RENAMES_NAMED ? " Further such files of this run are not named." : "";
    this.#output.warn(
      `The path ${JSON.stringify(name.slice(0, 200))} is too long or not safe as a key, so that file is stored as ${address}.${more}`,
    );
  }
}
