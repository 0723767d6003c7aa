// A snapshot names a manifest list, which names manifests, whose entries name the table's files.
import * as z from "zod";
import { Long } from "../metadata/json.ts";
import { AvroFormat } from "./avro-file.ts";
import { MANIFEST_ENTRY, MANIFEST_FILE } from "./avro-schemas.ts";

/** What a file holds. A manifest has either data, or deletes of both kinds. */
export const CONTENT = { data: 0, positionDeletes: 1, equalityDeletes: 2 } as const;
export const STATUS = { existing: 0, added: 1, deleted: 2 } as const;

const byColumn = <Value>(
  value: z.ZodType<Value>,
): z.ZodType<{ key: number; value: Value }[] | null | undefined> =>
  z.array(z.object({ key: z.int(), value })).nullish();

// A table that began as version 1 has manifests without the content and the sequence numbers.
const TableFile = z.looseObject({
  content: z.int().default(CONTENT.data),
  file_path: z.string(),
  file_format: z.string(),
  record_count: z.int(),
  file_size_in_bytes: z.int(),
  lower_bounds: byColumn(z.instanceof(Buffer)).optional(),
  upper_bounds: byColumn(z.instanceof(Buffer)).optional(),
  referenced_data_file: z.string().nullish(),
});
export type TableFile = z.output<typeof TableFile>;

const StoredEntry = z.object({
  status: z.int(),
  snapshot_id: Long.nullish(),
  sequence_number: z.int().nullish(),
  file_sequence_number: z.int().nullish(),
  data_file: TableFile,
});

export interface Entry {
  status: number;
  snapshot_id: bigint;
  /** A delete applies only to data that is no newer than itself. */
  sequence_number: number;
  file_sequence_number: number | null;
  data_file: TableFile;
}

const Manifest = z.looseObject({
  manifest_path: z.string(),
  manifest_length: z.int(),
  content: z.int().default(CONTENT.data),
  sequence_number: z.int().default(0),
  min_sequence_number: z.int().default(0),
  added_snapshot_id: Long,
  added_files_count: z.int(),
  existing_files_count: z.int(),
});
export type Manifest = z.output<typeof Manifest>;

const entryFormat = new AvroFormat(MANIFEST_ENTRY);
const listFormat = new AvroFormat(MANIFEST_FILE);

export async function parseManifestList(bytes: Buffer): Promise<Manifest[]> {
  return z.array(Manifest).parse(await listFormat.read(bytes));
}

/** Gives the files that are part of the table, with what their entries inherit from the manifest spelled out. */
export async function parseManifest(bytes: Buffer, manifest: Manifest): Promise<Entry[]> {
  const entries = z.array(StoredEntry).parse(await entryFormat.read(bytes));
  return entries
    .filter(({ status }) => status !== STATUS.deleted)
    .map((entry) => ({
      ...entry,
      snapshot_id: entry.snapshot_id ?? manifest.added_snapshot_id,
      sequence_number: entry.sequence_number ?? manifest.sequence_number,
      file_sequence_number:
        entry.file_sequence_number ?? (entry.status === STATUS.added ? manifest.sequence_number : null),
    }));
}

export function manifestListBytes(manifests: readonly Manifest[], header: Record<string, string>): Buffer {
  return listFormat.write(manifests, { ...header, "format-version": "2" });
}

export function manifestBytes(entries: readonly Entry[], header: Record<string, string>): Buffer {
  const stored = entries.map((entry) => ({
    ...entry,
    ...(entry.status === STATUS.added && { sequence_number: null, file_sequence_number: null }),
    data_file: { ...entry.data_file, partition: {} },
  }));
  return entryFormat.write(stored, { ...header, "partition-spec": "[]", "format-version": "2" });
}
