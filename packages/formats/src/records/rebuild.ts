// Puts a record's JSON text together again from the cells of a stored row and its leftovers.
import { jsonIn } from "@gapless/core";
import { bigqueryColumns, INNER_LIST } from "../bigquery/columns.ts";
import { bigquerySpelling } from "../bigquery/values.ts";
import type { Column, ColumnType } from "../column.ts";
import { convert } from "../conversions.ts";
import { stepsOf } from "../leftovers.ts";
import { DATA_COLUMN } from "../metadata-columns.ts";
import { temporalText } from "./temporal-text.ts";

/** A record's leftovers, as a tree of the steps of their paths. */
export interface Leftover {
  text?: string;
  below: Map<string, Leftover>;
}

/** Gives a cell's JSON text, or undefined for null. A struct's cell has a member for each column, in order. */
type Rebuild = (cell: unknown, leftover: Leftover | undefined) => string | undefined;

/** Gives a record's JSON text. Each leftover is a dotted path and JSON text. */
export type RebuildRecord = (cells: unknown[], leftovers: Iterable<readonly unknown[]>) => string;

const BATCH_CHARACTERS = 2 ** 18;
const TEXT_KINDS = new Set<string>(["string", "date", "time", "timestamp", "local_timestamp"]);

export function recordLine(emittedAt: unknown, record: string): string {
  const time = Number(emittedAt ?? 0);
  if (!Number.isFinite(time)) throw new Error("a row has no time");
  return `{"_airbyte_emitted_at":${time},"${DATA_COLUMN}":${record}}\n`;
}

export function* inBatches(lines: Iterable<string>): Generator<Buffer> {
  let batch = "";
  for (const line of lines) {
    batch += line;
    if (batch.length < BATCH_CHARACTERS) continue;
    yield Buffer.from(batch);
    batch = "";
  }
  if (batch) yield Buffer.from(batch);
}

/** Whether text can stand in a line as it is. */
export function isJsonText(text: string): boolean {
  return !text.includes("\n") && jsonIn(text) !== undefined;
}

/**
 * `stored` are a file's data columns. A file does not tell JSON text from other text, and mostly not the field
 * behind a name, so `declared`, from the stream's current schema, does.
 */
export function recordRebuilder(stored: readonly Column[], declared: readonly Column[]): RebuildRecord {
  const rebuild = structRebuilder(stored, declared);
  return (cells, leftovers) => rebuild(cells, treeOf(leftovers)) ?? "{}";
}

export function treeOf(leftovers: Iterable<readonly unknown[]>): Leftover | undefined {
  let root: Leftover | undefined;
  for (const [path, text] of leftovers) {
    root ??= { below: new Map() };
    let node = root;
    for (const step of stepsOf(String(path))) {
      const next = node.below.get(step) ?? { below: new Map() };
      node.below.set(step, next);
      node = next;
    }
    node.text = String(text);
    if (!isJsonText(node.text)) throw new Error("a value beside the columns is not JSON");
  }
  return root;
}

function rebuilder(stored: ColumnType, declared: ColumnType | undefined): Rebuild {
  const rebuild = presentRebuilder(stored, declared);
  return (cell, leftover) =>
    leftover?.text ?? (cell === null || cell === undefined ? undefined : rebuild(cell, leftover));
}

function presentRebuilder(stored: ColumnType, declared: ColumnType | undefined): Rebuild {
  switch (stored.kind) {
    case "struct": {
      const only = innerListOf(stored.columns, declared);
      if (!only) return structRebuilder(stored.columns, declared?.kind === "struct" ? declared.columns : []);
      const rebuild = rebuilder(only.type, declared);
      return (cell, leftover) => rebuild(membersOf(cell)[0], leftover);
    }
    case "list":
      return listRebuilder(stored, declared?.kind === "list" ? declared.item : undefined);
    case "string": {
      // Under an older schema, the column may have held plain text.
      const mayBeJson = declared !== undefined && !TEXT_KINDS.has(declared.kind);
      return (cell) => (mayBeJson && isJsonText(String(cell)) ? String(cell) : JSON.stringify(cell));
    }
    case "date":
    case "time":
    case "timestamp":
    case "local_timestamp": {
      const { kind } = stored;
      return (cell) => `"${temporalText(kind, BigInt(String(cell)))}"`;
    }
    case "number":
      return (cell) => (Object.is(cell, -0) ? "-0" : JSON.stringify(cell));
    default:
      return String;
  }
}

