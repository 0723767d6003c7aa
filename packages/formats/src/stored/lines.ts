// JSONL and CSV, whose rows are copied as the lines that they are.
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { isObject, jsonIn } from "@gapless/core";
import { DATA_COLUMN, METADATA_COLUMNS } from "../metadata-columns.ts";
import type { ByteSource } from "../parquet/reading/file.ts";
import type { Spool } from "../spool.ts";
import { LineFile } from "./line-file.ts";
import type { Files, StoredFormat, StoredRow } from "./stored-format.ts";

export interface LineKind {
  /** It has a header, and a line feed between quotes belongs to the row. */
  isCsv: boolean;
  gzip: boolean;
}

type RowReader = (header: Buffer | undefined) => (line: Buffer) => StoredRow;

const PIECE_BYTES = 4 * 2 ** 20;
const [LINE_FEED, QUOTE] = [0x0a, 0x22];

/** The id and the time, and under `v2` the `_airbyte_meta` and the generation. */
const JSONL_METADATA =
  /^\{"\w+":"[^"]*","\w+":([^,}]+)(?:,"_airbyte_meta":.*?,"_airbyte_generation_id":-?\d+)?/s;
const CSV_METADATA = {
  classic: /^"[^"]*",([^,]+)/,
  v2: /^"[^"]*",([^,]+),"[^"]*(?:""[^"]*)*",[^,]*/,
};
/** The metadata is rarely longer, and a row can be. */
const USUAL_START_BYTES = 1024;

export function storedJsonl(gzip: boolean): StoredFormat {
  const rowReader: RowReader = () => (line) => ({
    ...afterMetadata(line, JSONL_METADATA),
    has(field) {
      const whole = jsonIn(String(line));
      return isObject(whole) && holds(whole[DATA_COLUMN] ?? whole, field);
    },
  });
  return storedLines({ isCsv: false, gzip }, rowReader);
}

export function storedCsv(gzip: boolean): StoredFormat {
  const rowReader: RowReader = (header) => {
    const names = cellsOf(String(header));
    const metadata = CSV_METADATA[names[0] === METADATA_COLUMNS.classic[0]?.name ? "classic" : "v2"];
    const isWhole = names.at(-1) === DATA_COLUMN;
    return (line) => ({
      ...afterMetadata(line, metadata),
      has(field) {
        const cell = cellsOf(String(line))[names.indexOf(isWhole ? DATA_COLUMN : field)];
        return isWhole ? holds(cell, field) : cell !== undefined;
      },
    });
  };
  return storedLines({ isCsv: true, gzip }, rowReader);
}

/** Metadata that is not recognised counts as data. It holds a random id, so such a row repeats no other. */
function afterMetadata(line: Buffer, metadata: RegExp): Pick<StoredRow, "data" | "time"> {
  const [start = "", time] = metadata.exec(line.toString("latin1", 0, USUAL_START_BYTES)) ?? [];
  return { data: line.subarray(start.length), time: Number(time) };
}

function holds(record: unknown, field: string): boolean {
  const fields = typeof record === "string" ? jsonIn(record) : record;
  return isObject(fields) && Object.hasOwn(fields, field) && fields[field] !== null;
}

/** A null is undefined. */
export function cellsOf(line: string): (string | undefined)[] {
  const cells: string[] = [];
  // Splitting at the quotes puts what they enclose at the odd places.
  for (const [index, piece] of line.replace(/\r\n$/, "").split('"').entries()) {
    const [first = "", ...further] = index % 2 === 1 ? [`"${piece}`] : piece.split(",");
    cells.push((cells.pop() ?? "") + first, ...further);
  }
  return cells.map((cell) => (cell ? cell.replace(/^"/, "") : undefined));
}

function storedLines(kind: LineKind, rowReader: RowReader): StoredFormat {
  return {
    async shapeOf(file) {
      if (kind.isCsv) for await (const { header } of batchesOf(file, kind)) return String(header);
      return "";
    },
    async read(file, visit) {
      for await (const { header, lines } of batchesOf(file, kind)) {
        const rowOf = rowReader(header);
        for (const line of lines) visit(rowOf(line));
      }
    },
    merge: (files, keeps, output) => copyLines(files, kind, (line) => (keeps() ? line : undefined), output),
  };
}

/** Gives the rows a batch at a time, each with the file's header. */
export async function* batchesOf(
  file: ByteSource,
  { isCsv, gzip }: LineKind,
): AsyncGenerator<{ header?: Buffer; lines: Buffer[] }> {
  let header: Buffer | undefined;
  for await (const lines of linesOf(plainBytesOf(file, gzip), isCsv)) {
    if (isCsv) header ??= lines.shift();
    yield { header, lines };
  }
}

/** `copyOf` gives what takes each row's place, if anything does. */
export async function copyLines(
  files: Files,
  kind: LineKind,
  copyOf: (line: Buffer, header: Buffer | undefined) => Buffer | undefined,
  output: Spool,
): Promise<void> {
  const merged = new LineFile(output, kind.gzip);
  let isStarted = false;
  for await (const file of files) {
    for await (const { header, lines } of batchesOf(file, kind)) {
      if (header && !isStarted) merged.add(header);
      isStarted = true;
      for (const line of lines) {
        const copy = copyOf(line, header);
        if (copy) merged.add(copy);
      }
      await merged.drain();
    }
  }
  await merged.finish();
}

export function plainBytesOf(file: ByteSource, gzip: boolean): AsyncIterable<Buffer> {
  async function* pieces(): AsyncGenerator<Buffer> {
    for (let start = 0; start < file.size; start += PIECE_BYTES) yield await file.read(start, PIECE_BYTES);
  }
  // An error of either step reaches whoever reads the last.
  return gzip ? pipeline(pieces, createGunzip({ chunkSize: 2 ** 16 }), () => {}) : pieces();
}

/** Gives one or more lines at a time, each with its line feed. */
export async function* linesOf(
  chunks: AsyncIterable<Buffer>,
  hasQuotedFeeds: boolean,
): AsyncGenerator<Buffer[]> {
  let carried: Buffer[] = [];
  let isQuoted = false;
  for await (const chunk of chunks) {
    const lines: Buffer[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      if (hasQuotedFeeds && chunk[at] === QUOTE) isQuoted = !isQuoted;
      if (chunk[at] !== LINE_FEED || isQuoted) continue;
      const end = chunk.subarray(start, at + 1);
      lines.push(carried.length > 0 ? Buffer.concat([...carried.splice(0), end]) : end);
      start = at + 1;
    }
    if (start < chunk.length) carried = [...carried, chunk.subarray(start)];
    if (lines.length > 0) yield lines;
  }
  if (carried.length > 0) throw new Error("its last line is cut short");
}
