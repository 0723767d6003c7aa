import type { Leaf } from "../parquet/leaf.ts";
import { copyRow } from "../parquet/reading/copy.ts";
import { type Group, ParquetFile } from "../parquet/reading/file.ts";
import type { StoredValue } from "../parquet/reading/leaf-reader.ts";
import type { RecordOptions } from "../records/index.ts";
import { type CellLayout, cellLayoutOf, cellReader, type Step } from "../records/parquet.ts";
import { membersOf } from "../records/rebuild.ts";
import { lineMaker } from "../records/typed-rows.ts";
import { copyParquet } from "../stored/parquet.ts";
import { rowClearer } from "./cells.ts";
import type { Editor } from "./editor.ts";
import { type Sieve, sieves } from "./sieve.ts";

const sieveFor = sieves();

export function parquetEditor({ declared, tableNames }: RecordOptions): Editor {
  // A column that a table has dropped still has its values in the file.
  const layoutOf = (file: ParquetFile): CellLayout =>
    cellLayoutOf(file, (id, column) => tableNames?.get(id) ?? column);
  return {
    async find(source, texts, visit) {
      const file = await ParquetFile.open(source);
      const layout = layoutOf(file);
      const lineOf = lineMaker(layout.columns, declared);
      for (const group of file.groups) {
        const filled = withoutEmptyLeaves(layout, file, group);
        const rows = await rowsHolding(file, group, filled, sieveFor(texts));
        if (rows.length === 0) continue;
        const cellsAt = cellReader(filled, await file.read(group, [...filled.steps.keys()]));
        for (const row of rows) visit(group.start + row, lineOf(cellsAt(row)));
      }
    },
    copy(source, changes, output) {
      let position = 0;
      return copyParquet(
        [source],
        (file, plan, readers) => {
          const layout = layoutOf(file);
          const [cellsAt, clear] = [
            cellReader(layout, readers, "as bytes"),
            rowClearer(layout.columns, declared),
          ];
          const others = {
            ...plan,
            copies: plan.copies.filter(({ from }) => !(from && layout.steps.has(from))),
          };
          return (row) => {
            const change = changes.get(position++);
            if (change === undefined) copyRow(plan, readers, row);
            else if (change !== "goes") {
              const cells = clear(cellsAt(row), change);
              for (const { from, to } of plan.copies) {
                const steps = from && layout.steps.get(from);
                if (steps) addBelow(to, steps, cells, 0, 0);
              }
              copyRow(others, readers, row);
            }
          };
        },
        output,
      );
    },
  };
}

/** Most of a service's fields are null in all of a group's rows. Deeper leaves also tell of empty lists and structs. */
function withoutEmptyLeaves({ columns, steps }: CellLayout, file: ParquetFile, group: Group): CellLayout {
  const filled = [...steps].filter(([leaf]) => {
    const { nulls, values } = file.boundsOf(group, leaf);
    return leaf.path.length > 2 || nulls !== values;
  });
  return { columns, steps: new Map(filled) };
}

/** Looks through one leaf after another, and puts no row together. */
async function rowsHolding(
  file: ParquetFile,
  group: Group,
  { steps }: CellLayout,
  sieve: Sieve | undefined,
): Promise<number[]> {
  const all = Array.from({ length: group.rows }, (_, row) => row);
  if (!sieve) return all;
  const { mayHold, integers } = sieve;
  const leaves = [...steps.keys()].filter((leaf) => {
    const { nulls, values } = file.boundsOf(group, leaf);
    return nulls !== values && (leaf.element.type === "BYTE_ARRAY" || integers.size > 0);
  });
  const isFound = new Uint8Array(group.rows);
  let row = 0;
  const look = (value: StoredValue | null): void => {
    const whole = typeof value === "number" && Number.isInteger(value) ? BigInt(value) : value;
    if (whole instanceof Uint8Array ? mayHold(whole) : typeof whole === "bigint" && integers.has(whole))
      isFound[row] = 1;
  };
  for (const reader of (await file.read(group, leaves)).values())
    for (row = 0; row < group.rows; row++) reader.visitRow(row, look);
  return all.filter((each) => isFound[each]);
}

/** Gives a leaf its values from a struct or a list, whose own levels are `definition` and `repetition`. */
function addBelow(
  leaf: Leaf,
  [step, ...rest]: Step[],
  holder: unknown,
  definition: number,
  repetition: number,
): void {
  if (!step) {
    if (typeof holder === "string") leaf.addBytes(Buffer.from(holder), repetition);
    else if (holder instanceof Uint8Array) leaf.addBytes(holder, repetition);
    else leaf.addValue(holder as boolean | number | bigint, repetition);
    return;
  }
  const members = membersOf(holder);
  const values = step.list ? members : [members[step.index]];
  if (values.length === 0) leaf.addLevels(definition, repetition);
  const ifNull = step.list?.definition ?? definition;
  for (const [index, value] of values.entries()) {
    const starts = index > 0 && step.list ? step.list.repetition : repetition;
    if (value !== null && value !== undefined) addBelow(leaf, rest, value, step.definition, starts);
    else if (ifNull < step.definition) leaf.addLevels(ifNull, starts);
    else throw new Error(`its column ${leaf.path.join(".")} may not be null`);
  }
}
