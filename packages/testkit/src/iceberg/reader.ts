// Reads a table as the specification says, with none of the product's code. It throws where a count is untrue.
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { zstdDecompressSync } from "node:zlib";
import avro from "avsc";
import { parquetMetadata, parquetReadObjects, parquetSchema } from "hyparquet";
import type { GcsStandIn } from "../gcs/index.ts";
import { parseWithIds, type TableField, type TableMetadata } from "./metadata.ts";

export type ReadFile = (address: string) => Buffer;
type Row = Record<string, unknown>;

interface ListedFile {
  content: number;
  file_path: string;
  record_count: number;
  file_size_in_bytes: number;
}

export interface TableFiles {
  dataFiles: string[];
  deleteFiles: string[];
  /** Those, with the manifests and their list. */
  reached: string[];
  listed: (ListedFile & { sequence: number })[];
}

const DELETED = 2;
const DELETE_FIELDS = [
  { id: 2147483546, name: "path" },
  { id: 2147483545, name: "position" },
];
const roundedLong = avro.types.LongType.__with({
  fromBuffer: (bytes: Buffer): number => Number(bytes.readBigInt64LE()),
  toBuffer: (): Buffer => Buffer.alloc(8),
  fromJSON: Number,
  toJSON: Number,
  isValid: (value: unknown): boolean => typeof value === "number",
  compare: (a: number, b: number): number => Math.sign(a - b),
});
const types = new Map<string, avro.Type>();

export const folderFiles: ReadFile = (address) => readFileSync(address);

export function bucketFiles({ bucket }: GcsStandIn): ReadFile {
  return (address) => {
    const object = bucket.objects.get(address.replace(`gs://${bucket.name}/`, ""));
    if (!object) throw new Error(`${address} is missing`);
    return object.bytes;
  };
}

/** The metadata that a reader without a catalog finds. */
export function hintedMetadata(location: string, read: ReadFile = folderFiles): TableMetadata {
  const version = read(`${location}/metadata/version-hint.text`);
  return parseWithIds(String(read(`${location}/metadata/v${version}.metadata.json`)));
}

function avroRecords<Item>(bytes: Buffer): Promise<Item[]> {
  const parseHook = (schema: avro.Schema): avro.Type => {
    const text = JSON.stringify(schema);
    const type = types.get(text) ?? avro.Type.forSchema(schema, { registry: { long: roundedLong } });
    types.set(text, type);
    return type;
  };
  return Readable.from([bytes]).pipe(new avro.streams.BlockDecoder({ parseHook })).toArray();
}

/** The rows under the names that `fields` gives to the file's field ids. */
async function parquetRows(
  bytes: Buffer,
  listed: ListedFile,
  fields: Pick<TableField, "id" | "name">[],
): Promise<Row[]> {
  const file = new Uint8Array(bytes).buffer;
  const names = new Map(
    parquetSchema(parquetMetadata(file)).children.map(({ element }) => [element.field_id, element.name]),
  );
  const rows = await parquetReadObjects({ file, compressors: { ZSTD: (page) => zstdDecompressSync(page) } });
  if (rows.length !== listed.record_count || bytes.length !== listed.file_size_in_bytes)
    throw new Error(`the manifest is wrong about ${listed.file_path}`);
  return rows.map((row) =>
    Object.fromEntries(fields.map(({ id, name }) => [name, row[names.get(id) ?? ""] ?? null])),
  );
}

/** `version` is a branch, a tag or a snapshot's id. */
export async function listTable(
  metadata: TableMetadata,
  read: ReadFile = folderFiles,
  version = "main",
): Promise<TableFiles> {
  const files: TableFiles = { dataFiles: [], deleteFiles: [], reached: [], listed: [] };
  const id = metadata.refs[version]?.["snapshot-id"] ?? version;
  const snapshot = metadata.snapshots.find((each) => each["snapshot-id"] === id);
  if (!snapshot) return files;
  files.reached.push(snapshot["manifest-list"]);
  for (const manifest of await avroRecords<{ manifest_path: string; sequence_number: number }>(
    read(snapshot["manifest-list"]),
  )) {
    files.reached.push(manifest.manifest_path);
    const entries = await avroRecords<{
      status: number;
      sequence_number: number | null;
      data_file: ListedFile;
    }>(read(manifest.manifest_path));
    for (const { sequence_number, data_file } of entries.filter(({ status }) => status !== DELETED)) {
      files.listed.push({ ...data_file, sequence: sequence_number ?? manifest.sequence_number });
      files.reached.push(data_file.file_path);
      (data_file.content === 0 ? files.dataFiles : files.deleteFiles).push(data_file.file_path);
    }
  }
  if (snapshot.summary["total-data-files"] !== String(files.dataFiles.length))
    throw new Error("the summary's total of files is wrong");
  return files;
}

export async function readTable(
  metadata: TableMetadata,
  read: ReadFile = folderFiles,
  version = "main",
): Promise<TableFiles & { rows: Row[] }> {
  const files = await listTable(metadata, read, version);
  const deletedAt = new Map<string, number>();
  for (const file of files.listed
    .filter((each) => each.content === 1)
    .sort((a, b) => a.sequence - b.sequence)) {
    for (const { path, position } of await parquetRows(read(file.file_path), file, DELETE_FIELDS))
      deletedAt.set(`${path} ${position}`, file.sequence);
  }
  const fields =
    metadata.schemas.find((schema) => schema["schema-id"] === metadata["current-schema-id"])?.fields ?? [];
  const rows: Row[] = [];
  for (const file of files.listed.filter((each) => each.content === 0)) {
    for (const [position, row] of (await parquetRows(read(file.file_path), file, fields)).entries())
      if ((deletedAt.get(`${file.file_path} ${position}`) ?? -1) < file.sequence) rows.push(row);
  }
  return { ...files, rows };
}
