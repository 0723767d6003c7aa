// Queries that read files as they are. They name patterns, since syncs add files and compaction merges them.
import { bigqueryColumns, dataColumns } from "@gapless/formats/columns";
import type { Era, FileSet } from "../dialect.ts";
import { text } from "./syntax.ts";

// The destination's own limit on a record.
const LONGEST_LINE_BYTES = 2 ** 27;

/** Every scan has this column, which rises from row to row. */
export const ORDER = "_gapless_row";
const PATH = "_gapless_path";
const NUMBERED = `row_number() OVER () AS ${ORDER}`;

const literally = (path: string): string => path.replace(/[*?[]/g, "[$&]");
const allOf = ({ folder, ending }: FileSet, start = ""): string =>
  text(`${literally(folder + start)}*${ending}`);

/** Gives the JSON column `json`. */
export function lineScan(files: FileSet): string {
  const options = `hive_partitioning = false, maximum_object_size = ${LONGEST_LINE_BYTES}`;
  if (!files.awaited) return `SELECT json, ${NUMBERED} FROM read_ndjson_objects(${allOf(files)}, ${options})`;
  // DuckDB refuses a pattern that matches nothing, and does not open the files that a filter on their names rules out.
  const pattern = text(literally(files.awaited.root) + files.awaited.pattern);
  return `SELECT json, ${NUMBERED} FROM read_ndjson_objects(${pattern}, ${options}, filename = true) WHERE regexp_replace(filename, '[^/]*$', '') = ${text(files.folder)}`;
}

export function csvScan(files: FileSet): string {
  const csv = `header = true, all_varchar = true, delim = ',', quote = '"', escape = '"', allow_quoted_nulls = false, max_line_size = ${LONGEST_LINE_BYTES}`;
  return `SELECT *, ${NUMBERED} FROM read_csv(${allOf(files)}, union_by_name = true, hive_partitioning = false, ${csv})`;
}

export interface TypedScan {
  query: string;
  /** Some of its files have the stream's current schema. */
  isCurrent: boolean;
}

/** One for all files, or else one for each schema that they have had: Avro is read with its first file's. */
export function typedScans(files: FileSet): TypedScan[] {
  const { format, eras } = files;
  if (format === "parquet" && (eras.length < 2 || !hasTwoShapes(files)))
    return [{ query: unitedParquet(files), isCurrent: eras.some(({ isCurrent }) => isCurrent) }];
  return eras.map((era, index) => {
    const read = eras.length < 2 ? `FROM read_avro(${allOf(files)})` : eraRead(files, era, eras[index + 1]);
    return { query: `SELECT *, ${NUMBERED} FROM (${read})`, isCurrent: era.isCurrent };
  });
}

function unitedParquet(files: FileSet): string {
  const current = dataColumns(files.schema.stream.json_schema).map(({ name }) => name);
  const columns = [...current, ...files.eras.flatMap((era) => era.columns)];
  const hidesPosition = columns.some((name) => /^file_(index|row_number)$/i.test(name));
  // Unlike a running count, a row's position in the files lets DuckDB read on all cores.
  const order = hidesPosition ? NUMBERED : `(file_index::BIGINT << 32) + file_row_number AS ${ORDER}`;
  return `SELECT *, ${order} FROM read_parquet(${allOf(files)}, union_by_name = true, hive_partitioning = false)`;
}

/**
 * Reads up to the next era, or on through the files of later syncs. The second read takes only its schema from
 * the first sync's files, and a filter on the path keeps those of other eras unopened.
 */
function eraRead(files: FileSet, { start, columns }: Era, next: Era | undefined): string {
  const { format, folder } = files;
  const [first, all] = [allOf(files, start), allOf(files)];
  const isLater = (path: string): string =>
    `${path} > ${text(`${folder}${start}~`)}${next ? ` AND ${path} < ${text(folder + next.start)}` : ""}`;
  const options = format === "parquet" ? ", hive_partitioning = false" : "";
  const later = (path: string, option: string): string =>
    `SELECT * EXCLUDE (${path}) FROM read_${format}([${first}, ${all}]${options}, filename = ${option}) WHERE ${isLater(path)}`;
  const opening = `FROM read_${format}(${first}${options}) UNION ALL`;
  if (!columns.includes("filename")) return `${opening} ${later("filename", "true")}`;
  // DuckDB skips files only by a filter on `filename`, for which it then takes the path even where that
  // is a column of the data. For such a column's own values, this one is always true.
  const skips = `CASE WHEN starts_with(filename::VARCHAR, ${text(folder)}) THEN ${isLater("filename::VARCHAR")} ELSE true END`;
  return `${opening} ${later(PATH, text(PATH))} AND ${skips}`;
}

/** Whether `bigquery_safe` has given a column a type that cannot be united with its usual one. */
function hasTwoShapes({ schema }: FileSet): boolean {
  if (schema.bigquery_safe === undefined) return false;
  const { refusals } = bigqueryColumns(dataColumns(schema.stream.json_schema));
  return [...refusals.values()].some((cause) => cause !== "name");
}
