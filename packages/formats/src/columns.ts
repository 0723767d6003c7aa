// The column model that every encoder shares. This entry loads no encoder and no native module.
export type { Column, ColumnType, ScalarKind } from "./column.ts";
export { csvHeaders, dataColumns } from "./column-model.ts";
export type { MetadataColumns } from "./metadata-columns.ts";
export { ADDITIONAL_PROPERTIES, DATA_COLUMN, METADATA_COLUMNS } from "./metadata-columns.ts";
export { safeName } from "./names.ts";
