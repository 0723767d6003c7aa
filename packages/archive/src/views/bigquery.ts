import { ConfigError, printable } from "@gapless/core";
import {
  ADDITIONAL_PROPERTIES,
  bigqueryColumns,
  type Column,
  type ColumnType,
  csvHeaders,
  DATA_COLUMN,
  dataColumns,
  flatBigqueryColumns,
  METADATA_COLUMNS,
  safeName,
  TIME_COLUMNS,
} from "@gapless/formats/columns";
import type { Format } from "../destination.ts";
import type { Dialect, FileSet, Rows } from "./dialect.ts";

const TYPES: Record<string, string> = {
  boolean: "BOOL",
  integer: "INT64",
  number: "FLOAT64",
  date: "DATE",
  time: "TIME",
  timestamp: "TIMESTAMP",
  timestamp_millis: "TIMESTAMP",
};

const escaped = (value: string): string =>
  value.replace(
    /[\\'`\p{Cc}]/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
const name = (identifier: string): string => `\`${escaped(identifier)}\``;
const text = (value: string): string => `'${escaped(value)}'`;

export function bigquery(dataset: string): Dialect {
  const relation = (identifier: string): string =>
    [...dataset.split("."), safeName(identifier)].map(name).join(".");
  const dialect: Dialect = {
    hasBigqueryLimits: true,
    opening: [],
    name,
    relation,
    read(files) {
      expectBucket(files.folder);
      if (files.awaited) return { setup: [], rows: [] };
      const table = relation(`_${files.owner}${files.ending}`);
      const { columns, options, leftOut } = externalTable(files);
      const note =
        leftOut.length > 0
          ? `-- BigQuery refuses ${printable(leftOut.join(", "))} as columns, so the table lacks them. "bigquery_safe" cures that.\n`
          : "";
      const compression = files.ending.endsWith(".gz") ? ["compression = 'GZIP'"] : [];
      // BigQuery's wildcard also matches in folders below. The name of a part starts with its year.
      const wildcard = files.hasTransferredFiles ? "2*" : "*";
      const all = [`uris = [${text(files.folder + wildcard + files.ending)}]`, ...options, ...compression];
      const line =
        files.format === "jsonl" ? "PARSE_JSON(_line.text, wide_number_mode => 'round')" : "TO_JSON(_line)";
      return {
        setup: [
          `${note}CREATE OR REPLACE EXTERNAL TABLE ${table} (${columns.join(", ")})\nOPTIONS (${all.join(", ")});`,
        ],
        rows: [rowsOf(dialect, files.format, `SELECT ${line} AS line FROM ${table} AS _line`)],
      };
    },
    readTable(table, location, { config, service }) {
      expectBucket(location);
      if (config.catalog_type.catalog_type === "BIGLAKE") {
        const path = [
          service?.headers["x-goog-user-project"],
          config.catalog_type.catalog_name,
          table.namespace,
          table.name,
        ];
        return { setup: [], relation: name(path.join(".")) };
      }
      const external = relation(`_${table.view}.iceberg`);
      const options = `format = 'ICEBERG', uris = [${text(table.metadataAddress ?? "")}]`;
      const note =
        "-- BigQuery reads the table as it is now. Print and run this again after each sync, or use the BigLake catalog.";
      return {
        setup: [
          `${note}\nCREATE OR REPLACE EXTERNAL TABLE ${external} WITH CONNECTION DEFAULT\nOPTIONS (${options});`,
        ],
        relation: external,
      };
    },
    toJson: (value) => `TO_JSON(${value})`,
    // BigQuery reads a map as a list of its entries.
    lookUp: (map, key) =>
      `(SELECT _entry.value FROM UNNEST(${map}) AS _entry WHERE _entry.key = ${text(key)})`,
    noRows: () => rowsOf(dialect, "jsonl", "SELECT CAST(NULL AS JSON) AS line FROM UNNEST([1]) WHERE FALSE"),
    parse: (value) => `SAFE.PARSE_JSON(${value}, wide_number_mode => 'round')`,
    fingerprint: (values) => `TO_JSON_STRING(STRUCT(${values.join(", ")}))`,
    member: (json, field) => `${json}[${text(field)}]`,
    unwrapped: (json) =>
      `IF(JSON_TYPE(${json}) IN ('object', 'array'), ${json}, SAFE.PARSE_JSON(JSON_VALUE(${json}), wide_number_mode => 'round'))`,
    isText: (json) => `coalesce(JSON_TYPE(${json}) = 'string', FALSE)`,
    scalar(json, kind) {
      if (kind === "json") return `IF(JSON_TYPE(${json}) = 'null', NULL, ${json})`;
      return kind in TYPES ? `SAFE_CAST(JSON_VALUE(${json}) AS ${TYPES[kind]})` : `JSON_VALUE(${json})`;
    },
    // A result with NULL in an array is an error.
    list: (json, variable, item) =>
      `ARRAY(SELECT ${variable}_value FROM (SELECT ${item} AS ${variable}_value, ${variable}_at FROM UNNEST(JSON_QUERY_ARRAY(${json})) AS ${variable} WITH OFFSET AS ${variable}_at) WHERE ${variable}_value IS NOT NULL ORDER BY ${variable}_at)`,
    struct: (json, fields) => `IF(JSON_TYPE(${json}) = 'object', ${dialect.structOf(fields)}, NULL)`,
    timestampColumn: (json) => `SAFE_CAST(JSON_VALUE(${json}) AS TIMESTAMP)`,
    fromMilliseconds: (json) => `TIMESTAMP_MILLIS(SAFE_CAST(JSON_VALUE(${json}) AS INT64))`,
    wideInteger: (value) => `SAFE_CAST(${value} AS NUMERIC)`,
    structOf: (fields) =>
      `STRUCT(${fields.map(([field, value]) => `${value} AS ${name(field)}`).join(", ")})`,
    lists: {
      each: (list, variable) => `UNNEST(${list}) AS ${variable}`,
      select: (list, variable, value, condition = "TRUE") =>
        `ARRAY(SELECT ${value} FROM UNNEST(${list}) AS ${variable} WITH OFFSET AS ${variable}_at WHERE ${condition} ORDER BY ${variable}_at)`,
      has: (list, value) => `(${value} IN UNNEST(${list}))`,
      join: (first, second) => `ARRAY_CONCAT(${first}, ${second})`,
    },
  };
  return dialect;
}

/** Every format is read as one JSON `line` for each row, so a column that older files lack is no error. */
function rowsOf(dialect: Dialect, format: Format, lines: string): Rows {
  const { member, unwrapped } = dialect;
  const toTime = format === "jsonl" || format === "csv" ? dialect.fromMilliseconds : dialect.timestampColumn;
  const nested = unwrapped(member("line", DATA_COLUMN));
  const leftovers = member("line", ADDITIONAL_PROPERTIES);
  // Under `bigquery_safe`, a flattened line of JSONL has the cells of CSV, and its leftovers are text.
  const isWhole = format === "jsonl" ? `NOT ${dialect.isText(leftovers)}` : `${nested} IS NOT NULL`;
  const field = (each: string): string => member("_source.record", each);
  return {
    format,
    query: [
      `SELECT coalesce(${nested}, line) AS record, ${isWhole} AS is_whole, ${unwrapped(leftovers)} AS leftovers,`,
      `  coalesce(${TIME_COLUMNS.map((column) => toTime(member("line", column))).join(", ")}) AS synced_at`,
      `FROM (${lines}) AS _lines`,
    ].join("\n    "),
    syncedAt: "_source.synced_at",
    order: "0",
    isWhole: "_source.is_whole",
    record: "_source.record",
    field,
    cell: field,
    leftover: (path) => unwrapped(member("_source.leftovers", path)),
    leftovers: "_source.leftovers",
  };
}

function expectBucket(address: string): void {
  if (address.startsWith("gs://")) return;
  throw new ConfigError('BigQuery reads only from a bucket, and "to" is a folder. Use the duckdb dialect.');
}

interface ExternalTable {
  columns: string[];
  options: string[];
  /** The names of columns that cannot be declared. */
  leftOut: string[];
}

/** The table names every column of today's schema, so that an older file gives NULL for those that it lacks. */
function externalTable({ schema, format }: FileSet): ExternalTable {
  const data = dataColumns(schema.stream.json_schema);
  const times = Object.values(METADATA_COLUMNS)
    .flat()
    .filter(({ type }) => type.kind === "timestamp_millis");
  if (format === "jsonl") {
    // A whole line as one cell serves flattened and nested records alike. JSON never holds this delimiter.
    return {
      columns: ["text STRING"],
      options: ["format = 'CSV'", "field_delimiter = '\\x01'", "quote = ''"],
      leftOut: [],
    };
  }
  if (format === "csv") {
    const usual = csvHeaders(data);
    const safe = flatBigqueryColumns(data, usual);
    const headers = [
      ...times.map((column) => column.name),
      DATA_COLUMN,
      ...safe.columns.map((column) => column.name),
      ADDITIONAL_PROPERTIES,
    ];
    return {
      columns: headers.map((header) => `${name(header)} STRING`),
      options: [
        "format = 'CSV'",
        "skip_leading_rows = 1",
        "source_column_match = 'NAME'",
        "allow_quoted_newlines = TRUE",
        "allow_jagged_rows = TRUE",
        "ignore_unknown_values = TRUE",
        "preserve_ascii_control_characters = TRUE",
      ],
      leftOut: schema.bigquery_safe ? [] : [...safe.refusals.keys()].map((header) => JSON.stringify(header)),
    };
  }
  const safe = bigqueryColumns(data).columns;
  const isLoadable = (column: Column, index: number): boolean =>
    schema.bigquery_safe || (safe[index] !== undefined && declaration(column) === declaration(safe[index]));
  const declared = schema.bigquery_safe ? safe : data.filter(isLoadable);
  return {
    columns: [...times, ...declared].map(declaration),
    leftOut: data.filter((column, index) => !isLoadable(column, index)).map((column) => column.name),
    options:
      format === "avro"
        ? ["format = 'AVRO'", "enable_logical_types = TRUE"]
        : ["format = 'PARQUET'", "enable_list_inference = TRUE"],
  };
}

function declaration(column: Column): string {
  return `${name(column.name)} ${typeOf(column.type)}`;
}

function typeOf(type: ColumnType): string {
  if (type.kind === "struct") return `STRUCT<${type.columns.map(declaration).join(", ")}>`;
  return type.kind === "list" ? `ARRAY<${typeOf(type.item)}>` : (TYPES[type.kind] ?? "STRING");
}
