// A stream's parts in the cache, for those that DuckDB cannot read where they are without an extension.
import { hash } from "node:crypto";
import {
  copyFileSync,
  createReadStream,
  createWriteStream,
  linkSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { crc32, createGzip } from "node:zlib";
import {
  contentOfPart,
  folderOf,
  hasUsualNames,
  historyFolder,
  labelOf,
  type ReadablePart,
  type StreamSchema,
} from "@gapless/archive";
import { ConfigError, messageOf } from "@gapless/core";
import pLimit from "p-limit";
import { cacheFolder, withFolder } from "../cache.ts";
import type { ReadableArchive, Telling } from "../readable.ts";

const FETCHES_AT_ONCE = 8;
const PIECE_BYTES = 4 * 2 ** 20;
const PRIVATE_FOLDER = { recursive: true, mode: 0o700 };
const LINE_FEED = 0x0a;

const digestOf = (value: unknown): string => hash("sha256", JSON.stringify(value)).slice(0, 32);

/** Whether the views' own patterns find the part, and DuckDB knows its format. */
export function isNative({ destination }: ReadableArchive, { key, kind }: ReadablePart): boolean {
  return kind !== "table" && hasUsualNames(destination) && /\.(?:(?:jsonl|csv)(?:\.gz)?|parquet)$/.test(key);
}

function mirrorFolder(archive: ReadableArchive, { stream }: StreamSchema): string {
  return join(cacheFolder(archive, "parts"), digestOf(labelOf(stream)));
}

export function discardMirror(archive: ReadableArchive, schema: StreamSchema): Promise<void> {
  const folder = mirrorFolder(archive, schema);
  return withFolder(
    folder,
    () => {},
    async () => rmSync(folder, { recursive: true, force: true }),
  );
}

export interface MirrorJob {
  archive: ReadableArchive;
  schema: StreamSchema;
  /** Called once no other query is changing the mirror, which must not go back to an older listing. */
  list(): Promise<ReadablePart[]>;
  /** It gets links to the files, laid out as an archive is. So a later update cannot change a running query's rows. */
  snapshot: string;
  telling: Telling;
}

/** Brings the mirror up to date, and gives the parts by their paths in the snapshot. */
export async function mirrorStream(job: MirrorJob): Promise<Map<string, ReadablePart>> {
  const { archive, schema, list, snapshot, telling } = job;
  const folder = mirrorFolder(archive, schema);
  const subject = `${labelOf(schema.stream)} of ${archive.file}`;
  const onWait = (): void => telling.warn(`Another query is fetching ${subject}. Waiting for it.`);
  const work = withFolder(folder, onWait, async () => {
    const parts = await list();
    const files = await update(job, folder, parts, `Fetching ${subject}`);
    return new Map(
      files.map(({ part, file }, index) => {
        const path = join(snapshot, isNative(archive, part) ? part.key : convertedKey(schema, part, index));
        mkdirSync(dirname(path), PRIVATE_FOLDER);
        link(join(folder, file), path);
        return [path, part];
      }),
    );
  });
  return work.catch((error: unknown) => {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new ConfigError(
      `The copy of ${subject} cannot be kept in ${dirname(folder)} (${messageOf(error)}). Make room there, or set GAPLESS_CACHE_DIR to another folder.`,
    );
  });
}

/** A file is named by a digest of what it holds, and by its checksum. One that differs from its name is fetched again. */
async function update(
  { archive, schema, telling }: MirrorJob,
  folder: string,
  parts: ReadablePart[],
  task: string,
): Promise<{ part: ReadablePart; file: string }[]> {
  mkdirSync(folder, PRIVATE_FOLDER);
  // The schema decides how a converted part's cells are read.
  const columns = digestOf(schema.stream.json_schema);
  const wanted = parts.map((part) => ({
    part,
    stem: digestOf([part.key, part.size, part.dead?.version, isNative(archive, part) || columns]),
  }));
  const stems = new Set(wanted.map(({ stem }) => stem));
  const sound = new Map<string, string>();
  for (const file of readdirSync(folder)) {
    const [stem = ""] = file.split(".");
    if (stems.has(stem) && file === (await soundName(stem, join(folder, file)))) sound.set(stem, file);
    else rmSync(join(folder, file), { recursive: true, force: true });
  }

  const missing = wanted.filter(({ stem }) => !sound.has(stem));
  const total = missing.reduce((sum, { part }) => sum + part.size + 1, 0);
  let done = 0;
  const failures: unknown[] = [];
  // A conversion holds a row group, and gains nothing from company unless it waits for a bucket.
  await pLimit(archive.destination.isInBucket ? FETCHES_AT_ONCE : 1).map(missing, async ({ part, stem }) => {
    if (failures.length > 0) return;
    try {
      const draft = join(folder, `${stem}.draft`);
      await fetchPart(archive, part, draft);
      const file = await soundName(stem, draft);
      renameSync(draft, join(folder, file));
      sound.set(stem, file);
      done += part.size + 1;
      telling.progress(task, done / total);
    } catch (error) {
      // No fetch may outlast the lock.
      failures.push(error);
    }
  });
  if (failures.length > 0) throw failures[0];
  return wanted.map(({ part, stem }) => ({ part, file: sound.get(stem) ?? "" }));
}

async function soundName(stem: string, path: string): Promise<string> {
  let checksum = 0;
  for await (const piece of createReadStream(path, { highWaterMark: 2 ** 18 }))
    checksum = crc32(piece, checksum);
  return `${stem}.${checksum}`;
}

function fetchPart(archive: ReadableArchive, part: ReadablePart, path: string): Promise<void> {
  const file = createWriteStream(path, { mode: 0o600 });
  if (!isNative(archive, part)) return pipeline(liveLines(part), createGzip({ level: 1 }), file);
  const content = contentOfPart({ ...part, store: archive.store });
  async function* pieces(): AsyncGenerator<Buffer> {
    for (let start = 0; start < part.size; start += PIECE_BYTES) yield await content.read(start, PIECE_BYTES);
  }
  return pipeline(pieces, file);
}

async function* liveLines(part: ReadablePart): AsyncGenerator<Buffer> {
  const dead = await part.dead?.rows();
  if (!dead) return yield* part.lines();
  let row = 0;
  for await (const lines of part.lines()) {
    const live: Buffer[] = [];
    for (let start = 0, end = 0; start < lines.length; start = end) {
      end = lines.indexOf(LINE_FEED, start) + 1;
      if (!dead.has(row++)) live.push(lines.subarray(start, end));
    }
    yield Buffer.concat(live);
  }
}

/** In the part's own folder where the views look there, and named so that the parts keep their order. */
function convertedKey(schema: StreamSchema, { key }: ReadablePart, index: number): string {
  const folder = key.startsWith(historyFolder(schema)) ? historyFolder(schema) : `${folderOf(schema)}/`;
  return `${folder}${String(index).padStart(9, "0")}.jsonl.gz`;
}

function link(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    // Some file systems have no links.
    copyFileSync(from, to);
  }
}
