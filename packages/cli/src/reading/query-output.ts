// A query's rows as a table, CSV or JSON, a piece at a time.
import { startsLikeFormula } from "@gapless/formats/columns";
import type { Telling } from "@gapless/reader";
import type { QueryResult } from "@gapless/reader/query";
import { clip, counted, harmlessJson, paint, printable, widthOf } from "../terminal.ts";

type Row = (string | null)[];

/** The widths come from these first rows, so that a long result starts to show at once. */
const MEASURED_ROWS = 2000;
/** In a pipe a longer cell sticks out, rather than padding every row to its width. */
const WIDEST_PADDING = 100;
const NARROWEST_COLUMN = 8;
const GAP = "  ";

/** One object a line. A name that comes again gets `_2`, `_3` and so on. */
export async function* jsonText({ columns, batches }: QueryResult): AsyncGenerator<string> {
  const names = columns.map(({ name }) => name);
  const taken = new Set(names);
  const keys = names.map((name, at) => {
    let key = name;
    for (let copy = 2; names.indexOf(name) < at && taken.has(key); copy++) key = `${name}_${copy}`;
    taken.add(key);
    return JSON.stringify(key);
  });
  const lineOf = (row: Row): string => `{${row.map((json, at) => `${keys[at]}:${json}`).join(",")}}\n`;
  for await (const rows of batches) yield harmlessJson(rows.map(lineOf).join(""));
}

/** RFC 4180. Null is an empty cell, and empty text is `""`. */
export async function* csvText(
  { columns, batches }: QueryResult,
  escapesFormulas: boolean,
  telling: Telling,
): AsyncGenerator<string> {
  const { isTTY } = process.stdout;
  let formulas = 0;
  function cellOf(text: string | null, isNumeric = false): string {
    if (text === null || isNumeric) return text ?? "";
    const isFormula = startsLikeFormula(text);
    if (isFormula) formulas++;
    const cell = (isFormula && escapesFormulas ? "'" : "") + (isTTY ? printable(text) : text);
    // Some spreadsheets split at a semicolon or a tab, and what follows one could be a formula.
    return /^$|[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  }
  const lineOf = (row: Row): string =>
    `${row.map((text, at) => cellOf(text, columns[at]?.isNumeric)).join(",")}\r\n`;
  yield `${columns.map(({ name }) => cellOf(name)).join(",")}\r\n`;
  for await (const rows of batches) yield rows.map(lineOf).join("");
  if (formulas > 0 && !escapesFormulas && !isTTY)
    telling.warn(
      `A spreadsheet could run ${counted(formulas, "cell")} of this CSV as a formula. Add --escape-formulas before you open it in one.`,
    );
}

export async function* tableText({ columns, batches, isPlan }: QueryResult): AsyncGenerator<string> {
  if (isPlan) {
    for await (const rows of batches)
      yield rows.map((row) => `${String(row.at(-1)).split("\n").map(printable).join("\n")}\n`).join("");
    return;
  }
  const header = columns.map(({ name }) => printable(name));
  let held: string[][] = [];
  let lineOf: ((row: string[]) => string) | undefined;
  let count = 0;
  function release(): string {
    let top = "";
    if (!lineOf) {
      const widths = widthsOf(header, held, columns);
      lineOf = (row) => tableLine(row, widths, columns);
      top = `${paint("bold", lineOf(header))}\n${widths.map((width) => "─".repeat(width)).join(GAP)}\n`;
    }
    const lines = held.map(lineOf);
    held = [];
    return top + lines.map((line) => `${line}\n`).join("");
  }
  for await (const rows of batches) {
    count += rows.length;
    for (const row of rows) held.push(row.map((text) => (text === null ? "NULL" : printable(text))));
    if (count >= MEASURED_ROWS) yield release();
  }
  yield `${release()}${paint("dim", counted(count, "row"))}\n`;
}

/** On a terminal, the widest columns of text give way until a row fits. */
function widthsOf(header: string[], rows: string[][], columns: QueryResult["columns"]): number[] {
  const room = process.stdout.isTTY
    ? (process.stdout.columns || 80) - GAP.length * (columns.length - 1)
    : Infinity;
  let widest = process.stdout.isTTY ? Math.max(room, NARROWEST_COLUMN) : WIDEST_PADDING;
  const natural = header.map((name, at) =>
    rows.reduce((most, row) => Math.max(most, widthOf(startOf(row[at] ?? "", widest))), widthOf(name)),
  );
  for (; ; widest--) {
    const widths = natural.map((width, at) => (columns[at]?.isNumeric ? width : Math.min(width, widest)));
    if (widest <= NARROWEST_COLUMN || widths.reduce((sum, width) => sum + width) <= room) return widths;
  }
}

function tableLine(row: string[], widths: number[], columns: QueryResult["columns"]): string {
  const cells = row.map((whole, at) => {
    const [width = 0, isNumeric] = [widths[at], columns[at]?.isNumeric];
    const text = process.stdout.isTTY && !isNumeric ? clip(startOf(whole, width), width) : whole;
    const padding = " ".repeat(Math.max(0, width - widthOf(startOf(text, width))));
    if (isNumeric) return padding + text;
    return at === row.length - 1 ? text : text + padding;
  });
  return cells.join(GAP);
}

/** Enough to fill `width` columns, even with joined emoji. Measuring a whole mail would take long. */
function startOf(text: string, width: number): string {
  return text.slice(0, 8 * (width + 1));
}
