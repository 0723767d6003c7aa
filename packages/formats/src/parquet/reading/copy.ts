// Copies rows from one file into another, leaf by leaf and matched by field id, without putting them together.
import type { SchemaElement, SchemaTree } from "hyparquet";
import type { Leaf } from "../leaf.ts";
import type { LeafWriter } from "../leaf-writer.ts";
import { leavesOf, type ParquetFile, type StoredLeaf } from "./file.ts";
import type { LeafReader, StoredValue } from "./leaf-reader.ts";

interface LeafCopy {
  to: Leaf;
  /** Missing where the file lacks the whole column, which is then null. */
  from?: StoredLeaf;
  add(value: StoredValue | null, definition: number, repetition: number): void;
}

export interface CopyPlan {
  writer: LeafWriter;
  copies: LeafCopy[];
}

const WIDER: Record<string, string> = { INT32: "INT64", FLOAT: "DOUBLE" };

const columnId = ({ path }: StoredLeaf): number | undefined => path[1]?.element.field_id;
const mayBeAbsent = ({ element }: SchemaTree): boolean => element.repetition_type !== "REQUIRED";

/** Undefined where a column is laid out otherwise than the writer's, so that a copy could change its values. */
export function planCopy(file: ParquetFile, writer: LeafWriter): CopyPlan | undefined {
  const columns = new Set(file.leaves.map(columnId));
  if (columns.has(undefined)) return undefined;
  const copies: LeafCopy[] = [];
  for (const target of leavesOf(writer.schema)) {
    const to = writer.leaves[target.index];
    const from = file.leafWithId(target.element.field_id ?? -1);
    if (!to || (from ? !fits(from, target) : columns.has(columnId(target)))) return undefined;
    copies.push({ to, from, add: adder(to, from ? definitionsFor(from, target) : [0]) });
  }
  return { writer, copies };
}

/** For a file that has the writer's own schema. */
export function planSameCopy(file: ParquetFile, writer: LeafWriter): CopyPlan {
  const copies = writer.leaves.map((to, index) => ({ to, from: file.leaves[index], add: adder(to) }));
  return { writer, copies };
}

/** `readers` must have every leaf that the plan copies from. */
export function copyRow(
  { writer, copies }: CopyPlan,
  readers: Map<StoredLeaf, LeafReader>,
  row: number,
): void {
  for (const { from, add } of copies) {
    const reader = from && readers.get(from);
    if (reader) reader.visitRow(row, add);
    else add(null, 0, 0);
  }
  writer.endRow();
}

function fits(from: StoredLeaf, to: StoredLeaf): boolean {
  const isAlike = ({ element }: SchemaTree, depth: number): boolean => {
    const [given, wanted] = [element.repetition_type, to.path[depth]?.element.repetition_type];
    return depth === 0 || given === wanted || (given === "REQUIRED" && wanted === "OPTIONAL");
  };
  const type = from.element.type ?? "";
  return (
    from.path.length === to.path.length &&
    from.path.every(isAlike) &&
    [type, WIDER[type]].includes(to.element.type) &&
    unitOf(from.element) === unitOf(to.element)
  );
}

function unitOf({ logical_type, converted_type }: SchemaElement): string | undefined {
  return logical_type && "unit" in logical_type
    ? logical_type.unit
    : /MILLIS|MICROS/.exec(converted_type ?? "")?.[0];
}

/** For each definition level of a null in `from`, the level that says the same in `to`. */
function definitionsFor(from: StoredLeaf, to: StoredLeaf): number[] {
  return from.path.flatMap((node, depth) =>
    depth > 0 && mayBeAbsent(node) ? [to.path.slice(1, depth).filter(mayBeAbsent).length] : [],
  );
}

/** Without `definitions`, a null keeps its level. */
function adder(to: Leaf, definitions?: readonly number[]): LeafCopy["add"] {
  return (value, definition, repetition) => {
    if (value === null) to.addLevels(definitions ? (definitions[definition] ?? 0) : definition, repetition);
    else if (typeof value === "object") to.addBytes(value, repetition);
    else to.addValue(to.type === "INT64" ? BigInt(value) : value, repetition);
  };
}
