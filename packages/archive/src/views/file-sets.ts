// Finds which kinds of file a stream has.
import { ConfigError, isObject, TransientError } from "@gapless/core";
import { storedFormat } from "@gapless/formats/stored";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import { hasAny, type ListedObject, type ObjectStore, storedContent } from "@gapless/storage";
import { type Destination, FORMATS } from "../destination.ts";
import { eraOf } from "../parts.ts";
import { folderOf, historyFolder } from "../schemas.ts";
import { isIncremental } from "../streams.ts";
import type { Era, FileSet, ViewSchema } from "./dialect.ts";

const GZIP_JSONL = ".jsonl.gz";
/** A part's name starts with the date and the time of its sync. */
const SYNC_PREFIX = /^\d{4}_\d\d_\d\d_\d+_/;

/** In the stream's own folder. */
export async function partsOf(
  store: ObjectStore,
  { config: { format }, isInBucket }: Destination,
  schema: ViewSchema,
): Promise<FileSet[]> {
  const prefix = `${folderOf(schema)}/`;
  const found = await fileSetsIn(store, prefix, schema, schema.view);
  const writesJsonl = isObject(format) && /^jsonl$/i.test(String(format.format_type));
  // A bucket would list all of its objects for this pattern, which also matches _gapless/schemas.json.
  const mayAwait = writesJsonl && !isInBucket && !folderOf(schema).includes("/");
  return found.length === 0 && mayAwait ? [awaited(store, prefix, schema, "*/*.json*")] : found;
}

/** The rows that a list has had. */
export async function keptRowsOf(store: ObjectStore, schema: ViewSchema): Promise<FileSet[]> {
  const prefix = historyFolder(schema);
  const found = await fileSetsIn(store, prefix, schema, schema.history);
  if (isIncremental(schema.stream) || found.some(({ ending }) => ending === GZIP_JSONL)) return found;
  return [...found, awaited(store, prefix, schema, "_gapless/**/*.json*")];
}

function awaited(store: ObjectStore, prefix: string, schema: ViewSchema, pattern: string): FileSet {
  const folder = store.address(prefix);
  return {
    schema,
    owner: schema.view,
    format: "jsonl",
    ending: GZIP_JSONL,
    folder,
    eras: [],
    hasTransferredFiles: false,
    awaited: { root: folder.slice(0, -prefix.length), pattern },
  };
}

export async function fileSetsIn(
  store: ObjectStore,
  prefix: string,
  schema: ViewSchema,
  owner: string,
): Promise<FileSet[]> {
  const files = await Array.fromAsync(store.list(prefix, "shallow"));
  files.sort((a, b) => (a.key < b.key ? -1 : 1));
  const hasTransferredFiles = files.length > 0 && (await hasAny(store, prefix + FILES_FOLDER));
  const kinds = FORMATS.flatMap((format) =>
    [`.${format}`, `.${format}.gz`].map((ending) => ({ format, ending })),
  );
  const sets = await Array.fromAsync(kinds, async (kind) => {
    const eras = await erasOf(store, schema, files, kind.ending);
    return { ...kind, schema, owner, folder: store.address(prefix), hasTransferredFiles, eras };
  });
  return sets.filter(({ eras }) => eras.length > 0);
}

/** Of those `files` that have the ending. They are in order. */
function erasOf(
  store: ObjectStore,
  { changed_at }: ViewSchema,
  files: ListedObject[],
  ending: string,
): Promise<Era[]> {
  const firsts = new Map<number, ListedObject>();
  for (const file of files.filter(({ key }) => key.endsWith(ending))) {
    const changes = eraOf(file.key, changed_at);
    if (!firsts.has(changes)) firsts.set(changes, file);
  }
  return Array.fromAsync(firsts, async ([changes, file]) => {
    const name = file.key.slice(file.key.lastIndexOf("/") + 1, -ending.length);
    return {
      start: SYNC_PREFIX.exec(name)?.[0] ?? name,
      isCurrent: changes === changed_at.length,
      columns: firsts.size > 1 ? await columnsOf(store, file, ending) : [],
    };
  });
}

async function columnsOf(store: ObjectStore, { key, size }: ListedObject, ending: string): Promise<string[]> {
  const format = await storedFormat(ending);
  try {
    return (await format.columnsOf?.(storedContent(store, key, (await size()) ?? 0))) ?? [];
  } catch (error) {
    if (error instanceof ConfigError || error instanceof TransientError) throw error;
    // A damaged file is for `verify` to name. It must not cost the other streams their views.
    return [];
  }
}
