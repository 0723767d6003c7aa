import type { ColumnType } from "@gapless/formats/columns";
import type { Format } from "../destination.ts";
import type { StreamSchema } from "../schemas.ts";
import type { StoredTable, Tables } from "../tables.ts";

export interface ViewSchema extends StreamSchema {
  /** The name of the stream's view. */
  view: string;
}

/** A stream's files of one kind. */
export interface FileSet {
  schema: ViewSchema;
  format: Format;
  /** The address of the stream's folder, with its last slash. */
  folder: string;
  /** Such as ".jsonl.gz". */
  ending: string;
  /** The names of the files that exist now, oldest first. */
  names: string[];
  /** Whether files that a source sent lie in a folder beside them. */
  hasTransferredFiles: boolean;
}

/** How one SQL engine reads files and takes JSON apart. Each argument named `json` is an expression of that type. */
export interface Dialect {
  /** Whether a view's own columns must be ones that BigQuery allows. */
  hasBigqueryLimits: boolean;
  name(identifier: string): string;
  /** The name of a view, or of a table that it reads. */
  relation(identifier: string): string;
  /** Statements to run first, and queries that each give a JSON column `line`, one row for each record. */
  read(files: FileSet): { setup: string[]; queries: string[] };
  /** Statements to run first, and the relation that has an Iceberg table's rows. */
  readTable(
    table: StoredTable & { view: string },
    location: string,
    catalog: Tables,
  ): { setup: string[]; relation: string };
  /** Any SQL value as JSON. */
  toJson(value: string): string;
  /** The text that a map of text has for a key. */
  lookUp(map: string, key: string): string;
  /** A query with the column `line` and no rows. */
  noLines: string;
  /** The order in which rows were read, where the engine keeps one. */
  rowOrder: string;
  member(json: string, field: string): string;
  /** The JSON that a JSON string spells out, an object or a list as it is, and SQL NULL for null. */
  unwrapped(json: string): string;
  isText(json: string): string;
  scalar(json: string, kind: ColumnType["kind"]): string;
  list(json: string, variable: string, item: string): string;
  struct(json: string, fields: [name: string, value: string][]): string;
  /** A timestamp column of Avro or Parquet, which is in UTC whether or not the reader says so. */
  timestampColumn(json: string): string;
  /** Epoch milliseconds as a timestamp. */
  fromMilliseconds(json: string): string;
}
