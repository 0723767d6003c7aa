// The streams that an archive has, and where and in what shape their records lie.
import { deletionFields, type JsonObject, propertiesOf } from "@gapless/core";
import { keyNames, streamFolder } from "@gapless/sink/stream-names";
import type { ObjectStore } from "@gapless/storage";
import * as z from "zod";
import { isFormatOptionOn } from "./destination.ts";
import { Document } from "./document.ts";
import { CatalogStream, labelOf } from "./streams.ts";

export const HISTORY_FOLDER = "_gapless/history/";

const Schemas = z.object({
  format_version: z.literal(1),
  streams: z.array(
    z.object({
      stream: CatalogStream,
      metadata_columns: z.string(),
      /** Where the latest sync put its files, if a stream with a like name kept it out of the usual folder. */
      folder: z.string().optional(),
      /** The latest sync's `bigquery_safe`. It is missing unless some sync had that set. */
      bigquery_safe: z.boolean().optional(),
      /** When the files' columns changed, in epoch milliseconds. */
      changed_at: z.array(z.number()),
    }),
  ),
});
export type StreamSchema = z.output<typeof Schemas>["streams"][number];

export type SavedSchemas = Document<z.output<typeof Schemas>>;

export function openSchemas(store: ObjectStore): Promise<SavedSchemas> {
  const ifDeleted = "The next sync writes it again, and until then there are no views.";
  const kind = { key: "_gapless/schemas.json", shape: Schemas, ifDeleted };
  return Document.open(store, kind, { format_version: 1, streams: [] });
}

/** A table has a set of its own. */
function metadataColumnsOf(destination: JsonObject): string {
  return destination.catalog_type ? "table" : String(destination.metadata_columns ?? "classic");
}

export function isInTable({ metadata_columns }: Pick<StreamSchema, "metadata_columns">): boolean {
  return metadata_columns === "table";
}

export function folderOf({ folder, stream }: StreamSchema): string {
  return folder ?? streamFolder(stream.name, stream.namespace);
}

/** Where the rows of a list are kept for good, with a final slash. */
export function historyFolder(schema: StreamSchema): string {
  return `${HISTORY_FOLDER}${folderOf(schema)}/`;
}

/** Deletions that were stored under `track_changes` must still count in a view once that is turned off. */
function keepingDeletions(stream: CatalogStream, before: CatalogStream | undefined): CatalogStream {
  const fields = Object.fromEntries(propertiesOf(stream.json_schema));
  const lost = propertiesOf(before?.json_schema ?? {}).filter(
    ([name]) => name in deletionFields && !(name in fields),
  );
  if (lost.length === 0) return stream;
  return {
    ...stream,
    json_schema: { ...stream.json_schema, properties: { ...fields, ...Object.fromEntries(lost) } },
  };
}

/**
 * Notes the schemas that a sync is about to write, so that `views` needs no access to the source. It saves nothing.
 * It gives each stream that now goes to another place, and what has changed.
 */
export function updateSchemas(
  schemas: SavedSchemas,
  streams: readonly CatalogStream[],
  destination: JsonObject,
  now: number,
): { stream: CatalogStream; change: string }[] {
  const moved: ReturnType<typeof updateSchemas> = [];
  const known = new Map(schemas.content.streams.map((entry) => [labelOf(entry.stream), entry]));
  const metadata_columns = metadataColumnsOf(destination);
  const isSafe = isFormatOptionOn(destination, "bigquery_safe");
  const inKeys = keyNames(streams);
  for (const given of streams) {
    const before = known.get(labelOf(given));
    const stream = keepingDeletions(given, before?.stream);
    const usual = streamFolder(stream.name, stream.namespace);
    const { folder } = isInTable({ metadata_columns }) ? { folder: usual } : inKeys(given);
    if (before && isInTable(before) !== isInTable({ metadata_columns }))
      moved.push({ stream, change: "between files and a table" });
    else if (before && folderOf(before) !== folder) moved.push({ stream, change: `its folder to ${folder}` });
    const isChanged =
      before &&
      (before.metadata_columns !== metadata_columns ||
        (before.bigquery_safe ?? false) !== isSafe ||
        JSON.stringify(before.stream.json_schema) !== JSON.stringify(stream.json_schema));
    const changed_at = [...(before?.changed_at ?? []), ...(isChanged ? [now] : [])];
    const setting = isSafe || before?.bigquery_safe !== undefined ? { bigquery_safe: isSafe } : {};
    known.set(labelOf(stream), {
      stream,
      metadata_columns,
      ...(folder !== usual && { folder }),
      ...setting,
      changed_at,
    });
  }
  schemas.content.streams = [...known.values()];
  return moved;
}

/** For parts that are written without a sync. */
export async function recordSchemas(
  store: ObjectStore,
  streams: CatalogStream[],
  destination: JsonObject,
): Promise<void> {
  const schemas = await openSchemas(store);
  updateSchemas(schemas, streams, destination, Date.now());
  await schemas.save();
}
