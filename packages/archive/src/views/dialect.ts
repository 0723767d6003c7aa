import type { Column, ColumnType } from "@gapless/formats/columns";
import type { Format } from "../destination.ts";
import type { StreamSchema } from "../schemas.ts";
import type { StoredTable, Tables } from "../tables.ts";

export interface ViewSchema extends StreamSchema {
  /** The names of the stream's two views. */
  view: string;
  history: string;
}

/** The files that were written under one of a stream's schemas. */
export interface Era {
  /** How the names of its first sync's files start. Compaction always leaves one such file. */
  start: string;
  /** The schema is the stream's current one. */
  isCurrent: boolean;
  /** The columns of its Avro or Parquet files. They are looked up only where there are several eras. */
  columns: string[];
}

/** The files of one kind in one of a stream's folders. */
export interface FileSet {
  schema: ViewSchema;
  /** The view after which a table over these files is named. */
  owner: string;
  format: Format;
  /** The address of the folder, with its last slash. */
  folder: string;
  /** Such as ".jsonl.gz". */
  ending: string;
  /** Oldest first. */
  eras: Era[];
  /** Whether files that a source sent lie in a folder beside them. */
  hasTransferredFiles: boolean;
  /** For JSONL that is yet to come: a pattern below `root` that will match it, and matches some JSON file already. */
  awaited?: { root: string; pattern: string };
}

/** A column or a struct's field. */
export interface ViewColumn {
  field: string;
  /** In the view. */
  name: string;
  /** As the files have it without `bigquery_safe`, and with it. */
  usual: Column;
  safe: Column | undefined;
  /** In flattened CSV. */
  header: string;
}

/** The names that a view will ask stored rows for. */
export interface Wanted {
  fields: string[];
  cells: string[];
}

/** Stored rows of one format: a query, and expressions over it under the name `_source`. */
export interface Rows {
  format: Format;
  query: string;
  syncedAt: string;
  /** Rises in the order in which rows were written, where the engine keeps one. */
  order: string;
  /** A second read, of a few columns, costs little and gives each row the same `order`. */
  isCheapToReread?: boolean;
  /** Whether the row holds its record as one JSON object, and that object. */
  isWhole: string;
  record: string;
  /** Each gives JSON: a field of the whole record, a cell of a flattened or typed row, and a leftover value. */
  field(name: string): string;
  cell(name: string): string;
  leftover(path: string): string;
  /** All leftovers, as a JSON object. */
  leftovers: string;
  /** A column's value straight from a typed cell. `viaJson` gives it from a cell of any other type. */
  directly?(column: ViewColumn, viaJson: string): string;
}

/** How one SQL engine reads files and takes JSON apart. Each argument named `json` is an expression of that type. */
export interface Dialect {
  /** Whether a view's own columns must be ones that BigQuery allows. */
  hasBigqueryLimits: boolean;
  /** Statements that come before all others. */
  opening: string[];
  name(identifier: string): string;
  /** The name of a view, or of a table that it reads. */
  relation(identifier: string): string;
  /** Statements to run first, and the rows. Files that are yet to come may give neither. */
  read(files: FileSet, wanted: Wanted): { setup: string[]; rows: Rows[] };
  /** Statements to run first, and the relation that has an Iceberg table's rows. */
  readTable(
    table: StoredTable & { view: string },
    location: string,
    catalog: Tables,
  ): { setup: string[]; relation: string };
  /** For a stream that has nothing stored. */
  noRows(wanted: Wanted): Rows;
  /** Any SQL value as JSON. */
  toJson(value: string): string;
  /** The JSON that text spells out, or NULL. */
  parse(text: string): string;
  /** Text that is equal for rows whose values are. */
  fingerprint(values: string[]): string;
  /** The text that a map of text has for a key. */
  lookUp(map: string, key: string): string;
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
  /** Text or a number as a whole number of at least 65 bits, or NULL. */
  wideInteger(value: string): string;
  structOf(fields: [name: string, value: string][]): string;
  lists: ListFunctions;
}

/** On SQL's own lists. A list that is NULL counts as empty. */
export interface ListFunctions {
  /** For a FROM clause: a row for each item. */
  each(list: string, variable: string): string;
  /** `value` for each item that meets the condition, in order. */
  select(list: string, variable: string, value: string, condition?: string): string;
  has(list: string, value: string): string;
  join(first: string, second: string): string;
}
