// How DuckDB reaches the values of a stored row, in each format.
import { ADDITIONAL_PROPERTIES, DATA_COLUMN, TIME_COLUMNS } from "@gapless/formats/columns";
import type { FileSet, Rows, Wanted } from "../dialect.ts";
import { columnValue } from "./columns.ts";
import { csvScan, lineScan, ORDER, type TypedScan, typedScans } from "./scans.ts";
import { fromMilliseconds, inUtc, member, name, parse, pointer, text, unwrapped } from "./syntax.ts";

const RECORD = "_gapless_record";
const MEMBERS = "_gapless_members";
const LEFTOVERS = "_gapless_leftovers";

const source = (column: string): string => `_source.${name(column)}`;
const order = `_source.${ORDER}`;

export function rowsOf(files: FileSet, wanted: Wanted): Rows[] {
  if (files.format === "jsonl") return [lineRows(lineScan(files), wanted)];
  if (files.format === "csv") return [csvRows(files, wanted)];
  return typedScans(files).map((scan) => typedRows(files, scan, wanted));
}

export function noRows(wanted: Wanted): Rows {
  return lineRows(`SELECT NULL::JSON AS json, 0 AS ${ORDER} WHERE false`, wanted);
}

/** Each of JSON's operators parses its text anew, so all members are taken out in one call. */
function membersOf(json: string, names: string[]): string {
  return `json_extract(${json}, [${names.map(pointer).join(", ")}]::VARCHAR[])`;
}

/** For a query that has the columns `RECORD` and `LEFTOVERS`. */
function jsonParts(
  query: string,
  names: string[],
): Pick<Rows, "query" | "record" | "field" | "leftover" | "leftovers"> {
  const places = new Map(names.map((each, index) => [each, index + 1]));
  return {
    query: `SELECT *, ${membersOf(RECORD, names)} AS ${MEMBERS}\n    FROM (${query})`,
    record: `_source.${RECORD}`,
    field: (field) => `_source.${MEMBERS}[${places.get(field)}]`,
    leftover: (path) => unwrapped(member(`_source.${LEFTOVERS}`, path)),
    leftovers: `_source.${LEFTOVERS}`,
  };
}

function lineRows(scan: string, { fields, cells }: Wanted): Rows {
  const outer = membersOf("json", [DATA_COLUMN, ADDITIONAL_PROPERTIES, ...TIME_COLUMNS]);
  // `bigquery_safe` may have made the record a string of its JSON text. A flattened line is its own record.
  const record = `CASE WHEN starts_with(_outer[1], '{') THEN _outer[1] ELSE coalesce(${unwrapped("_outer[1]")}, json) END`;
  const query = [
    `SELECT _outer, ${ORDER}, ${record} AS ${RECORD}, ${unwrapped("_outer[2]")} AS ${LEFTOVERS}`,
    `FROM (SELECT *, ${outer} AS _outer FROM (${scan}))`,
  ].join("\n    ");
  const parts = jsonParts(query, [...new Set([...fields, ...cells])]);
  return {
    ...parts,
    format: "jsonl",
    order,
    syncedAt: fromMilliseconds("coalesce(_source._outer[3], _source._outer[4]) ->> '$'"),
    // Under `bigquery_safe`, a flattened line has the cells of CSV, and its leftovers are text.
    isWhole: `NOT coalesce(starts_with(_source._outer[2], '"'), false)`,
    cell: parts.field,
  };
}

function csvRows(files: FileSet, { fields, cells }: Wanted): Rows {
  const own = [DATA_COLUMN, ADDITIONAL_PROPERTIES, ...TIME_COLUMNS];
  const scan = withColumns(csvScan(files), [...own, ...cells], () => "NULL::VARCHAR");
  const query = `SELECT *, ${parse(DATA_COLUMN)} AS ${RECORD}, ${parse(ADDITIONAL_PROPERTIES)} AS ${LEFTOVERS}\n    FROM (${scan})`;
  return {
    ...jsonParts(query, fields),
    format: "csv",
    order,
    syncedAt: fromMilliseconds(`coalesce(${TIME_COLUMNS.map(source).join(", ")})`),
    isWhole: `_source.${RECORD} IS NOT NULL`,
    cell: (header) => `to_json(${source(header)})`,
  };
}

function typedRows(files: FileSet, { query, isCurrent }: TypedScan, { cells }: Wanted): Rows {
  const leftovers = source(ADDITIONAL_PROPERTIES);
  return {
    format: files.format,
    query: withColumns(query, [...TIME_COLUMNS, ...cells], (column) =>
      TIME_COLUMNS.includes(column) ? "NULL::TIMESTAMP" : "NULL",
    ),
    order,
    syncedAt: `coalesce(${TIME_COLUMNS.map((column) => inUtc(source(column))).join(", ")})`,
    isCheapToReread: files.format === "parquet",
    isWhole: "false",
    record: "NULL::JSON",
    field: () => "NULL::JSON",
    cell: (column) => `to_json(${source(column)})`,
    leftover: (path) => parse(`${leftovers}[${text(path)}]`),
    leftovers: `to_json(${leftovers})`,
    directly: (column, viaJson) =>
      columnValue(source(column.usual.name), column, viaJson, { files, isCurrent }),
  };
}

/** Adds, as NULL, those of the columns that no file has. */
function withColumns(query: string, columns: string[], nullFor: (column: string) => string): string {
  const distinct = new Map(
    columns.map((column) => [column.replace(/[A-Z]/g, (c) => c.toLowerCase()), column]),
  );
  const nulls = [...distinct.values()].map((column) => `${nullFor(column)} AS ${name(column)}`);
  return `${query}\n    UNION ALL BY NAME SELECT ${nulls.join(", ")} WHERE false`;
}
