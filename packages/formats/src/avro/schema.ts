import type { Column, ColumnType } from "../column.ts";
import { safeName } from "../names.ts";
import { type Cell, Row } from "../typed/cells.ts";

const PRIMITIVES = new Set(["null", "boolean", "int", "long", "float", "double", "bytes", "string"]);
export const SIMPLE_TYPES: Record<Exclude<ColumnType["kind"], "list" | "struct">, unknown> = {
  string: "string",
  json: "string",
  boolean: "boolean",
  integer: "long",
  number: "double",
  date: { type: "int", logicalType: "date" },
  time: { type: "long", logicalType: "time-micros" },
  timestamp: { type: "long", logicalType: "timestamp-micros" },
  local_timestamp: { type: "long", logicalType: "local-timestamp-micros" },
  timestamp_millis: { type: "long", logicalType: "timestamp-millis" },
  uuid: { type: "string", logicalType: "uuid" },
  text_map: { type: "map", values: "string" },
};

/** Starts the `doc` of a field that is not named as it is in a record. */
export const ORIGINAL_NAME = "_airbyte_original_name:";

function originalName(original: string, name: string): { doc?: string } {
  return original === name ? {} : { doc: ORIGINAL_NAME + original.toWellFormed() };
}

/** A record's namespace is the path that leads to it, so no two records share a full name. */
function recordSchema(name: string, parents: readonly string[], columns: readonly Column[]): object {
  const recordName = PRIMITIVES.has(name) ? `${name}_` : name;
  const path = [...parents, name];
  return {
    type: "record",
    name: recordName,
    ...(parents.length > 0 ? { namespace: parents.join(".") } : {}),
    fields: columns.map((column) => {
      // `long` and `long_` may be neighbours, and both records are called `long_`.
      const type = typeSchema(column.type, column.name, PRIMITIVES.has(column.name) ? [...path, "_"] : path);
      return {
        name: column.name,
        ...originalName(column.field, column.name),
        ...(column.required ? { type } : { type: ["null", type], default: null }),
      };
    }),
  };
}

function typeSchema(type: ColumnType, name: string, parents: readonly string[]): unknown {
  if (type.kind === "struct") return recordSchema(name, parents, type.columns);
  if (type.kind !== "list") return SIMPLE_TYPES[type.kind];
  const item = typeSchema(type.item, name, parents);
  return { type: "array", items: type.itemsRequired ? item : ["null", item] };
}

/** The schema in a file's header. */
export function avroSchema(stream: string, columns: readonly Column[]): object {
  const name = safeName(stream);
  return { ...recordSchema(name, [], columns), ...originalName(stream, name) };
}

/** Rows are written by position, so the encoder needs no real names, and it breaks on `__proto__`. */
export function numbered(columns: readonly Column[]): Column[] {
  const within = (type: ColumnType): ColumnType => {
    if (type.kind === "list") return { ...type, item: within(type.item) };
    return type.kind === "struct" ? { ...type, columns: numbered(type.columns) } : type;
  };
  return columns.map((column, index) => ({ ...column, name: cellName(index), type: within(column.type) }));
}

/** The library asks a row for its cells by name. */
function cellName(index: number): string {
  const name = `c${index}`;
  if (!(name in Row.prototype)) {
    Object.defineProperty(Row.prototype, name, {
      get(this: Row): Cell | undefined {
        return this.cells[index];
      },
    });
  }
  return name;
}
