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
  timestampColumn: (json) => `timezone('UTC', TRY_CAST(${json} ->> '$' AS TIMESTAMP))`,
  fromMilliseconds: (json) => `timezone('UTC', epoch_ms(TRY_CAST(${json} ->> '$' AS BIGINT)))`,
};

/**
 * DuckDB reads every Avro file with the schema of the first. So each schema gets a query of its own,
 * which names one of its files first and passes over the others' by name.
 */
function avroQueries({ schema, folder, names }: FileSet, all: string): string[] {
  const boundaries = schema.changed_at.map(
    (time) => `${new Date(time).toISOString().slice(0, 10).replaceAll("-", "_")}_${time}`,
  );
  const firsts = [
    ...Map.groupBy(names, (file) => boundaries.filter((start) => start <= file).length).values(),
  ].map(([first = ""]) => folder + first);
  if (firsts.length < 2) return [`SELECT to_json(_line) AS line FROM read_avro(${all}) AS _line`];
  return firsts.map((first, index) => {
    const next = firsts[index + 1];
    const reader = `read_avro([${text(literally(first))}, ${all}], filename = '_gapless_file')`;
    const until = next ? ` AND _gapless_file < ${text(next)}` : "";
    return `SELECT to_json(_line) AS line FROM ${reader} AS _line WHERE _gapless_file >= ${text(first)}${until}`;
  });
}
