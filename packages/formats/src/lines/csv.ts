import { JsonCursor, type JsonKind } from "@gapless/core/destination";
import { Block } from "../block.ts";
import type { ColumnType } from "../column.ts";
import { csvHeaders } from "../column-model.ts";
import { wholeDigits } from "../decimals.ts";
import { type Format, type StreamShape, USUAL_BLOCK_BYTES } from "../encoder.ts";
import { FieldFinder, UNDECLARED } from "../field-finder.ts";
import { Leftovers } from "../leftovers.ts";
import { ADDITIONAL_PROPERTIES, DATA_COLUMN, METADATA_COLUMNS } from "../metadata-columns.ts";
import { LineEncoder, type WriteLine } from "./line-encoder.ts";
import { metadataWriter, type WriteMetadata } from "./line-start.ts";

interface CsvOptions {
  flatten: boolean;
  gzip: boolean;
  escapeFormulas: boolean;
}

const LINE_END = Buffer.from("\r\n");
const NO_LEFTOVERS = Buffer.from("{}");
const COMMA = 0x2c;
const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const JSON_KINDS: Partial<Record<ColumnType["kind"], JsonKind>> = {
  boolean: "boolean",
  integer: "number",
  number: "number",
  list: "array",
  struct: "object",
};

function textCell(text: string, escapeFormulas: boolean): Buffer {
  return Buffer.from(escapeFormulas && FORMULA_START.test(text) ? `'${text}` : text);
}

function csvMetadata(stream: StreamShape): WriteMetadata {
  return metadataWriter(stream, {
    beforeId: '"',
    beforeTime: '",',
    afterTime: (meta) => `,"${meta.replaceAll('"', '""')}",${stream.generationId}`,
  });
}

function nestedLines(stream: StreamShape): WriteLine {
  const writeMetadata = csvMetadata(stream);
  return (record, block) => {
    writeMetadata(block, record.emittedAt, record.changes);
    block.byte(COMMA);
    block.quoted(record.bytes, record.start, record.end);
    block.copy(LINE_END);
  };
}

/** Passes the value at the cursor, and tells whether a column of this type can show it. */
function passIfFits(cursor: JsonCursor, { kind }: ColumnType): boolean {
  const [found, start] = [cursor.kind(), cursor.at];
  cursor.skipValue();
  if (kind === "json") return true;
  if (found !== (JSON_KINDS[kind] ?? "string")) return false;
  if (kind !== "integer" || cursor.integral) return true;
  return wholeDigits(cursor.bytes.toString("latin1", start, cursor.at)) !== undefined;
}

function flatLines(stream: StreamShape, escapeFormulas: boolean): WriteLine {
  const writeMetadata = csvMetadata(stream);
  const finder = new FieldFinder(stream.columns);
  const cursor = new JsonCursor();
  const leftovers = new Leftovers();
  // A cell is a stretch of the record, or text that had to be decoded. An empty stretch is null.
  const cells = stream.columns.map((column) => ({
    column,
    start: 0,
    end: 0,
    bare: false,
    decoded: undefined as Buffer | undefined,
  }));

  function readCell(cell: (typeof cells)[number]): void {
    const [kind, start] = [cursor.kind(), cursor.at];
    const fits = passIfFits(cursor, cell.column.type);
    cell.start = cell.end = 0;
    cell.decoded = undefined;
    if (kind === "null") return;
    const text = (): string => cursor.bytes.toString("utf8", start, cursor.at);
    leftovers.path[0] = cell.column.field;
    const isText = kind === "string" && cell.column.type.kind !== "json";
    if (!fits) {
      leftovers.misfit(text());
    } else if (isText && (cursor.escaped || escapeFormulas || cursor.at - start === 2)) {
      const decoded: string = JSON.parse(text());
      if (!decoded.isWellFormed()) leftovers.inexact(text());
      cell.decoded = textCell(decoded, escapeFormulas);
    } else {
      cell.start = isText ? start + 1 : start;
      cell.end = isText ? cursor.at - 1 : cursor.at;
      cell.bare = kind === "number";
    }
    leftovers.path.pop();
  }

  return (record, block) => {
    leftovers.startRecord(record.changes);
    cursor.moveTo(record.bytes, record.start);
    let previous = -1;
    for (let more = cursor.firstMember(); more; more = cursor.nextMember()) {
      const index = finder.find(cursor, previous);
      const cell = index === UNDECLARED ? undefined : cells[index];
      if (cell) {
        previous = index;
        readCell(cell);
      } else {
        leftovers.undeclared(cursor.key(), cursor.readText());
      }
    }
    cursor.release();
    writeMetadata(block, record.emittedAt, leftovers.changes);
    for (const cell of cells) {
      block.byte(COMMA);
      if (cell.decoded) block.quoted(cell.decoded);
      else if (cell.bare) block.copy(record.bytes, cell.start, cell.end);
      else if (cell.end > cell.start) block.quoted(record.bytes, cell.start, cell.end);
      cell.start = cell.end = 0;
      cell.decoded = undefined;
    }
    block.byte(COMMA);
    block.quoted(leftovers.texts ? Buffer.from(leftovers.toJson()) : NO_LEFTOVERS);
    block.copy(LINE_END);
  };
}

function headerLine(stream: StreamShape, { flatten, escapeFormulas }: CsvOptions): Buffer {
  const names = METADATA_COLUMNS[stream.metadata].map(({ name }) => name);
  const rest = flatten ? [...csvHeaders(stream.columns), ADDITIONAL_PROPERTIES] : [DATA_COLUMN];
  const block = new Block();
  for (const name of [...names, ...rest]) {
    if (block.length > 0) block.byte(COMMA);
    block.quoted(textCell(name, escapeFormulas));
  }
  block.copy(LINE_END);
  return Buffer.from(block.take());
}

export function csvFormat(options: CsvOptions): Format {
  return {
    extension: options.gzip ? ".csv.gz" : ".csv",
    contentType: options.gzip ? "application/gzip" : "text/csv",
    blockBytes: USUAL_BLOCK_BYTES,
    forStream(stream) {
      const writeLine = options.flatten ? flatLines(stream, options.escapeFormulas) : nestedLines(stream);
      const header = headerLine(stream, options);
      return () => new LineEncoder(writeLine, options.gzip, header);
    },
  };
}
