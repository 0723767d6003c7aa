// Builds one stream's view. Every format is first read as JSON, so one projection types them all,
// and a column that older files lack, or hold as another type, is no error.
import {
  ADDITIONAL_PROPERTIES,
  DATA_COLUMN,
  DELETED_AT,
  dataColumns,
  replacingMark,
} from "@gapless/formats/columns";
import type { Dialect, FileSet, ViewSchema } from "./dialect.ts";
import { Projection } from "./projection.ts";

export const SYNCED_AT = "_gapless_synced_at";

export function viewOf(dialect: Dialect, schema: ViewSchema, fileSets: FileSet[]): string {
  const { stream } = schema;
  const mayBeSafe = schema.bigquery_safe !== undefined;
  const projection = new Projection(dialect, dataColumns(stream.json_schema), mayBeSafe);
  const { columns } = projection;
  const names = columns.map(({ name }) => dialect.name(name));
  const nameOf = (field: string): string | undefined =>
    names[columns.findIndex((column) => column.field === field)];
  const keyPaths = stream.source_defined_primary_key.filter((path) => path.length > 0);
  const key = keyPaths.map(
    (path, index) => (projection.holdsKey(path) && nameOf(path[0] ?? "")) || `_gapless_key_${index}`,
  );
  // Without declared fields, a record is shown as JSON.
  const undeclared = columns.length === 0 ? [DATA_COLUMN] : [];
  const reads = fileSets.map((files) => ({ format: files.format, ...dialect.read(files) }));
  const sources =
    reads.length > 0 ? reads : [{ format: "jsonl", setup: [], queries: [dialect.noLines] } as const];

  const versions = sources.map(({ format, queries }) => {
    const typed = columns.map((column, index) => `${projection.valueOf(column, format)} AS ${names[index]}`);
    const further = [
      ...undeclared.map((name) => `${projection.wholeRecord()} AS ${name}`),
      ...keyPaths.flatMap((path, index) =>
        projection.holdsKey(path) ? [] : `${projection.textAt(path, format)} AS ${key[index]}`,
      ),
    ];
    const toTime =
      format === "jsonl" || format === "csv" ? dialect.fromMilliseconds : dialect.timestampColumn;
    const times = ["_airbyte_emitted_at", "_airbyte_extracted_at"].map((name) =>
      toTime(dialect.member("line", name)),
    );
    const syncedAt = `coalesce(${times.join(", ")})`;
    const nested = dialect.unwrapped(dialect.member("line", DATA_COLUMN));
    const leftovers = dialect.unwrapped(dialect.member("line", ADDITIONAL_PROPERTIES));
    // Under `bigquery_safe`, a flattened line of JSONL has the cells of CSV, and its leftovers are text.
    const hasCells = dialect.isText(dialect.member("line", ADDITIONAL_PROPERTIES));
    const isWhole = format === "jsonl" && mayBeSafe ? `NOT ${hasCells}` : `${nested} IS NOT NULL`;
    return [
      `  SELECT\n    ${[...typed, ...further, `_source.synced_at AS ${SYNCED_AT}`, "_source.row_order AS _gapless_row"].join(",\n    ")}`,
      "  FROM (",
      `    SELECT coalesce(${nested}, line) AS record, ${isWhole} AS is_whole, ${leftovers} AS leftovers,`,
      `      ${syncedAt} AS synced_at, ${dialect.rowOrder} AS row_order`,
      `    FROM (${queries.join("\n      UNION ALL ")}) AS _lines`,
      "  ) AS _source",
    ].join("\n");
  });

  const deletedAt = nameOf(DELETED_AT);
  const marked = replacingMark(columns);
  const [replaces, group] = marked ? [nameOf(marked.mark), nameOf(marked.group)] : [];
  const replacedAt = `max(CASE WHEN ${replaces} THEN ${SYNCED_AT} END) OVER (PARTITION BY ${group})`;
  const order = [`${SYNCED_AT} DESC`, "_gapless_row DESC", ...(deletedAt ? [`${deletedAt} IS NULL`] : [])];
  const isLatest = `row_number() OVER (PARTITION BY ${key.join(", ")} ORDER BY ${order.join(", ")}) = 1`;
  // Records that lack their key are not versions of one another.
  const lacksKey = key.map((part) => `${part} IS NULL`).join(" AND ");
  const conditions = [
    ...(key.length > 0 ? [`(${isLatest} OR ${lacksKey})`] : []),
    ...(deletedAt ? [`${deletedAt} IS NULL`] : []),
    ...(key.length > 0 && group && replaces ? [`coalesce(${SYNCED_AT} >= ${replacedAt}, TRUE)`] : []),
  ];
  const view = [
    `CREATE OR REPLACE VIEW ${dialect.relation(schema.view)} AS`,
    `WITH _versions AS (\n${versions.join("\n  UNION ALL\n")}\n)`,
    `SELECT ${[...names.filter((name) => name !== deletedAt && name !== replaces), ...undeclared, SYNCED_AT].join(", ")}`,
    "FROM _versions",
    ...(conditions.length > 0 ? [`${key.length > 0 ? "QUALIFY" : "WHERE"} ${conditions.join(" AND ")}`] : []),
  ];
  return [...sources.flatMap(({ setup }) => setup), `${view.join("\n")};`].join("\n\n");
}
