// Types a stored row. `bigquery_safe` may have been on for some of a stream's files and off
// for others, so where it changes a column, both forms are looked for.
import {
  bigqueryColumns,
  type Column,
  type ColumnType,
  csvHeaders,
  flatBigqueryColumns,
  INNER_LIST,
  pathStep,
  sourceType,
} from "@gapless/formats/columns";
import type { Format } from "../destination.ts";
import type { Dialect, Rows, ViewColumn, Wanted } from "./dialect.ts";

interface Place {
  /** Avro and Parquet have names of their own, and hold free-form values as JSON text. */
  isTyped: boolean;
  /** How many lists lie around it. */
  depth: number;
}

const PLAIN: Place = { isTyped: false, depth: 0 };

const isTyped = (format: Format): boolean => format === "avro" || format === "parquet";

export class Projection {
  readonly columns: readonly ViewColumn[];
  readonly #dialect: Dialect;
  readonly #mayBeSafe: boolean;
  readonly #safeHeaders: Map<string, string>;

  constructor(dialect: Dialect, columns: readonly Column[], mayBeSafe: boolean) {
    this.#dialect = dialect;
    this.#mayBeSafe = mayBeSafe;
    this.columns = this.#paired(columns, bigqueryColumns(columns).columns);
    const flat = flatBigqueryColumns(columns, csvHeaders(columns)).columns;
    this.#safeHeaders = new Map(flat.map(({ field, name }) => [field, name]));
  }

