// Queries that read files as they are. They name patterns, since syncs add files and compaction merges them.
import { bigqueryColumns, dataColumns } from "@gapless/formats/columns";
import type { FileSet } from "../dialect.ts";
import { text } from "./syntax.ts";

// The destination's own limit on a record.
const LONGEST_LINE_BYTES = 2 ** 27;
/** A part's name starts with the date and the time of its sync. */
const SYNC_PREFIX = /^\d{4}_\d\d_\d\d_\d+_/;

/** Every scan has this column, which rises from row to row. */
export const ORDER = "_gapless_row";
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
  const { schema, format, names } = files;
  const boundaries = schema.changed_at.map(
    (time) => `${new Date(time).toISOString().slice(0, 10).replaceAll("-", "_")}_${time}`,
  );
  const eras = [...Map.groupBy(names, (file) => boundaries.filter((start) => start <= file).length)];
  const isCurrent = (era: number | undefined): boolean => era === boundaries.length;
  if (format === "parquet" && (eras.length < 2 || !hasTwoShapes(files)))
    return [{ query: unitedParquet(files), isCurrent: isCurrent(eras.at(-1)?.[0]) }];
  return eras.map(([era, own], index) => {
    const reads =
      eras.length < 2 ? [`FROM read_avro(${allOf(files)})`] : eraReads(files, own, eras[index + 1]?.[1][0]);
    return { query: `SELECT *, ${NUMBERED} FROM (${reads.join(" UNION ALL ")})`, isCurrent: isCurrent(era) };
  });
}

function unitedParquet(files: FileSet): string {
  // Unlike a running count, these let DuckDB read on all cores.
  const order = hasColumn(files, /^file_(index|row_number)$/i)
    ? NUMBERED
    : `(file_index::BIGINT << 32) + file_row_number AS ${ORDER}`;
  return `SELECT *, ${order} FROM read_parquet(${allOf(files)}, union_by_name = true, hive_partitioning = false)`;
}

/** Reads from the first of `names` up to `next`, or on through the files of later syncs. */
function eraReads(files: FileSet, names: string[], next: string | undefined): string[] {
  const options = files.format === "parquet" ? ", hive_partitioning = false" : "";
  const read = (patterns: string[], more = ""): string =>
    `FROM read_${files.format}([${patterns.join(", ")}]${options}${more})`;
  const syncOf = (file: string): string => SYNC_PREFIX.exec(file)?.[0] ?? file.slice(0, -files.ending.length);
  const syncs = [...new Set(names.map(syncOf))];
  // Only a filter on `filename` keeps other files unopened, and a column of that name is in its way.
  if (hasColumn(files, /^filename$/i)) return [read(syncs.map((sync) => allOf(files, sync)))];
  // Compaction keeps a part with the name of the first sync. The second read takes only its schema from that.
  const [first = ""] = syncs;
  const bounds = [
    `filename > ${text(`${files.folder}${first}~`)}`,
    ...(next ? [`filename < ${text(files.folder + syncOf(next))}`] : []),
  ];
  const later = read([allOf(files, first), allOf(files)], ", filename = true");
  return [read([allOf(files, first)]), `SELECT * EXCLUDE (filename) ${later} WHERE ${bounds.join(" AND ")}`];
}

function hasColumn({ schema }: FileSet, pattern: RegExp): boolean {
  return dataColumns(schema.stream.json_schema).some((column) => pattern.test(column.name));
}

/** Whether `bigquery_safe` has given a column a type that cannot be united with its usual one. */
function hasTwoShapes({ schema }: FileSet): boolean {
  if (schema.bigquery_safe === undefined) return false;
  const { refusals } = bigqueryColumns(dataColumns(schema.stream.json_schema));
  return [...refusals.values()].some((cause) => cause !== "name");
}
