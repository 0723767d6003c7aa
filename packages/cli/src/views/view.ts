// Builds one stream's view. Every format is first read as JSON, so one projection types them all,
// and a column that older files lack, or hold as another type, is no error.
import {
  ADDITIONAL_PROPERTIES,
  type Column,
  type ColumnType,
  csvHeaders,
  DATA_COLUMN,
  dataColumns,
} from "@gapless/formats/columns";
import type { StreamSchema } from "../archive.ts";
import type { Dialect, FileSet } from "./dialect.ts";

const DELETED_AT = "_ab_cdc_deleted_at";
/** A record with `_gapless_replaces_x` set replaces all earlier ones with the same `x`, as a Notion page's blocks do. */
const REPLACES = /^_gapless_replaces_(.+)/;
const SYNCED_AT = "_gapless_synced_at";

export function viewOf(dialect: Dialect, { stream }: StreamSchema, fileSets: FileSet[]): string {
  const columns = dataColumns(stream.json_schema);
  const names = viewNames(dialect, columns);
  const nameOf = (field: string): string | undefined =>
    names[columns.findIndex((column) => column.field === field)];
  const reads = fileSets.map((files) => ({ format: files.format, ...dialect.read(files) }));
  const sources =
    reads.length > 0 ? reads : [{ format: "jsonl", setup: [], queries: [dialect.noLines] } as const];

  const versions = sources.map(({ format, queries }) => {
    const typed = columns.map(
      (column, index) => `${typedColumn(dialect, format, columns, column)} AS ${names[index]}`,
    );
    const toTime =
      format === "jsonl" || format === "csv" ? dialect.fromMilliseconds : dialect.timestampColumn;
    const times = ["_airbyte_emitted_at", "_airbyte_extracted_at"].map((name) =>
      toTime(dialect.member("line", name)),
    );
    const syncedAt = `coalesce(${times.join(", ")})`;
    const nested = dialect.unwrapped(dialect.member("line", DATA_COLUMN));
    const leftovers = dialect.unwrapped(dialect.member("line", ADDITIONAL_PROPERTIES));
    return [
      `  SELECT\n    ${[...typed, `_source.synced_at AS ${SYNCED_AT}`, "_source.row_order AS _gapless_row"].join(",\n    ")}`,
      "  FROM (",
      `    SELECT coalesce(${nested}, line) AS record, ${nested} IS NOT NULL AS is_whole, ${leftovers} AS leftovers,`,
      `      ${syncedAt} AS synced_at, ${dialect.rowOrder} AS row_order`,
      `    FROM (${queries.join("\n      UNION ALL ")}) AS _lines`,
      "  ) AS _source",
    ].join("\n");
  });

  const key = stream.source_defined_primary_key.flatMap(([field = ""]) => nameOf(field) ?? []);
  const deletedAt = nameOf(DELETED_AT);
  const flag = columns.find(({ field }) => REPLACES.test(field))?.field ?? "";
  const [replaces, group] = [nameOf(flag), nameOf(flag.replace(REPLACES, "$1"))];
  const replacedAt = `max(CASE WHEN ${replaces} THEN ${SYNCED_AT} END) OVER (PARTITION BY ${group})`;
  const order = [`${SYNCED_AT} DESC`, "_gapless_row DESC", ...(deletedAt ? [`${deletedAt} IS NULL`] : [])];
  const conditions = [
    ...(key.length > 0
      ? [`row_number() OVER (PARTITION BY ${key.join(", ")} ORDER BY ${order.join(", ")}) = 1`]
      : []),
    ...(deletedAt ? [`${deletedAt} IS NULL`] : []),
    ...(key.length > 0 && group && replaces ? [`coalesce(${SYNCED_AT} >= ${replacedAt}, TRUE)`] : []),
  ];
  const view = [
    `CREATE OR REPLACE VIEW ${dialect.relation(stream.name)} AS`,
    `WITH _versions AS (\n${versions.join("\n  UNION ALL\n")}\n)`,
    `SELECT ${[...names.filter((name) => name !== deletedAt && name !== replaces), SYNCED_AT].join(", ")}`,
    "FROM _versions",
    ...(conditions.length > 0 ? [`${key.length > 0 ? "QUALIFY" : "WHERE"} ${conditions.join(" AND ")}`] : []),
  ];
  return [...sources.flatMap(({ setup }) => setup), `${view.join("\n")};`].join("\n\n");
}

/** A column keeps its field's name where the engine allows that, and otherwise has its name in Avro and Parquet. */
function viewNames(dialect: Dialect, columns: readonly Column[]): string[] {
  const headers = csvHeaders(columns);
  return columns.map((column, index) =>
    dialect.name(dialect.allowsAnyName ? (headers[index] ?? "") : column.name),
  );
}

function typedColumn(dialect: Dialect, format: string, columns: readonly Column[], column: Column): string {
  const { field, type } = column;
  const isTyped = format === "avro" || format === "parquet";
  const header = csvHeaders(columns)[columns.indexOf(column)] ?? field;
  const cell = dialect.member("_source.record", isTyped ? column.name : format === "csv" ? header : field);
  if (format === "jsonl") return typedValue(dialect, cell, type, false, 0);

  // A field that an older schema did not declare, or declared as another type, is among the leftovers.
  const leftover = dialect.unwrapped(dialect.member("_source.leftovers", field.replace(/[.\\]/g, "\\$&")));
  const fromLeftovers = typedValue(dialect, leftover, type, false, 0);
  if (isTyped) return `coalesce(${typedValue(dialect, cell, type, true, 0)}, ${fromLeftovers})`;
  const isNested = type.kind === "json" || type.kind === "list" || type.kind === "struct";
  const whole = dialect.member("_source.record", field);
  const value = `CASE WHEN _source.is_whole THEN ${whole} ELSE ${isNested ? dialect.unwrapped(cell) : cell} END`;
  return `coalesce(${typedValue(dialect, `(${value})`, type, false, 0)}, ${fromLeftovers})`;
}

/** Avro and Parquet have names of their own, and hold free-form values as JSON text. */
function typedValue(
  dialect: Dialect,
  json: string,
  type: ColumnType,
  isTyped: boolean,
  depth: number,
): string {
  if (type.kind === "list") {
    const variable = `_item${depth}`;
    return dialect.list(json, variable, typedValue(dialect, variable, type.item, isTyped, depth + 1));
  }
  if (type.kind !== "struct") {
    if (isTyped && type.kind === "timestamp") return dialect.timestampColumn(json);
    return dialect.scalar(isTyped && type.kind === "json" ? dialect.unwrapped(json) : json, type.kind);
  }
  const headers = csvHeaders(type.columns);
  const fields = type.columns.map((column, index): [string, string] => [
    dialect.allowsAnyName ? (headers[index] ?? "") : column.name,
    typedValue(
      dialect,
      dialect.member(json, isTyped ? column.name : column.field),
      column.type,
      isTyped,
      depth,
    ),
  ]);
  return dialect.struct(json, fields);
}
