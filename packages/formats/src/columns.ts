// The column model that every encoder shares. This entry loads no encoder and no native module.
export { bigqueryColumns, flatBigqueryColumns, INNER_LIST } from "./bigquery/columns.ts";
export { type Column, type ColumnType, type FieldIds, type ScalarKind, sourceType } from "./column.ts";
export { csvHeaders, dataColumns, tableColumns } from "./column-model.ts";
export { startsLikeFormula } from "./formulas.ts";
export { pathStep } from "./leftovers.ts";
export type { MetadataColumns } from "./metadata-columns.ts";
export {
  ADDITIONAL_PROPERTIES,
  DATA_COLUMN,
  DELETED_AT,
  METADATA_COLUMNS,
  RESERVED_NAMES,
  replacingMark,
  TIME_COLUMNS,
  typedColumns,
} from "./metadata-columns.ts";
export { distinctNames, safeName } from "./names.ts";
