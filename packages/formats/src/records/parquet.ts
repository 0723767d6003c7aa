import type { SchemaElement, SchemaTree } from "hyparquet";
import type { Column, ColumnType } from "../column.ts";
import { RESERVED_NAMES } from "../metadata-columns.ts";
import { type ByteSource, ParquetFile, type StoredLeaf } from "../parquet/reading/file.ts";
import type { LeafReader, StoredValue } from "../parquet/reading/leaf-reader.ts";
import { inBatches } from "./rebuild.ts";
import { lineMaker } from "./typed-rows.ts";

type Names = Pick<Column, "name" | "field">;

/** A table's columns, by field id. Its files may have them under older names. */
export type TableNames = ReadonlyMap<number, Names>;

/** One step from a row towards a leaf: to a struct's member, or to a list's item. */
export interface Step {
  /** For an item, that of the last value. */
  index: number;
  /** The level from which what it leads to is not null. */
  definition: number;
  /** The level from which the list has items, and the one that starts the next. */
  list: { definition: number; repetition: number } | undefined;
}

/** The columns that make a record, and the way to each of their leaves. */
export interface CellLayout {
  columns: Column[];
  steps: Map<StoredLeaf, Step[]>;
}

const PLAIN_KINDS = {
  BOOLEAN: "boolean",
  INT32: "integer",
  INT64: "integer",
  FLOAT: "number",
  DOUBLE: "number",
  BYTE_ARRAY: "string",
} as const;
const text = new TextDecoder("utf-8", { ignoreBOM: true });

const isRepeated = (node: SchemaTree | undefined): boolean => node?.element.repetition_type === "REPEATED";
/** A list's item lies in a repeated group. A map's entry is that group itself. */
const isWrapper = (node: SchemaTree): boolean => isRepeated(node) && node.children.length === 1;

export async function* parquetRecords(
  source: ByteSource,
  declared: readonly Column[],
  tableNames?: TableNames,
): AsyncGenerator<Buffer> {
  const file = await ParquetFile.open(source);
  const layout = cellLayoutOf(file, (id, column) => (tableNames ? tableNames.get(id) : column));
  const lineOf = lineMaker(layout.columns, declared);
  for (const group of file.groups) {
    const cellsAt = cellReader(layout, await file.read(group, [...layout.steps.keys()]));
    function* lines(): Generator<string> {
      for (let row = 0; row < group.rows; row++) yield lineOf(cellsAt(row));
    }
    yield* inBatches(lines());
  }
}

/** `namesOf` gets a column's field id, and leaves the column out by giving nothing. */
export function cellLayoutOf(
  file: ParquetFile,
  namesOf: (id: number, column: Column) => Names | undefined,
): CellLayout {
  const columns = new Map<SchemaTree | undefined, Column>();
  for (const node of file.leaves[0]?.path[0]?.children ?? []) {
    const column = columnOf(node);
    const names = column && namesOf(node.element.field_id ?? -1, column);
    if (column && names && !isUnwanted(names.name)) columns.set(node, { ...column, ...names });
  }
  const nodes = [...columns.keys()];
  const leaves = file.leaves.filter(({ path }) => columns.has(path[1]));
  return {
    columns: [...columns.values()],
    steps: new Map(leaves.map((leaf) => [leaf, stepsTo(leaf, nodes.indexOf(leaf.path[1]))])),
  };
}

/** Puts rows together, which are asked for in order. A struct or a list is an array. */
export function cellReader(
  layout: CellLayout,
  readers: Map<StoredLeaf, LeafReader>,
  texts: "decoded" | "as bytes" = "decoded",
): (row: number) => unknown[] {
  const decodes = texts === "decoded";
  let cells: unknown[] = [];
  const visits = Array.from(layout.steps, ([leaf, steps]) => {
    const visit = (value: StoredValue | null, definition: number, repetition: number): void =>
      place(
        cells,
        steps,
        decodes && value instanceof Uint8Array ? text.decode(value) : value,
        definition,
        repetition,
      );
    return { reader: readers.get(leaf), visit };
  });
  return (row) => {
    cells = [];
    for (const { reader, visit } of visits) reader?.visitRow(row, visit);
    return cells;
  };
}

/** The ids take a good part of a file, and are no part of a record. */
function isUnwanted(name: string): boolean {
  return RESERVED_NAMES.includes(name) && /_(id|meta)$/.test(name);
}

/** Undefined for a type that only another writer of a table can have added, such as a decimal. */
function columnOf(node: SchemaTree): Column | undefined {
  const type = typeOf(node);
  return type && { name: node.element.name, field: node.element.name, type };
}

function typeOf({ element, children }: SchemaTree): ColumnType | undefined {
  const [first] = children;
  if (!first) return leafTypeOf(element);
  if (isRepeated(first)) {
    const inner = (isWrapper(first) && first.children[0]) || first;
    const item = typeOf(inner);
    const isRequired = inner.element.repetition_type !== "OPTIONAL";
    return item && { kind: "list", item, ...(isRequired && { itemsRequired: true }) };
  }
  const columns = children.flatMap((child) => columnOf(child) ?? []);
  return columns.length === children.length ? { kind: "struct", columns } : undefined;
}

function leafTypeOf({ type, logical_type: logical, converted_type }: SchemaElement): ColumnType | undefined {
  if (logical?.type === "TIMESTAMP" && logical.unit === "MICROS")
    return { kind: logical.isAdjustedToUTC ? "timestamp" : "local_timestamp" };
  if (logical?.type === "TIME" && logical.unit === "MICROS") return { kind: "time" };
  if (converted_type === "DATE") return { kind: "date" };
  if (converted_type === "DECIMAL" || type === undefined) return undefined;
  return type === "INT96" || type === "FIXED_LEN_BYTE_ARRAY" ? undefined : { kind: PLAIN_KINDS[type] };
}

function stepsTo({ path }: StoredLeaf, column: number): Step[] {
  const steps: Step[] = [];
  let [definition, repetition] = [0, 0];
  let list: Step["list"];
  for (const [depth, node] of path.slice(1).entries()) {
    if (node.element.repetition_type !== "REQUIRED") definition++;
    if (isRepeated(node)) list = { definition, repetition: ++repetition };
    if (isWrapper(node)) continue;
    steps.push({
      index: depth === 0 ? column : (path[depth]?.children.indexOf(node) ?? 0),
      definition,
      list,
    });
    list = undefined;
  }
  return steps;
}

/** Puts one value where its levels say, and makes the structs and lists on the way. */
function place(row: unknown[], steps: Step[], value: unknown, definition: number, repetition: number): void {
  let holder = row;
  for (const step of steps) {
    if (step.list) {
      if (definition < step.list.definition) return;
      if (repetition < step.list.repetition) step.index = 0;
      else if (repetition === step.list.repetition) step.index++;
    }
    if (definition < step.definition || step === steps.at(-1)) {
      holder[step.index] = value;
      return;
    }
    holder[step.index] ??= [];
    holder = holder[step.index] as unknown[];
  }
}
