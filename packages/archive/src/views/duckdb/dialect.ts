import type { StoredTable, Tables } from "../../tables.ts";
import type { Dialect } from "../dialect.ts";
import { noRows, rowsOf } from "./rows.ts";
import { fromMilliseconds, member, name, parse, structOf, TYPES, text, unwrapped } from "./syntax.ts";

/** Without a schema, views go to the default one. */
export function duckdb(schema: string | undefined): Dialect {
  return {
    hasBigqueryLimits: false,
    opening: schema === undefined ? [] : [`CREATE SCHEMA IF NOT EXISTS ${name(schema)};`],
    name,
    relation: (identifier) => (schema === undefined ? "" : `${name(schema)}.`) + name(identifier),
    read: (files, wanted) => ({ setup: [], rows: rowsOf(files, wanted) }),
    readTable: (table, location, tables) => readTable(table, location, tables, schema),
    noRows,
    toJson: (value) => `to_json(${value})`,
    parse,
    fingerprint: (values) => `json_array(${values.join(", ")})`,
    lookUp: (map, key) => `${map}[${text(key)}]`,
    member,
    unwrapped,
    isText: (json) => `coalesce(json_type(${json}) = 'VARCHAR', false)`,
    scalar(json, kind) {
      if (kind === "json") return `nullif(${json}, 'null')`;
      return kind in TYPES ? `TRY_CAST(${json} ->> '$' AS ${TYPES[kind]})` : `(${json} ->> '$')`;
    },
    list: (json, variable, item) =>
      `list_transform(TRY_CAST(${json} AS JSON[]), lambda ${variable}: ${item})`,
    struct: (json, fields) => `CASE WHEN starts_with(ltrim(${json}), '{') THEN ${structOf(fields)} END`,
    timestampColumn: (json) =>
      `TRY_CAST(regexp_replace(${json} ->> '$', ' [0-9:.]+$', '\\0+00') AS TIMESTAMPTZ)`,
    fromMilliseconds: (json) => fromMilliseconds(`${json} ->> '$'`),
    wideInteger: (value) => `TRY_CAST(${value} AS HUGEINT)`,
    structOf,
    lists: {
      each: (list, variable) => `unnest(${list}) AS ${variable}_row(${variable})`,
      select: (list, variable, value, condition) =>
        `[${value} FOR ${variable} IN ${list}${condition ? ` IF ${condition}` : ""}]`,
      has: (list, value) => `coalesce(list_contains(${list}, ${value}), false)`,
      join: (first, second) => `list_concat(${first}, ${second})`,
    },
  };
}

/** Each schema attaches its own catalog, since two archives may have different ones. */
function readTable(
  table: StoredTable,
  location: string,
  { config: { catalog_type: chosen }, service }: Tables,
  schema: string | undefined,
): ReturnType<Dialect["readTable"]> {
  if (!service) return { setup: [], relation: `iceberg_scan(${text(location)})` };
  const note = service.signIn
    ? "-- Create a secret of the type iceberg first, with which DuckDB signs in to the catalog.\n"
    : "";
  const options = [
    "TYPE iceberg",
    `ENDPOINT ${text(service.uri)}`,
    ...(service.signIn ? [] : ["AUTHORIZATION_TYPE 'none'"]),
  ];
  const catalog = name(`_${[schema, chosen.catalog_type.toLowerCase()].filter(Boolean).join("_")}_catalog`);
  return {
    setup: [
      `${note}ATTACH IF NOT EXISTS ${text(service.warehouses[0] ?? "")} AS ${catalog} (${options.join(", ")});`,
    ],
    relation: [catalog, name(table.namespace), name(table.name)].join("."),
  };
}
