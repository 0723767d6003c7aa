import type { Column, ColumnType } from "./column.ts";

export type MetadataColumns = "classic" | "v2" | "table";

function required(name: string, type: ColumnType): Column {
  return { field: name, name, type, required: true };
}

function optional(name: string, type: ColumnType): Column {
  return { field: name, name, type };
}

function changeOf(member: typeof required): ColumnType {
  return {
    kind: "struct",
    columns: ["field", "change", "reason"].map((name) => member(name, { kind: "string" })),
  };
}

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
        required("changes", { kind: "list", item: changeOf(required), itemsRequired: true }),
      ],
    }),
    required("_airbyte_generation_id", { kind: "integer" }),
  ],
  // As Airbyte's Iceberg tables have them.
  table: [
    optional("_airbyte_raw_id", { kind: "string" }),
    optional("_airbyte_extracted_at", { kind: "integer" }),
    optional("_airbyte_meta", {
      kind: "struct",
      columns: [
        optional("sync_id", { kind: "integer" }),
        optional("changes", { kind: "list", item: changeOf(optional) }),
      ],
    }),
    optional("_airbyte_generation_id", { kind: "integer" }),
  ],
};

/** How many metadata columns a file has, told by the name of its first. */
export function metadataColumnCount(firstName: unknown): number {
  const { classic, v2 } = METADATA_COLUMNS;
  return (firstName === classic[0]?.name ? classic : v2).length;
}

/** The columns in which a row may have the time of its sync. */
export const TIME_COLUMNS: readonly string[] = ["_airbyte_emitted_at", "_airbyte_extracted_at"];

/** Holds the whole record in JSONL and CSV without flattening. */
export const DATA_COLUMN = "_airbyte_data";

/** The last column: JSON text by dotted path, for whatever no other column could hold exactly. */
export const ADDITIONAL_PROPERTIES = "_airbyte_additional_properties";

/** A record that has this field set is a deletion. */
export const DELETED_AT = "_ab_cdc_deleted_at";

/**
 * A record with `_gapless_replaces_x` set replaces all earlier ones with the same `x`, as a Notion page's blocks do.
 * Gives both fields' names, for a stream that has such a mark.
 */
export function replacingMark(
  columns: readonly Pick<Column, "field">[],
): { mark: string; group: string } | undefined {
  const [mark, group] = columns.map(({ field }) => /^_gapless_replaces_(.+)/.exec(field)).find(Boolean) ?? [];
  return mark && group ? { mark, group } : undefined;
}

/** All sets are reserved, so that a data column's name does not depend on which is chosen. */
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
