import type { Column, ColumnType } from "./column.ts";

export type MetadataColumns = "classic" | "v2";

function required(name: string, type: ColumnType): Column {
  return { field: name, name, type, required: true };
}

const CHANGE: ColumnType = {
  kind: "struct",
  columns: ["field", "change", "reason"].map((name) => required(name, { kind: "string" })),
};

/** The columns that come first in every file. */
export const METADATA_COLUMNS: Record<MetadataColumns, readonly Column[]> = {
  classic: [
    required("_airbyte_ab_id", { kind: "uuid" }),
    required("_airbyte_emitted_at", { kind: "timestamp_millis" }),
  ],
  v2: [
    required("_airbyte_raw_id", { kind: "uuid" }),
    required("_airbyte_extracted_at", { kind: "timestamp_millis" }),
    required("_airbyte_meta", {
      kind: "struct",
      columns: [
        required("sync_id", { kind: "integer" }),
        required("changes", { kind: "list", item: CHANGE, itemsRequired: true }),
      ],
    }),
    required("_airbyte_generation_id", { kind: "integer" }),
  ],
};

/** Holds the whole record in JSONL and CSV without flattening. */
export const DATA_COLUMN = "_airbyte_data";

/** The last column: JSON text by dotted path, for whatever no other column could hold exactly. */
export const ADDITIONAL_PROPERTIES = "_airbyte_additional_properties";

/** Both sets are reserved, so that a data column's name does not depend on which is chosen. */
export const RESERVED_NAMES: readonly string[] = [
  ...Object.values(METADATA_COLUMNS).flatMap((columns) => columns.map(({ name }) => name)),
  ADDITIONAL_PROPERTIES,
];

/** Every column of an Avro or Parquet file. */
export function typedColumns(metadata: MetadataColumns, data: readonly Column[]): Column[] {
  const additional: Column = {
    field: ADDITIONAL_PROPERTIES,
    name: ADDITIONAL_PROPERTIES,
    type: { kind: "text_map" },
  };
  return [...METADATA_COLUMNS[metadata], ...data, additional];
}
