import { dataColumns } from "@gapless/formats/columns";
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

export const duckdb: Dialect = {
  allowsAnyName: true,
  name,
  relation: name,
  read(files) {
    const all = text(`${literally(files.folder)}*${files.ending}`);
    const lines = (reader: string): string => `SELECT to_json(_line) AS line FROM ${reader} AS _line`;
    const csv = `header = true, all_varchar = true, delim = ',', quote = '"', escape = '"', allow_quoted_nulls = false, max_line_size = ${LONGEST_LINE_BYTES}`;
    const queries = {
      jsonl: [
        `SELECT json AS line FROM read_ndjson_objects(${all}, hive_partitioning = false, maximum_object_size = ${LONGEST_LINE_BYTES})`,
      ],
      csv: [lines(`read_csv(${all}, union_by_name = true, hive_partitioning = false, ${csv})`)],
      parquet: [lines(`read_parquet(${all}, union_by_name = true, hive_partitioning = false)`)],
      avro: avroQueries(files, all),
    };
    return { setup: [], queries: queries[files.format] };
  },
  noLines: "SELECT NULL::JSON AS line WHERE false",
  rowOrder: "row_number() OVER ()",
  member: (json, field) => `(${json} -> ${text(`/${field.replaceAll("~", "~0").replaceAll("/", "~1")}`)})`,
  unwrapped: (json) => `TRY_CAST(${json} ->> '$' AS JSON)`,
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

/** DuckDB reads every Avro file with the schema of the first, so each schema gets a query of its own. */
function avroQueries({ schema, folder, names }: FileSet, all: string): string[] {
  const boundaries = schema.changed_at.map(
    (time) => `${new Date(time).toISOString().slice(0, 10).replaceAll("-", "_")}_${time}`,
  );
  const eras = [...Map.groupBy(names, (file) => boundaries.filter((start) => start <= file).length).values()];
  const lines = (files: string): string => `SELECT to_json(_line) AS line FROM read_avro(${files}) AS _line`;
  if (eras.length < 2) return [lines(all)];
  const hasOwnFilename = dataColumns(schema.stream.json_schema).some((column) =>
    /^filename$/i.test(column.name),
  );
  return eras.map((era, index) => {
    const paths = era.map((file) => text(literally(folder + file)));
    if (index < eras.length - 1 || hasOwnFilename) return lines(`[${paths.join(", ")}]`);
    // The newest schema also takes the files of later syncs. Only a filter on `filename` keeps older ones unopened.
    return `${lines(`[${paths[0]}, ${all}], filename = true`)} WHERE filename >= ${text(folder + era[0])}`;
  });
}
