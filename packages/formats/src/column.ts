/** `json` is a string that holds a value's JSON text. `time` and `timestamp` count microseconds, in UTC. */
export type ScalarKind = "string" | "boolean" | "integer" | "number" | "date" | "time" | "timestamp" | "json";

/** Only the columns that the destination adds have these. */
type MetadataKind = "uuid" | "timestamp_millis" | "text_map";

/** A date and a time of day in no zone, counted as if it were UTC. Only a table's columns have it. */
type TableKind = "local_timestamp";

export type ColumnType =
  | { kind: ScalarKind | MetadataKind | TableKind }
  | { kind: "list"; item: ColumnType; itemsRequired?: true }
  /** A struct that `wraps` a type has one column, of that type, and is no object in the record. */
  | { kind: "struct"; columns: readonly Column[]; wraps?: ColumnType };

export interface Column {
  /** The key in a record. */
  field: string;
  /** The name in Avro and Parquet. */
  name: string;
  type: ColumnType;
  /** Never null. No data column is. */
  required?: true;
}

/** By dotted name. A list's item is its `element`, and a map has a `key` and a `value`. */
export type FieldIds = ReadonlyMap<string, number>;

/** The type of the value as the record has it. */
export function sourceType(type: ColumnType): ColumnType {
  return (type.kind === "struct" && type.wraps) || type;
}
