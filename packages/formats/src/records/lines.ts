// The records of JSONL and CSV.
import { isObject, jsonIn } from "@gapless/core";
import { JsonCursor } from "@gapless/core/destination";
import { flatBigqueryColumns } from "../bigquery/columns.ts";
import type { Column } from "../column.ts";
import { csvHeaders } from "../column-model.ts";
import { startsLikeFormula } from "../formulas.ts";
import { ADDITIONAL_PROPERTIES, DATA_COLUMN, RESERVED_NAMES, TIME_COLUMNS } from "../metadata-columns.ts";
import { cellsOf, linesOf } from "../stored/lines.ts";
import { inBatches, isJsonText, recordLine, recordRebuilder } from "./rebuild.ts";
import { lineMaker } from "./typed-rows.ts";

const LINE_FEED = 0x0a;
const LARGEST_BATCH_BYTES = 2 ** 20;
/** The metadata columns, of a part or of a list's kept rows, and then the record as an object. */
const WHOLE_START =
  /\{(?:"\w+_id":"[^"\n]*",)?"\w+_at":[^,\n]+(?:,"_airbyte_meta":.*?,"_airbyte_generation_id":-?\d+)?,"_airbyte_data":\{/y;

/** Compaction may have joined lines of several kinds, so the start of each is looked at. */
export async function* jsonlRecords(
  chunks: AsyncIterable<Buffer>,
  declared: readonly Column[],
): AsyncGenerator<Buffer> {
  let rebuild: ((line: string) => string) | undefined;
  for await (const batch of batchesOf(chunks)) {
    if (areAllWhole(batch.toString("latin1"))) {
      yield batch;
      continue;
    }
    rebuild ??= lineRebuilder(declared);
    const lines = String(batch).split("\n");
    yield* inBatches(lines.filter((line) => line.trim()).map(rebuild));
  }
}

async function* batchesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let carried: Buffer[] = [];
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += LARGEST_BATCH_BYTES) {
      const piece = chunk.subarray(start, start + LARGEST_BATCH_BYTES);
      const end = piece.lastIndexOf(LINE_FEED) + 1;
      if (end > 0) yield Buffer.concat([...carried, piece.subarray(0, end)]);
      carried = [...(end > 0 ? [] : carried), piece.subarray(end)];
    }
  }
  if (carried.some(({ length }) => length > 0)) throw new Error("its last line is cut short");
}

export function areAllWhole(lines: string): boolean {
  for (let start = 0; start < lines.length; start = lines.indexOf("\n", start) + 1) {
    WHOLE_START.lastIndex = start;
    if (!WHOLE_START.test(lines)) return false;
  }
  return true;
}

export function lineRebuilder(declared: readonly Column[]): (line: string) => string {
  const safe = flatBigqueryColumns(declared, []).columns;
  const rebuildCells = recordRebuilder(safe.map(asText), declared);
  return (line) => {
    const members = memberTextsOf(line);
    const time = TIME_COLUMNS.map((name) => members.get(name)).find(Boolean) ?? "none";
    const leftovers = jsonIn(members.get(ADDITIONAL_PROPERTIES) ?? "{}");
    for (const name of RESERVED_NAMES) members.delete(name);
    // Under `bigquery_safe`, a flattened line has the cells of CSV, and a whole record may be a string.
    if (typeof leftovers === "string") {
      const cells = safe.map(({ name }) => textIn(members.get(name)));
      for (const { name } of safe) members.delete(name);
      return recordLine(time, rebuildCells(cells, [...members, ...entriesOf(JSON.parse(leftovers))]));
    }
    const whole = members.size === 1 ? textIn(members.get(DATA_COLUMN)) : undefined;
    if (whole?.startsWith("{") && isJsonText(whole)) return recordLine(time, whole);
    const fields = [...members, ...entriesOf(leftovers)].map(
      ([name, json]) => `${JSON.stringify(name)}:${json}`,
    );
    return recordLine(time, `{${fields.join(",")}}`);
  };
}

/** The JSON text of each of an object's members. */
export function memberTextsOf(line: string): Map<string, string> {
  const [cursor, members] = [new JsonCursor(), new Map<string, string>()];
  cursor.moveTo(Buffer.from(line), 0);
  for (let more = cursor.firstMember(); more; more = cursor.nextMember())
    members.set(cursor.key(), cursor.readText());
  return members;
}

export async function* csvRecords(
  chunks: AsyncIterable<Buffer>,
  declared: readonly Column[],
  escapesFormulas: boolean,
): AsyncGenerator<Buffer> {
  let lineOf: ((line: Buffer) => string) | undefined;
  for await (const lines of linesOf(chunks, true)) {
    lineOf ??= csvLineMaker(String(lines.shift()), declared, escapesFormulas);
    yield* inBatches(lines.map(lineOf));
  }
}

export function csvLineMaker(
  header: string,
  declared: readonly Column[],
  escapesFormulas: boolean,
): (line: Buffer) => string {
  const names = plainCellsOf(header, escapesFormulas).map(String);
  const lineOf = lineMakerFor(names, declared);
  return (line) => {
    const cells = plainCellsOf(String(line), escapesFormulas);
    if (cells.length !== names.length) throw new Error("a row does not fit the header");
    return lineOf(cells);
  };
}

export function plainCellsOf(line: string, escapesFormulas: boolean): (string | undefined)[] {
  const cells = cellsOf(line);
  if (!escapesFormulas) return cells;
  return cells.map((cell) =>
    cell?.startsWith("'") && startsLikeFormula(cell.slice(1)) ? cell.slice(1) : cell,
  );
}

/** The columns of flattened CSV. */
export function csvColumns(names: readonly string[], declared: readonly Column[]): Column[] {
  const headers = csvHeaders(declared);
  const fields = new Map(declared.map(({ field }, index) => [headers[index], field]));
  return names.map((name) => asText({ name, field: fields.get(name) ?? name }));
}

function lineMakerFor(
  names: string[],
  declared: readonly Column[],
): (cells: (string | undefined)[]) => string {
  if (!TIME_COLUMNS.includes(names[1] ?? "")) throw new Error("it lacks its header");
  if (names.at(-1) === DATA_COLUMN) {
    return (cells) => {
      const record = cells.at(-1) ?? "";
      if (!isJsonText(record)) throw new Error("a record is not JSON");
      return recordLine(cells[1], record);
    };
  }
  const lineOf = lineMaker(csvColumns(names, declared), declared);
  return (cells) => lineOf([...cells.slice(0, -1), entriesOf(JSON.parse(cells.at(-1) ?? ""))]);
}

export function asText({ name, field }: Pick<Column, "name" | "field">): Column {
  return { name, field, type: { kind: "string" } };
}

export function textIn(json: string | undefined): string | undefined {
  return json?.startsWith('"') ? String(JSON.parse(json)) : json;
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}
