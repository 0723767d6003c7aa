// Opens the indexes of some archives. One that is damaged, outdated or from another version is made again.
import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { type ArchiveReader, openErasures, openForReading, PartGone } from "@gapless/archive";
import { ConfigError, messageOf, TransientError } from "@gapless/core";
import { cacheFolder, sqliteCodeOf, withFolder } from "../cache.ts";
import type { ReadableArchive, Telling } from "../readable.ts";
import { discardIndex, Index, isDamage } from "./database.ts";
import { Mapper } from "./mapper.ts";
import { INDEX_VERSION, TABLES } from "./schema.ts";
import { OutdatedIndex, updateIndex } from "./update.ts";

export interface IndexedArchive {
  index: Index;
  reader: ArchiveReader;
  /** A sentence for each thing that could not be read. */
  unread: string[];
}

const MOST_TRIES = 5;

/**
 * Runs `use` on the indexes, and once more on new ones if it comes upon damage. Of several archives, one that
 * cannot be opened is left out with a warning.
 */
export async function withIndexes<Result>(
  archives: readonly ReadableArchive[],
  telling: Telling,
  use: (indexes: Index[]) => Promise<Result>,
): Promise<Result> {
  const mapped = archives.filter(({ mapping }) => mapping !== undefined);
  for (let isAnew = false; ; isAnew = true) {
    const [indexes, failures]: [Index[], [string, Error][]] = [[], []];
    try {
      for (const archive of mapped) {
        try {
          const { index, unread } = await openIndex(archive, telling, isAnew);
          indexes.push(index);
          for (const sentence of unread) telling.warn(`${archive.file}: ${sentence}`);
        } catch (error) {
          if (!(error instanceof ConfigError)) throw error;
          failures.push([archive.file, error]);
        }
      }
      if (failures[0] && indexes.length === 0) throw failures[0][1];
      for (const [file, { message }] of failures) telling.warn(`${file} is left out. ${message}`);
      return await use(indexes);
    } catch (error) {
      if (isAnew || !isDamage(error)) throw error;
      telling.warn(damageText(error));
    } finally {
      for (const index of indexes) index.close();
    }
  }
}

/** Brings the index up to date first. `isAnew` discards what it had. */
export async function openIndex(
  archive: ReadableArchive,
  telling: Telling,
  isAnew = false,
): Promise<IndexedArchive> {
  const { mapping = "", file } = archive;
  const reader = await openForReading(archive.store, archive.destination);
  const folder = cacheFolder(archive, "index");
  // The program's text names each file that it loads by that file's digest. Unicode's version decides what a word is.
  const program = INDEX_VERSION + TABLES + process.versions.unicode + readFileSync(mapping, "utf8");
  let running: Mapper | undefined;
  const mapper = (): Mapper => {
    running ??= new Mapper(mapping);
    return running;
  };
  const onWait = (): void => telling.warn(`Another gapless is indexing ${file}. Waiting for it.`);

  return withFolder(folder, onWait, async () => {
    // An erasure on another machine cannot reach this index, so the index looks for one.
    const version = hash("sha256", program + (await openErasures(archive.store)).content.count);
    for (let tries = 1, discards = isAnew; tries <= MOST_TRIES; tries++) {
      if (discards) discardIndex(folder);
      const index = new Index(archive, folder);
      try {
        if (!index.isCreated) {
          index.create();
          index.saveSetting("version", version);
        }
        if (index.setting("version") !== version) throw new OutdatedIndex();
        return { index, reader, unread: await updateIndex({ index, reader, mapper, telling }) };
      } catch (error) {
        index.close();
        const isDamaged: boolean = isDamage(error) && !discards;
        if (isDamaged) telling.warn(`${file}: ${damageText(error)}`);
        discards = isDamaged || error instanceof OutdatedIndex;
        if (!discards && !(error instanceof PartGone)) throw error;
      }
    }
    throw new TransientError(`The parts of ${file} keep being replaced while they are read. Run again.`);
  })
    .catch((error: unknown) => Promise.reject(explained(error, folder)))
    .finally(() => running?.stop());
}

export function damageText(error: unknown): string {
  return `The search index is damaged (${messageOf(error)}), so it is made again.`;
}

/** SQLITE_READONLY, SQLITE_IOERR, SQLITE_FULL and SQLITE_CANTOPEN. */
const DISK_CODES = [8, 10, 13, 14];

function explained(error: unknown, folder: string): unknown {
  if (!DISK_CODES.includes(sqliteCodeOf(error) ?? 0)) return error;
  return new TransientError(
    `The search index cannot be kept in ${dirname(folder)} (${messageOf(error)}). Make room there, delete that folder, or set GAPLESS_CACHE_DIR to another.`,
  );
}
