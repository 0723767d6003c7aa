import type { SchemaElement } from "hyparquet-writer";
import type { Column, ColumnType } from "../column.ts";
import type { PhysicalType } from "./leaf.ts";

type Leaf = Omit<SchemaElement, "name"> & { type: PhysicalType };

const TEXT: Leaf = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };

function timestamp(unit: "MILLIS" | "MICROS"): Leaf {
  return {
    type: "INT64",
    converted_type: `TIMESTAMP_${unit}`,
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit },
  };
}

export const LEAVES: Record<Exclude<ColumnType["kind"], "list" | "struct" | "text_map">, Leaf> = {
  string: TEXT,
  json: TEXT,
  uuid: TEXT,
  boolean: { type: "BOOLEAN" },
  integer: { type: "INT64" },
  number: { type: "DOUBLE" },
  date: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
  time: { type: "INT64", logical_type: { type: "TIME", isAdjustedToUTC: false, unit: "MICROS" } },
  timestamp: timestamp("MICROS"),
  timestamp_millis: timestamp("MILLIS"),
};

function elements(name: string, type: ColumnType, required?: boolean): SchemaElement[] {
  const own = { name, repetition_type: required ? "REQUIRED" : "OPTIONAL" } as const;
  switch (type.kind) {
    case "struct":
      return [{ ...own, num_children: type.columns.length }, ...children(type.columns)];
    case "list":
      return [
        { ...own, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        ...elements("element", type.item, type.itemsRequired),
      ];
    case "text_map":
      return [
        { ...own, num_children: 1, converted_type: "MAP", logical_type: { type: "MAP" } },
        { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
        { ...TEXT, name: "key", repetition_type: "REQUIRED" },
        { ...TEXT, name: "value", repetition_type: "OPTIONAL" },
      ];
    default:
      return [{ ...own, ...LEAVES[type.kind] }];
  }
}

function children(columns: readonly Column[]): SchemaElement[] {
  return columns.flatMap(({ name, type, required }) => elements(name, type, required));
}

export function parquetSchema(columns: readonly Column[]): SchemaElement[] {
  return [{ name: "schema", num_children: columns.length }, ...children(columns)];
}
