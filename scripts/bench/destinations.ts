// Chat records into each format, beside dlt, DuckDB and parsing alone.
import { createWriteStream, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { pythonEnvironment } from "../interop/tools.ts";
import { CHAT_SCHEMA, chatLines } from "./chat-records.ts";
import {
  expectCount,
  fileFlags,
  growthRows,
  type Measurement,
  measure,
  ours,
  type Program,
  type Row,
  sideBySide,
  whole,
} from "./measure.ts";

const REQUIREMENTS = [
  "dlt[filesystem]==1.31.0",
  "pyarrow==26.0.1",
  "duckdb==1.5.5",
  "duckdb-extension-avro==1.5.5",
];
export const FORMATS = {
  plain: { format_type: "JSONL", compression: { compression_type: "No Compression" } },
  gzip: { format_type: "JSONL" },
  avro: { format_type: "Avro", compression_codec: { codec: "snappy" } },
  parquet: { format_type: "Parquet", compression_codec: "SNAPPY" },
};

export interface Input {
  file: string;
  count: number;
}

/** `lines` are the first chat records unless given. */
export async function inputOf(
  count: number,
  lines: Iterable<string> = chatLines(["chat"]).take(count),
): Promise<Input> {
  const file = join(scratchFolder(), "input.jsonl");
  await pipeline(
    function* () {
      yield* lines;
      yield '{"type":"STATE","state":{"data":{}}}\n';
    },
    createWriteStream(file, { highWaterMark: 2 ** 22 }),
  );
  return { file, count };
}

async function peer(...args: string[]): Promise<Program> {
  const bin = await pythonEnvironment("bench", REQUIREMENTS);
  return { command: [join(bin, "python"), join(import.meta.dirname, "peers.py"), ...args] };
}

/** Measures a program that writes into a folder, and has DuckDB count what it wrote. */
function writing(
  { count }: Input,
  programOf: (folder: string) => Program | Promise<Program>,
): () => Promise<Measurement> {
  return async () => {
    const folder = scratchFolder();
    const result = await measure(await programOf(folder));
    const counted = await measure(await peer("count", folder));
    expectCount("The output", Number(readFileSync(counted.output, "utf8")), count);
    rmSync(folder, { recursive: true });
    return result;
  };
}

export function gapless(input: Input, format: object): () => Promise<Measurement> {
  const catalog = { streams: [{ stream: { name: "chat", json_schema: CHAT_SCHEMA } }] };
  return writing(input, (destination_path) => ({
    command: [
      ...ours("destination-local"),
      "write",
      ...fileFlags({ config: { destination_path, format }, catalog }),
    ],
    input: input.file,
  }));
}

export async function formatsBesideLimits(runs: number, scale: number): Promise<Row[]> {
  const input = await inputOf(1_000_000 * scale);
  const result = await sideBySide(runs, {
    async "split and parse"() {
      const parsed = await measure({
        command: [process.execPath, join(import.meta.dirname, "split-and-parse.ts")],
        input: input.file,
      });
      expectCount("Parsing", Number(readFileSync(parsed.output, "utf8")), input.count);
      return parsed;
    },
    "plain JSONL": gapless(input, FORMATS.plain),
    "DuckDB to Parquet": writing(input, (folder) => peer("duckdb", input.file, folder)),
    Avro: gapless(input, FORMATS.avro),
    Parquet: gapless(input, FORMATS.parquet),
  });
  return [
    rateRow(input, result, "plain JSONL", "split and parse", 0.7),
    rateRow(input, result, "Avro", "DuckDB to Parquet", 0.5),
    rateRow(input, result, "Parquet", "DuckDB to Parquet", 0.4),
  ];
}

export async function formatsBesideDlt(runs: number, scale: number): Promise<Row[]> {
  const input = await inputOf(1_000_000 * scale);
  const result = await sideBySide(runs, {
    "gzip JSONL": gapless(input, FORMATS.gzip),
    "dlt to gzip JSONL": writing(input, (folder) => peer("dlt", "jsonl", input.file, folder)),
    Parquet: gapless(input, FORMATS.parquet),
    "dlt to Parquet": writing(input, (folder) => peer("dlt", "parquet", input.file, folder)),
  });
  return [
    rateRow(input, result, "gzip JSONL", "dlt to gzip JSONL", 3),
    rateRow(input, result, "Parquet", "dlt to Parquet", 2),
  ];
}

export async function formatsGrowth(runs: number, scale: number): Promise<Row[]> {
  const [small, large] = [await inputOf(200_000 * scale), await inputOf(2_000_000 * scale)];
  const rows: Row[] = [];
  for (const [name, format] of [
    ["gzip JSONL", FORMATS.gzip],
    ["Parquet", FORMATS.parquet],
  ] as const) {
    const result = await sideBySide(runs, { small: gapless(small, format), large: gapless(large, format) });
    rows.push(...growthRows(`${whole(large.count)} chat records to ${name}`, result));
  }
  return rows;
}

export function rateRow<Name extends string>(
  { count }: Input,
  result: Record<Name, { seconds: number }>,
  own: Name,
  other: Name,
  atLeast: number,
): Row {
  return {
    work: `${whole(count)} chat records to ${own}: records/s`,
    gapless: whole(count / result[own].seconds),
    other: `${other}: ${whole(count / result[other].seconds)}`,
    ratio: result[other].seconds / result[own].seconds,
    bar: { atLeast },
  };
}
