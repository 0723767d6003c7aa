// Editing JSONL and CSV.
import type { Clearing } from "@gapless/core/erasing";
import { flatBigqueryColumns } from "../bigquery/columns.ts";
import type { Column } from "../column.ts";
import { ADDITIONAL_PROPERTIES, DATA_COLUMN } from "../metadata-columns.ts";
import type { RecordOptions } from "../records/index.ts";
import {
  areAllWhole,
  asText,
  csvColumns,
  csvLineMaker,
  entriesOf,
  lineRebuilder,
  memberTextsOf,
  plainCellsOf,
  textIn,
} from "../records/lines.ts";
import { membersOf } from "../records/rebuild.ts";
import { batchesOf, cellsOf, copyLines, type LineKind } from "../stored/lines.ts";
import { rowClearer } from "./cells.ts";
import type { Editor } from "./editor.ts";
import { clearedJson } from "./json-text.ts";
import { sieves } from "./sieve.ts";

type ClearLine = (line: string, clearing: Clearing) => string;
type ClearCells = (cells: unknown[], clearing: Clearing) => unknown[];

const sieveFor = sieves();

export function lineEditor(kind: LineKind, { declared, escapesFormulas = false }: RecordOptions): Editor {
  return {
    async find(file, texts, visit) {
      const sieve = sieveFor(texts);
      let lineOf: ((line: Buffer) => string) | undefined;
      let row = -1;
      for await (const { header, lines } of batchesOf(file, kind)) {
        lineOf ??= header
          ? csvLineMaker(String(header), declared, escapesFormulas)
          : jsonlLineMaker(declared);
        for (const line of lines) {
          row++;
          if (sieve?.mayHold(line) ?? true) visit(row, lineOf(line));
        }
      }
    },
    copy(file, changes, output) {
      let clear: ClearLine | undefined;
      let row = 0;
      const copyOf = (line: Buffer, header: Buffer | undefined): Buffer | undefined => {
        const change = changes.get(row++);
        if (change === undefined) return line;
        if (change === "goes") return undefined;
        clear ??= header
          ? csvClearer(plainCellsOf(String(header), escapesFormulas).map(String), declared)
          : jsonlClearer(declared);
        return Buffer.from(clear(String(line), change));
      };
      return copyLines([file], kind, copyOf, output);
    },
  };
}

function jsonlLineMaker(declared: readonly Column[]): (line: Buffer) => string {
  const rebuild = lineRebuilder(declared);
  return (bytes) => {
    const line = String(bytes);
    return areAllWhole(line) ? line : rebuild(line);
  };
}

function jsonlClearer(declared: readonly Column[]): ClearLine {
  const names = [...flatBigqueryColumns(declared, []).columns, { name: ADDITIONAL_PROPERTIES, field: "" }];
  const clearCells = flatClearer(names.map(asText), declared);
  return (line, clearing) => {
    const members = memberTextsOf(line);
    const whole = members.get(DATA_COLUMN);
    if (whole !== undefined) {
      // Under `bigquery_safe`, a whole record may be a string.
      const json = clearedJson(textIn(whole) ?? whole, clearing);
      members.set(DATA_COLUMN, whole.startsWith('"') ? JSON.stringify(json) : json);
    } else if (members.get(ADDITIONAL_PROPERTIES)?.startsWith('"')) {
      // Under that setting, a flattened line has the cells of CSV.
      const before = names.map(({ name }) => textIn(members.get(name)));
      const after = clearCells(before, clearing);
      for (const [index, { name }] of names.entries()) {
        if (after[index] === null) members.delete(name);
        else if (after[index] !== before[index]) members.set(name, JSON.stringify(after[index]));
      }
    } else return `${clearedJson(line, clearing)}\n`;
    return `{${Array.from(members, ([name, json]) => `${JSON.stringify(name)}:${json}`).join(",")}}\n`;
  };
}

function csvClearer(names: string[], declared: readonly Column[]): ClearLine {
  const clearCells: ClearCells =
    names.at(-1) === DATA_COLUMN
      ? (cells, clearing) => cells.with(-1, clearedJson(String(cells.at(-1)), clearing))
      : flatClearer(csvColumns(names, declared), declared);
  return (line, clearing) => {
    const before = cellsOf(line);
    const after = clearCells(before, clearing);
    const cells = writtenCellsOf(line).map((written, index) => {
      if (after[index] === before[index]) return written;
      return after[index] === null ? "" : `"${String(after[index]).replaceAll('"', '""')}"`;
    });
    return `${cells.join(",")}\r\n`;
  };
}

/** The last cell has the leftovers, as the JSON text of an object. */
function flatClearer(stored: readonly Column[], declared: readonly Column[]): ClearCells {
  const clear = rowClearer(stored, declared);
  return (cells, clearing) => {
    const after = clear(cells.with(-1, entriesOf(JSON.parse(String(cells.at(-1))))), clearing);
    return after.with(-1, JSON.stringify(Object.fromEntries(membersOf(after.at(-1)).map(membersOf))));
  };
}

/** With their quotes. */
function writtenCellsOf(line: string): string[] {
  const cells: string[] = [];
  let isQuoted = false;
  for (const piece of line.replace(/\r\n$/, "").split(",")) {
    cells.push(isQuoted ? `${cells.pop()},${piece}` : piece);
    if (piece.split('"').length % 2 === 0) isQuoted = !isQuoted;
  }
  return cells;
}
