// Clears values in a row that has a cell for each column. A value may lie in its cell, in the JSON text that a cell
// holds, or among the row's leftovers.
import type { Clearing } from "@gapless/core/erasing";
import type { Column, ColumnType } from "../column.ts";
import { pathStep, stepsOf } from "../leftovers.ts";
import { ADDITIONAL_PROPERTIES, RESERVED_NAMES } from "../metadata-columns.ts";
import {
  fieldsIn,
  innerListOf,
  isJsonText,
  isLeftOut,
  type Leftover,
  membersOf,
  treeOf,
} from "../records/rebuild.ts";
import { clearedJson } from "./json-text.ts";

type Clear = (cell: unknown, clearing: Clearing, leftover: Leftover | undefined) => unknown;

/** Text may be given as bytes. A cell that does not change is given back as it is, and a struct that does as an array. */
export function rowClearer(
  stored: readonly Column[],
  declared: readonly Column[],
): (row: unknown, clearing: Clearing) => unknown[] {
  const leftoversAt = stored.findIndex(({ name }) => name === ADDITIONAL_PROPERTIES);
  const clear = structClearer(stored, declared);
  return (row, clearing) => {
    const before = membersOf(row);
    const leftovers = membersOf(before[leftoversAt]).map((entry) => membersOf(entry).map(textOf));
    const cells = membersOf(clear(before, clearing, treeOf(leftovers))).map((cell, index) =>
      RESERVED_NAMES.includes(stored[index]?.name ?? "") ? before[index] : cell,
    );
    const staying = leftovers.flatMap(([path = "", json = ""]) => clearedLeftover(path, json, clearing));
    if (leftovers.length > 0) cells[leftoversAt] = staying.length > 0 ? staying : null;
    return cells;
  };
}

function textOf(cell: unknown): string {
  return String(cell instanceof Uint8Array ? Buffer.from(cell) : cell);
}

function clearer(stored: ColumnType, declared: ColumnType | undefined): Clear {
  if (stored.kind === "list")
    return listClearer(stored, declared?.kind === "list" ? declared.item : undefined);
  if (stored.kind !== "struct") return clearedText;
  const inner = innerListOf(stored.columns, declared);
  if (!inner) return structClearer(stored.columns, declared?.kind === "struct" ? declared.columns : []);
  const clear = clearer(inner.type, declared);
  return (cell, clearing, leftover) => [clearedCell(clear, membersOf(cell)[0], clearing, leftover)];
}

function clearedCell(
  clear: Clear,
  cell: unknown,
  clearing: Clearing | undefined,
  leftover: Leftover | undefined,
): unknown {
  return clearing && cell !== null && cell !== undefined ? clear(cell, clearing, leftover) : cell;
}

function clearedText(cell: unknown, clearing: Clearing): unknown {
  const text = textOf(cell);
  return /^[[{]/.test(text) && isJsonText(text) ? clearedJson(text, clearing) : cell;
}

function structClearer(stored: readonly Column[], declared: readonly Column[]): Clear {
  const members = fieldsIn(stored, declared).map(({ field, type, declaredType }) => ({
    field,
    clear: clearer(type, declaredType),
  }));
  return (cell, clearing, leftover) => {
    const cells = membersOf(cell);
    return members.map(({ field, clear }, index) => {
      const inside = clearing.get(field);
      return inside === true ? null : clearedCell(clear, cells[index], inside, leftover?.below.get(field));
    });
  };
}

function listClearer(stored: ColumnType & { kind: "list" }, declaredItem: ColumnType | undefined): Clear {
  const clear = clearer(stored.item, declaredItem);
  return (cell, clearing, leftover) => {
    const lacks = (index: number): boolean => {
      const json = leftover?.below.get(String(index))?.text;
      return json !== undefined && isLeftOut(stored, declaredItem, json);
    };
    let asSent = -1;
    return membersOf(cell).flatMap((item) => {
      do asSent++;
      while (lacks(asSent));
      const inside = clearing.get(String(asSent));
      return inside === true ? [] : [clearedCell(clear, item, inside, leftover?.below.get(String(asSent)))];
    });
  };
}

/** Its path must follow it where earlier items leave a list. */
function clearedLeftover(path: string, json: string, clearing: Clearing): [path: string, json: string][] {
  const steps: (string | number)[] = [];
  let inside: Clearing | undefined = clearing;
  for (const step of stepsOf(path)) {
    const next: Clearing | true | undefined = inside?.get(step);
    if (next === true) return [];
    const goneBefore = [...(inside ?? [])].filter(([key, how]) => how === true && Number(key) < Number(step));
    steps.push(goneBefore.length > 0 ? Number(step) - goneBefore.length : pathStep(step));
    inside = next;
  }
  return [[steps.join("."), inside ? clearedJson(json, inside) : json]];
}