  wanted(format: Format): Wanted {
    const cellsOf = ({ field, usual, safe, header }: ViewColumn): string[] => {
      const [name, safeName] = isTyped(format)
        ? [usual.name, safe?.name]
        : [header, this.#safeHeaders.get(field)];
      return this.#mayBeSafe && safeName ? [name, safeName] : [name];
    };
    return { fields: this.columns.map(({ field }) => field), cells: this.columns.flatMap(cellsOf) };
  }

  valueOf(column: ViewColumn, rows: Rows): string {
    const { field, usual, safe, header } = column;
    const typed = (json: string, place = PLAIN): string => this.#value(json, usual.type, safe?.type, place);
    const whole = rows.field(field);
    if (rows.format === "jsonl" && !this.#mayBeSafe) return typed(whole);

    // A field that an older schema did not declare, or declared as another type, is among the leftovers.
    const leftover = typed(rows.leftover(String(pathStep(field))));
    if (isTyped(rows.format)) {
      const viaJson = typed(this.#either(rows.cell, usual.name, safe?.name), { isTyped: true, depth: 0 });
      return `coalesce(${rows.directly?.(column, viaJson) ?? viaJson}, ${leftover})`;
    }
    const cell = this.#either(rows.cell, header, this.#safeHeaders.get(field));
    const isNested = ["json", "list", "struct"].includes(usual.type.kind);
    const value = `(CASE WHEN ${rows.isWhole} THEN ${whole} ELSE ${isNested ? this.#dialect.unwrapped(cell) : cell} END)`;
    return `coalesce(${typed(value)}, ${leftover})`;
  }

  /** The fields of the items of a list of objects. */
  itemColumns(column: ViewColumn | undefined): ViewColumn[] {
    const columnsIn = (type: ColumnType | undefined): readonly Column[] =>
      type?.kind === "list" && type.item.kind === "struct" ? type.item.columns : [];
    return this.#paired(columnsIn(column?.usual.type), columnsIn(column?.safe?.type));
  }

  /** Whether a part of the primary key is a column that holds it exactly. */
  holdsKey(path: readonly string[]): boolean {
    const kind = this.columns.find(({ field }) => field === path[0])?.usual.type.kind;
    return path.length === 1 && kind !== undefined && !["number", "json", "list", "struct"].includes(kind);
  }

  /** The value at a path as text, whether or not the schema declares it. */
  textAt(path: readonly string[], rows: Rows): string {
    const dialect = this.#dialect;
    const below = (json: string, steps: readonly string[]): string =>
      dialect.scalar(steps.reduce(dialect.member, json), "string");
    const leftovers = path.map((_, at) => {
      const steps = path.slice(0, at + 1).map(pathStep);
      return below(rows.leftover(steps.join(".")), path.slice(at + 1));
    });
    const column = this.columns.find(({ field }) => field === path[0]);
    const typed = column ? [below(dialect.toJson(this.valueOf(column, rows)), path.slice(1))] : [];
    const whole = `CASE WHEN ${rows.isWhole} THEN ${below(rows.record, path)} END`;
    return `coalesce(${[whole, ...leftovers, ...typed].join(", ")})`;
  }

  /** For a stream without columns. In typed and flattened files, each field is then JSON text. */
  wholeRecord(rows: Rows): string {
    return `CASE WHEN ${rows.isWhole} THEN ${rows.record} ELSE ${rows.leftovers} END`;
  }

  /** A column's value in a table's cell that holds the value as JSON. */
  valueIn(json: string, { usual, safe }: ViewColumn): string {
    return this.#value(json, usual.type, safe?.type, PLAIN);
  }

  /** A column keeps its field's name where the engine allows that. */
  #paired(columns: readonly Column[], safeColumns: readonly Column[]): ViewColumn[] {
    const headers = csvHeaders(columns);
    return columns.flatMap((usual, index) => {
      const [header = "", safe] = [headers[index], safeColumns[index]];
      const name = this.#dialect.hasBigqueryLimits ? safe?.name : header;
      return name === undefined ? [] : { field: usual.field, name, usual, safe, header };
    });
  }

  #either(jsonOf: (name: string) => string, name: string, safeName = name): string {
    if (!this.#mayBeSafe || safeName === name) return jsonOf(name);
    // Where files are united by name, each row has both members, and one of them is JSON's null.
    const present = (each: string): string => this.#dialect.scalar(jsonOf(each), "json");
    return `coalesce(${present(safeName)}, ${present(name)})`;
  }

  #value(json: string, type: ColumnType, safe: ColumnType | undefined, place: Place): string {
    const dialect = this.#dialect;
    if (type.kind !== "list" && type.kind !== "struct") {
      if (place.isTyped && type.kind === "timestamp") return dialect.timestampColumn(json);
      return dialect.scalar(
        place.isTyped && type.kind === "json" ? dialect.unwrapped(json) : json,
        type.kind,
      );
    }
    if (safe?.kind === "json") return this.#fromText(json, type, place);
    if (type.kind === "list")
      return this.#list(json, type.item, safe?.kind === "list" ? safe.item : undefined, place);
    const fields = this.#paired(type.columns, safe?.kind === "struct" ? safe.columns : []);
    return dialect.struct(
      json,
      fields.map(({ field, name, usual, safe }) => {
        const member = place.isTyped
          ? this.#either((each) => dialect.member(json, each), usual.name, safe?.name)
          : dialect.member(json, field);
        return [name, this.#value(member, usual.type, safe?.type, place)];
      }),
    );
  }

  /** For a list or a struct that is too large for BigQuery, which `bigquery_safe` makes JSON text. */
  #fromText(json: string, type: ColumnType, place: Place): string {
    const dialect = this.#dialect;
    if (dialect.hasBigqueryLimits) return dialect.scalar(dialect.unwrapped(json), "json");
    const usual = this.#value(json, type, undefined, place);
    if (!place.isTyped || !this.#mayBeSafe) return usual;
    const parsed = this.#value(dialect.unwrapped(json), type, undefined, { ...place, isTyped: false });
    return `CASE WHEN ${dialect.isText(json)} THEN ${parsed} ELSE ${usual} END`;
  }

  #list(json: string, item: ColumnType, safeItem: ColumnType | undefined, place: Place): string {
    const dialect = this.#dialect;
    const variable = `_item${place.depth}`;
    const isWrapped = safeItem?.kind === "struct" && safeItem.wraps !== undefined;
    const source =
      isWrapped && place.isTyped && this.#mayBeSafe
        ? `coalesce(${dialect.member(variable, INNER_LIST)}, ${variable})`
        : variable;
    const value = this.#value(source, item, safeItem && sourceType(safeItem), {
      ...place,
      depth: place.depth + 1,
    });
    const mustWrap = isWrapped && dialect.hasBigqueryLimits;
    return dialect.list(json, variable, mustWrap ? `STRUCT(${value} AS ${dialect.name(INNER_LIST)})` : value);
  }
}
