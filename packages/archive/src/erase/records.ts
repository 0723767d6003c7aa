// Reads all that an archive has stored of a stream: every version, and the rows that a table has given up.
import { ConfigError, isObject, messageOf, TransientError } from "@gapless/core";
import { dataColumns } from "@gapless/formats/columns";
import { type Editor, editorFor } from "@gapless/formats/editing";
import type { HeldFile } from "@gapless/iceberg";
import type { Content } from "@gapless/storage";
import type { Archive } from "../archive.ts";
import { escapesFormulas, writesTables } from "../destination.ts";
import { fetchParts } from "../parts.ts";
import { contentOfPart, PartGone } from "../reading/part.ts";
import type { Part } from "../record/record.ts";
import { surveyParts } from "../record/survey.ts";
import { type OpenTable, openTablesOf } from "../record/tables.ts";
import { isInTable, type StreamSchema } from "../schemas.ts";
import { labelOf } from "../streams.ts";
import type { StoredRecord } from "./judge.ts";

export type Table = NonNullable<OpenTable["table"]>;

/** A part, or a file of the stream's table. */
export type DataFile = { part: Part } | ({ table: Table } & HeldFile);

export interface Reading {
  /** Only records that hold one of these texts need be given. */
  texts?: readonly string[] | undefined;
  /** Is asked before each file. */
  isDone?(): boolean;
  /** Gives what each of the file's records is shown to. Undefined passes the file over. */
  visitorFor(file: DataFile): ((record: StoredRecord, row: number) => void) | undefined;
  /** `fault` is such as "is missing". Some of the file's records may have been given. */
  onFault(file: DataFile, fault: string): void;
}

export const MISSING = "is missing";

const surveyed = new WeakSet<Archive>();

/** Takes in what killed runs have left. It changes only what is in memory. */
export async function surveyOnce(archive: Archive): Promise<void> {
  if (surveyed.has(archive)) return;
  surveyed.add(archive);
  await archive.record.catchUp();
  await surveyParts(archive);
}

export function schemaOf({ schemas }: Archive, stream: string): StreamSchema | undefined {
  return schemas.content.streams.find((schema) => labelOf(schema.stream) === stream);
}

/** A stream that has gone back to files may still have one. */
export function mayHaveTable({ record }: Archive, schema: StreamSchema): boolean {
  return isInTable(schema) || record.content.tables.some(({ stream }) => stream === labelOf(schema.stream));
}

async function tableOf(archive: Archive, schema: StreamSchema): Promise<Table | undefined> {
  if (!writesTables(archive.destination) || !mayHaveTable(archive, schema)) return undefined;
  return (await openTablesOf(archive.destination, [schema.stream]))[0]?.table;
}

/** Passes over files that cannot be read, and without `withHistory` over those that no branch of a table has. */
export async function eachRecord(
  archive: Archive,
  stream: string,
  visit: (record: StoredRecord) => void,
  { withHistory = false, ...terms }: Pick<Reading, "texts" | "isDone"> & { withHistory?: boolean } = {},
): Promise<void> {
  const schema = schemaOf(archive, stream);
  const visitorFor = (file: DataFile): typeof visit | undefined =>
    withHistory || "part" in file || file.branches.length > 0 ? visit : undefined;
  if (schema) await readStream(archive, schema, { ...terms, visitorFor, onFault: () => {} });
}

/** Gives the table that it has read, current files first. */
export async function readStream(
  archive: Archive,
  schema: StreamSchema,
  reading: Reading,
): Promise<Table | undefined> {
  const { store, record } = archive;
  await surveyOnce(archive);
  async function read(file: DataFile, content: Content): Promise<void> {
    const visit = reading.visitorFor(file);
    if (!visit) return;
    try {
      const editor = await editorOf(archive, schema, file, content);
      await editor.find(content, reading.texts, (row, line) => visit(recordIn(line), row));
    } catch (error) {
      const isOutage = error instanceof TransientError || error instanceof ConfigError;
      if (isOutage && !(error instanceof PartGone)) throw error;
      reading.onFault(file, isOutage ? MISSING : `cannot be read (${messageOf(error).slice(0, 200)})`);
    }
  }
  const parts = record.content.parts.filter(({ stream }) => stream === labelOf(schema.stream));
  parts.sort((a, b) => (a.key < b.key ? -1 : 1));
  for await (const { part, content } of fetchParts(store, parts)) {
    if (reading.isDone?.()) return undefined;
    if (content) await read({ part }, content);
    else
      reading.onFault(
        { part },
        (await store.readRange(part.key, 0, 1)) ? "is not as it was stored" : MISSING,
      );
  }
  const table = await tableOf(archive, schema);
  if (!table) return undefined;
  const files = await (await import("@gapless/iceberg")).heldFiles(table);
  for (const held of files.sort((a, b) => b.branches.length - a.branches.length))
    if (!reading.isDone?.()) await read({ table, ...held }, await contentOfTableFile(table, held));
  return table;
}

export async function contentOfTableFile({ stores }: Table, { file }: HeldFile): Promise<Content> {
  return contentOfPart({ ...(await stores.at(file.file_path)), size: file.file_size_in_bytes });
}

export async function editorOf(
  { destination }: Archive,
  { stream }: StreamSchema,
  file: DataFile,
  content: Content,
): Promise<Editor> {
  const declared = dataColumns(stream.json_schema);
  if ("table" in file) {
    const { tableNamesOf } = await import("../reading/tables.ts");
    return editorFor(file.file.file_path, content, { declared, tableNames: tableNamesOf(file.table) });
  }
  return editorFor(file.part.key, content, { declared, escapesFormulas: escapesFormulas(destination) });
}

function recordIn(line: string): StoredRecord {
  const { _airbyte_data: data, _airbyte_emitted_at, _airbyte_extracted_at } = JSON.parse(line);
  if (!isObject(data)) throw new Error("a row has no record");
  return { data, syncedAt: Number(_airbyte_emitted_at ?? _airbyte_extracted_at) || 0 };
}
