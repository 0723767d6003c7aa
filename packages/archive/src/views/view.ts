// Builds a stream's two views from its stored versions.
import {
  ADDITIONAL_PROPERTIES,
  DATA_COLUMN,
  DELETED_AT,
  dataColumns,
  replacingMark,
} from "@gapless/formats/columns";
import type { Dialect, FileSet, Rows, ViewSchema } from "./dialect.ts";
import { Projection } from "./projection.ts";

export const SYNCED_AT = "_gapless_synced_at";
const ORDER = "_gapless_row";

/** Queries with the same columns, which together give stored versions of a stream's records. */
export interface Versions {
  setup: string[];
  queries: string[];
  /** There is one query, which can be run again for the key alone at little cost. */
  isCheapToReread?: boolean;
}

/** The columns of one stream's views, and the queries that give them. */
export class StreamView {
  readonly projection: Projection;
  readonly #dialect: Dialect;
  /** The record's own columns. Without declared fields, it is shown as JSON. */
  readonly #names: string[];
  /** Each part of the key is a column of the record, or else is worked out beside them. */
  readonly #key: { name: string; path?: string[] }[];

  /** A table has each record once already, so its views need no key. */
  constructor(dialect: Dialect, schema: ViewSchema, { isOverTable }: { isOverTable: boolean }) {
    const { json_schema, source_defined_primary_key } = schema.stream;
    this.#dialect = dialect;
    this.projection = new Projection(dialect, dataColumns(json_schema), schema.bigquery_safe !== undefined);
    const { columns } = this.projection;
    const whole = isOverTable ? ADDITIONAL_PROPERTIES : DATA_COLUMN;
    this.#names = columns.length > 0 ? columns.map(({ name }) => dialect.name(name)) : [whole];
    this.#key = source_defined_primary_key
      .filter((path) => !isOverTable && path.length > 0)
      .map((path, index) => {
        const name = this.projection.holdsKey(path) && this.#nameOf(path[0]);
        return name ? { name } : { name: `_gapless_key_${index}`, path };
      });
  }

  versionsIn(fileSets: FileSet[]): Versions {
    const reads = fileSets.map((files) => this.#dialect.read(files, this.projection.wanted(files.format)));
    const all = reads.flatMap(({ rows }) => rows);
    return {
      setup: reads.flatMap(({ setup }) => setup),
      queries: all.map((rows) => this.#versionsOf(rows)),
      isCheapToReread: all.length === 1 && all.every((rows) => rows.isCheapToReread),
    };
  }

  /** A query for `Versions`. `values` has one for each of the record's columns, and then for each further part of the key. */
  select(values: string[], syncedAt: string, order: string, from: string): string {
    const names = [
      ...this.#names,
      ...this.#key.flatMap(({ name, path }) => (path ? name : [])),
      SYNCED_AT,
      ORDER,
    ];
    const columns = [...values, syncedAt, order].map((value, index) => `${value} AS ${names[index]}`);
    return `  SELECT\n    ${columns.join(",\n    ")}\n  FROM ${from}`;
  }

  /** The latest version of each record, without the deleted ones. */
  current({ queries, isCheapToReread }: Versions): string {
    const key = this.#key.map(({ name }) => name);
    const deletedAt = this.#nameOf(DELETED_AT);
    const marked = replacingMark(this.projection.columns);
    const [replaces, group] = [this.#nameOf(marked?.mark), this.#nameOf(marked?.group)];
    const replacedAt = `max(CASE WHEN ${replaces} THEN ${SYNCED_AT} END) OVER (PARTITION BY ${group})`;
    const order = [`${SYNCED_AT} DESC`, `${ORDER} DESC`, ...(deletedAt ? [`${deletedAt} IS NULL`] : [])];
    const isLatest = `row_number() OVER (PARTITION BY ${key.join(", ")} ORDER BY ${order.join(", ")}) = 1`;
    // Records that lack their key are not versions of one another.
    const lacksKey = key.map((part) => `${part} IS NULL`).join(" AND ");
    const conditions = [
      ...(key.length > 0 ? [`(${isLatest} OR ${lacksKey})`] : []),
      ...(deletedAt ? [`${deletedAt} IS NULL`] : []),
      ...(key.length > 0 && group && replaces ? [`coalesce(${SYNCED_AT} >= ${replacedAt}, TRUE)`] : []),
    ];
    const isShown = conditions.join(" AND ");
    const shown = this.#shown().filter((name) => name !== deletedAt);
    if (key.length === 0) return this.#over(queries, shown, `WHERE ${isShown || "TRUE"}`);
    if (!isCheapToReread) return this.#over(queries, shown, `QUALIFY ${isShown}`);
    // A window sorts whole rows. Finding the outdated ones first sorts only their keys.
    const outdated = `SELECT ${ORDER} FROM _versions QUALIFY NOT (${isShown})`;
    return this.#over(queries, shown, `WHERE ${ORDER} NOT IN (${outdated})`, "AS NOT MATERIALIZED");
  }

  /** Every distinct version once, with the last time at which it was stored. */
  history(queries: string[]): string {
    // With the key among them, a query for one record compares only that record's versions.
    const version = [...this.#key.map(({ name }) => name), this.#dialect.fingerprint(this.#shown())];
    const isLast = `row_number() OVER (PARTITION BY ${version.join(", ")} ORDER BY ${SYNCED_AT} DESC) = 1`;
    return this.#over(queries, this.#shown(), `QUALIFY ${isLast}`);
  }

  #over(queries: string[], columns: string[], filter: string, as = "AS"): string {
    const none = (): string => this.#versionsOf(this.#dialect.noRows(this.projection.wanted("jsonl")));
    return [
      `WITH _versions ${as} (\n${queries.join("\n  UNION ALL\n") || none()}\n)`,
      `SELECT ${[...columns, SYNCED_AT].join(", ")}`,
      "FROM _versions",
      filter,
    ].join("\n");
  }

  #versionsOf(rows: Rows): string {
    const { projection } = this;
    const values = [
      ...projection.columns.map((column) => projection.valueOf(column, rows)),
      ...(projection.columns.length === 0 ? [projection.wholeRecord(rows)] : []),
      ...this.#key.flatMap(({ path }) => (path ? projection.textAt(path, rows) : [])),
    ];
    return this.select(values, rows.syncedAt, rows.order, `(\n    ${rows.query}\n  ) AS _source`);
  }

  #shown(): string[] {
    const mark = this.#nameOf(replacingMark(this.projection.columns)?.mark);
    return this.#names.filter((name) => name !== mark);
  }

  #nameOf(field: string | undefined): string | undefined {
    const column = this.projection.columns.find((each) => each.field === field);
    return column && this.#dialect.name(column.name);
  }
}