export function membersOf(cell: unknown): unknown[] {
  return Array.isArray(cell) ? cell : Object.values(cell ?? {});
}

/** For the struct that `bigquery_safe` puts between a list and a list inside it. */
export function innerListOf(
  [only, ...others]: readonly Column[],
  declared: ColumnType | undefined,
): Column | undefined {
  return declared?.kind === "list" && only?.name === INNER_LIST && others.length === 0 ? only : undefined;
}

/** For each stored column: the field that it holds, and that field's type today. */
export function fieldsIn(
  stored: readonly Column[],
  declared: readonly Column[],
): { field: string; type: ColumnType; declaredType: ColumnType | undefined }[] {
  const byField = new Map(declared.map((column) => [column.field, column]));
  const named = [...bigqueryColumns(declared).columns, ...declared];
  const fieldsByName = new Map(named.map(({ name, field }) => [name, field]));
  return stored.map(({ name, field: told, type }) => {
    const field = told === name ? (fieldsByName.get(name) ?? name) : told;
    return { field, type, declaredType: byField.get(field)?.type };
  });
}

function structRebuilder(stored: readonly Column[], declared: readonly Column[]): Rebuild {
  const members = fieldsIn(stored, declared).map(({ field, type, declaredType }) => ({
    field,
    key: `,${JSON.stringify(field)}:`,
    rebuild: rebuilder(type, declaredType),
  }));
  const fields = new Set(members.map(({ field }) => field));
  return (cell, leftover) => {
    const cells = membersOf(cell);
    let json = "";
    let index = 0;
    for (const { field, key, rebuild } of members) {
      const text = rebuild(cells[index++], leftover?.below.get(field));
      if (text !== undefined) json += key + text;
    }
    for (const [field, { text }] of leftover?.below ?? [])
      if (text !== undefined && !fields.has(field)) json += `,${JSON.stringify(field)}:${text}`;
    return `{${json.slice(1)}}`;
  };
}

function listRebuilder(stored: ColumnType & { kind: "list" }, declared: ColumnType | undefined): Rebuild {
  const rebuild = rebuilder(stored.item, declared);
  return (cell, leftover) => {
    const cells = membersOf(cell);
    const items: string[] = [];
    for (let at = 0; ; ) {
      // A path counts the items as they were sent.
      const own = leftover?.below.get(String(items.length));
      if (own?.text !== undefined && isLeftOut(stored, declared, own.text)) items.push(own.text);
      else if (at < cells.length) items.push(rebuild(cells[at++], own) ?? "null");
      else return `[${items.join(",")}]`;
    }
  };
}

/** Whether the list's cell has no item in the place of this leftover. */
export function isLeftOut(
  { item, itemsRequired }: ColumnType & { kind: "list" },
  declaredItem: ColumnType | undefined,
  json: string,
): boolean {
  // The struct round an inner list is there even where that list is null.
  return itemsRequired === true && declaredItem?.kind !== "list" && !hasItem(item, json);
}

/** Whether a list without nulls holds something in the place of this leftover, rather than leaving it out. */
function hasItem({ kind }: ColumnType, json: string): boolean {
  if (json === "null") return false;
  if (kind === "string" || convert(json, kind) !== undefined) return true;
  const value = jsonIn(json);
  if (kind === "number") return Number.isFinite(value);
  return TEXT_KINDS.has(kind) && typeof value === "string" && bigquerySpelling(value, kind) !== undefined;
}
