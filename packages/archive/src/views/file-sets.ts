// Finds which kinds of file a stream has.
import { isObject } from "@gapless/core";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import type { ObjectStore } from "@gapless/storage";
import { type Destination, FORMATS } from "../destination.ts";
import { folderOf, historyFolder } from "../schemas.ts";
import { isIncremental } from "../streams.ts";
import type { FileSet, ViewSchema } from "./dialect.ts";

const GZIP_JSONL = ".jsonl.gz";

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
    names: [],
    hasTransferredFiles: false,
    awaited: { root: folder.slice(0, -prefix.length), pattern },
  };
}

async function fileSetsIn(
  store: ObjectStore,
  prefix: string,
  schema: ViewSchema,
  owner: string,
): Promise<FileSet[]> {
  const names = await Array.fromAsync(store.list(prefix, "shallow"), ({ key }) => key.slice(prefix.length));
  names.sort();
  const hasTransferredFiles = names.length > 0 && (await hasAny(store, prefix + FILES_FOLDER));
  return FORMATS.flatMap((format) =>
    [`.${format}`, `.${format}.gz`].map((ending) => ({
      schema,
      owner,
      format,
      ending,
      folder: store.address(prefix),
      hasTransferredFiles,
      names: names.filter((name) => name.endsWith(ending)),
    })),
  ).filter((files) => files.names.length > 0);
}

/** It stops at the first object, where there may be millions. */
async function hasAny(store: ObjectStore, prefix: string): Promise<boolean> {
  for await (const _ of store.list(prefix)) return true;
  return false;
}
