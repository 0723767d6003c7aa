import { bigqueryColumns, dataColumns } from "@gapless/formats/columns";
import type { Dialect, FileSet } from "./dialect.ts";

const TYPES: Record<string, string> = {
  boolean: "BOOLEAN",
  integer: "BIGINT",
  number: "DOUBLE",
  date: "DATE",
  time: "TIME",
  timestamp: "TIMESTAMPTZ",
};
// The destination's own limit on a record.
const LONGEST_LINE_BYTES = 2 ** 27;

const name = (identifier: string): string => `"${identifier.replaceAll('"', '""')}"`;
const text = (value: string): string => `'${value.replaceAll("'", "''")}'`;
const literally = (path: string): string => path.replace(/[*?[]/g, "[$&]");
const lines = (reader: string): string => `SELECT to_json(_line) AS line FROM ${reader} AS _line`;

export const duckdb: Dialect = {
  hasBigqueryLimits: false,
  name,
  relation: name,
  read(files) {
    const all = text(`${literally(files.folder)}*${files.ending}`);
    const csv = `header = true, all_varchar = true, delim = ',', quote = '"', escape = '"', allow_quoted_nulls = false, max_line_size = ${LONGEST_LINE_BYTES}`;
    const queries = {
      jsonl: [
        `SELECT json AS line FROM read_ndjson_objects(${all}, hive_partitioning = false, maximum_object_size = ${LONGEST_LINE_BYTES})`,
      ],
      csv: [lines(`read_csv(${all}, union_by_name = true, hive_partitioning = false, ${csv})`)],
      parquet: hasTwoShapes(files)
        ? queriesByEra(files, all, (paths) => `read_parquet(${paths}, hive_partitioning = false)`)
        : [lines(`read_parquet(${all}, union_by_name = true, hive_partitioning = false)`)],
      avro: queriesByEra(files, all, (paths) => `read_avro(${paths})`),
    };
    return { setup: [], queries: queries[files.format] };
  },
  readTable(table, location, { config: { catalog_type: chosen }, service }) {
    if (!service) return { setup: [], relation: `iceberg_scan(${text(location)})` };
    const note = service.signIn
      ? "-- Create a secret of the type iceberg first, with which DuckDB signs in to the catalog.\n"
      : "";
    const options = [
      "TYPE iceberg",
      `ENDPOINT ${text(service.uri)}`,
      ...(service.signIn ? [] : ["AUTHORIZATION_TYPE 'none'"]),
    ];
    const catalog = name(`_${chosen.catalog_type.toLowerCase()}_catalog`);
    return {
      setup: [
        `${note}ATTACH IF NOT EXISTS ${text(service.warehouses[0] ?? "")} AS ${catalog} (${options.join(", ")});`,
      ],
      relation: [catalog, name(table.namespace), name(table.name)].join("."),
    };
  },
  toJson: (value) => `to_json(${value})`,
  lookUp: (map, key) => `${map}[${text(key)}]`,
  noLines: "SELECT NULL::JSON AS line WHERE false",
  rowOrder: "row_number() OVER ()",
  member: (json, field) => `(${json} -> ${text(`/${field.replaceAll("~", "~0").replaceAll("/", "~1")}`)})`,
  unwrapped: (json) => `TRY_CAST(${json} ->> '$' AS JSON)`,
  isText: (json) => `coalesce(json_type(${json}) = 'VARCHAR', false)`,
  scalar(json, kind) {
    if (kind === "json") return `nullif(${json}, 'null')`;
    return kind in TYPES ? `TRY_CAST(${json} ->> '$' AS ${TYPES[kind]})` : `(${json} ->> '$')`;
  },
  list: (json, variable, item) => `list_transform(TRY_CAST(${json} AS JSON[]), lambda ${variable}: ${item})`,
  struct: (json, fields) =>
    `CASE WHEN json_type(${json}) = 'OBJECT' THEN {${fields.map(([field, value]) => `${text(field)}: ${value}`).join(", ")}} END`,
  timestampColumn: (json) =>
    `TRY_CAST(regexp_replace(${json} ->> '$', ' [0-9:.]+$', '\\0+00') AS TIMESTAMPTZ)`,
  fromMilliseconds: (json) => `timezone('UTC', epoch_ms(TRY_CAST(${json} ->> '$' AS BIGINT)))`,
};

/** Whether `bigquery_safe` has given a column a type that cannot be united with its usual one. */
function hasTwoShapes({ schema }: FileSet): boolean {
  if (schema.bigquery_safe === undefined) return false;
  const { refusals } = bigqueryColumns(dataColumns(schema.stream.json_schema));
  return [...refusals.values()].some((cause) => cause !== "name");
}

/** A query for each schema that the files have had. Avro always needs that: it is read with the first file's. */
function queriesByEra(
  { schema, folder, names }: FileSet,
  all: string,
  reader: (paths: string) => string,
): string[] {
  const boundaries = schema.changed_at.map(
    (time) => `${new Date(time).toISOString().slice(0, 10).replaceAll("-", "_")}_${time}`,
  );
  const eras = [...Map.groupBy(names, (file) => boundaries.filter((start) => start <= file).length).values()];
  if (eras.length < 2) return [lines(reader(all))];
  const hasOwnFilename = dataColumns(schema.stream.json_schema).some((column) =>
    /^filename$/i.test(column.name),
  );
  return eras.map((era, index) => {
    const paths = era.map((file) => text(literally(folder + file)));
    if (index < eras.length - 1 || hasOwnFilename) return lines(reader(`[${paths.join(", ")}]`));
    // The newest schema also takes the files of later syncs. Only a filter on `filename` keeps older ones unopened.
    return `${lines(reader(`[${paths[0]}, ${all}], filename = true`))} WHERE filename >= ${text(folder + era[0])}`;
  });
}
