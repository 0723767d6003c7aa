// The private folder through which one run's files pass. It also lists the files that no acknowledged state
// covers yet, so that the sync after a killed one need not download again what did get stored.

import { hash } from "node:crypto";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { type Destination, writesTables } from "@gapless/archive";
import { isObject, jsonIn, StoredFile, storedFilesIn } from "@gapless/core";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import type { ObjectStore } from "@gapless/storage";
import pLimit from "p-limit";
import { inTemporaryFolder, ownTemporaryFolders } from "../temporary.ts";

const CARRIED_OVER = "stored.jsonl";
const LOOKS_AT_ONCE = 16;

export class Staging {
  readonly #folder: string;
  /** By stream: a list for each of its states that is not acknowledged, and one for what follows the last. */
  readonly #lists = new Map<string, string[]>();
  #listCount = 0;

  private constructor(folder: string) {
    this.#folder = folder;
    mkdirSync(this.#files);
    process.on("exit", this.close);
  }

  /** Only the holder of the archive's lock may call this, since it clears away the folders of earlier runs. */
  static async open(store: ObjectStore, destination: Destination): Promise<Staging> {
    const prefix = prefixFor(store);
    const earlier = ownTemporaryFolders(prefix).map(({ path }) => path);
    const stored = await storedAmong(earlier.flatMap(filesListedIn), store, destination);
    const staging = inTemporaryFolder((temporary) => {
      const opened = new Staging(mkdtempSync(join(temporary, prefix)));
      writeFileSync(join(opened.#folder, CARRIED_OVER), stored.map(lineOf).join(""));
      return opened;
    });
    for (const folder of earlier) rmSync(folder, { recursive: true, force: true });
    return staging;
  }

  /** For both connectors. */
  get environment(): Record<string, string> {
    return { AIRBYTE_STAGING_DIRECTORY: this.#files, GAPLESS_STORED_FILES: join(this.#folder, CARRIED_OVER) };
  }

  recordSent(stream: string, line: Buffer): void {
    const message = jsonIn(String(line));
    const data = isObject(message) && isObject(message.record) && message.record.data;
    const file = isObject(data) && StoredFile.safeParse({ ...data, stream }).data;
    try {
      if (file) appendFileSync(this.#listsOf(stream).at(-1) ?? "", lineOf(file));
    } catch {
      // The list only saves downloads. A disk that is full fails the next of those, which says so.
    }
  }

  stateSent(stream: string): void {
    this.#listsOf(stream).push(this.#newList());
  }

  stateAcknowledged(stream: string): void {
    rmSync(this.#listsOf(stream).shift() ?? "", { force: true });
  }

  /** Nothing stays, but for the lists of a run that ended before its last state. */
  readonly close = (): void => {
    process.off("exit", this.close);
    const hasLists =
      existsSync(this.#folder) && readdirSync(this.#folder).some((name) => name.startsWith("sent-"));
    rmSync(hasLists ? this.#files : this.#folder, { recursive: true, force: true });
  };

  get #files(): string {
    return join(this.#folder, "files");
  }

  #listsOf(stream: string): string[] {
    const lists = this.#lists.get(stream) ?? [this.#newList()];
    this.#lists.set(stream, lists);
    return lists;
  }

  #newList(): string {
    return join(this.#folder, `sent-${this.#listCount++}.jsonl`);
  }
}

/** For the holder of the archive's lock: removes the files and the lists that killed runs have left. */
export function discardStaging(store: ObjectStore): void {
  for (const { path } of ownTemporaryFolders(prefixFor(store)))
    rmSync(path, { recursive: true, force: true });
}

function prefixFor(store: ObjectStore): string {
  return `gapless-files-${hash("sha256", store.address(""), "hex").slice(0, 16)}-`;
}

function lineOf(file: StoredFile): string {
  return `${JSON.stringify(file)}\n`;
}

function filesListedIn(folder: string): StoredFile[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".jsonl"))
    .flatMap((name) => storedFilesIn(join(folder, name)));
}

/** A list only says what was sent. A file that is not found whole in its usual place is downloaded again. */
async function storedAmong(
  files: StoredFile[],
  store: ObjectStore,
  destination: Destination,
): Promise<StoredFile[]> {
  const { gcs_path_format, namespace } = destination.config;
  if (gcs_path_format !== undefined) return [];
  const root = writesTables(destination) ? `${String(namespace)}/` : "";
  const isStored = async ({ stream, path, size }: StoredFile): Promise<boolean> => {
    const key = `${root}${stream}/${FILES_FOLDER}${path}`;
    return size > 0 && (await store.readRange(key, size - 1, 2))?.length === 1;
  };
  const distinct = new Map(files.map((file) => [`${file.stream}/${file.path}`, file]));
  const found = await pLimit(LOOKS_AT_ONCE).map(distinct.values(), async (file) =>
    (await isStored(file).catch(() => false)) ? [file] : [],
  );
  return found.flat();
}
