import type { SchemaElement } from "hyparquet-writer";
import type { Column, ColumnType, FieldIds } from "../column.ts";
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
  local_timestamp: {
    type: "INT64",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MICROS" },
  },
  timestamp_millis: timestamp("MILLIS"),
};

function elements(
  { name, type, required }: Omit<Column, "field">,
  prefix: string,
  ids: FieldIds | undefined,
): SchemaElement[] {
  const field_id = ids?.get(prefix + name);
  const own = { name, repetition_type: required ? "REQUIRED" : "OPTIONAL", field_id } as const;
  const inner = (column: Omit<Column, "field">): SchemaElement[] =>
    elements(column, `${prefix}${name}.`, ids);
  switch (type.kind) {
    case "struct":
      return [{ ...own, num_children: type.columns.length }, ...type.columns.flatMap(inner)];
    case "list":
      return [
        { ...own, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        ...inner({ name: "element", type: type.item, required: type.itemsRequired }),
      ];
    case "text_map":
      return [
        { ...own, num_children: 1, converted_type: "MAP", logical_type: { type: "MAP" } },
        { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
        ...inner({ name: "key", type: { kind: "string" }, required: true }),
        ...inner({ name: "value", type: { kind: "string" } }),
      ];
    default:
      return [{ ...own, ...LEAVES[type.kind] }];
  }
}

export function parquetSchema(columns: readonly Column[], ids?: FieldIds): SchemaElement[] {
  return [
    { name: "schema", num_children: columns.length },
    ...columns.flatMap((column) => elements(column, "", ids)),
  ];
}
