// Every format and codec, read back by pyarrow and fastavro.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { configured, recordLine, writeLocally } from "../../packages/testkit/src/destination/index.ts";
import { pythonEnvironment } from "./tools.ts";

type Row = Record<string, unknown>;

const READERS = [
  "pyarrow==26.0.1",
  "fastavro==1.14.0",
  "cramjam==2.15.0",
  "backports.zstd==1.9.0; python_version < '3.14'",
];
const IDS = ["9223372036854775807", "-9223372036854775808", "9007199254740993", "-4503599627370497"];
const TEXT = 'a\u2028"b",\r\n🙂';
const text = (format?: string): object => ({ type: "string", format });
const SCHEMA = {
  properties: {
    id: { type: "integer" },
    text: text(),
    score: { type: "number" },
    pinned: { type: "boolean" },
    day: text("date"),
    at: text("date-time"),
    time: text("time"),
    odd: { properties: { ["__proto__"]: text(), type: text() } },
    reactions: {
      type: "array",
      items: { properties: { name: text(), users: { type: "array", items: text() } } },
    },
  },
};
// Enough for several Avro blocks and Parquet row groups.
const ROWS = Array.from({ length: 4500 }, (_, index) => ({
  id: IDS[index % IDS.length],
  text: `${TEXT} ${"word ".repeat(index % 90)}${index}`,
  score: index + 0.25,
  pinned: index % 7 === 0 ? null : index % 2 === 0,
  day: "1969-07-20",
  at: "2024-02-29T23:59:59.000001+00:00",
  time: "01:02:03.000004",
  odd: { ["__proto__"]: "a", type: "b" },
  reactions: [null, [], [{ name: "+1", users: ["U1", null] }, null, { name: null, users: [] }]][index % 3],
}));
const DATA = ROWS.map(({ id, ...rest }) => `{"id":${id},"__proto__":1.50,${JSON.stringify(rest).slice(1)}`);

let python = "";
beforeAll(async () => {
  python = join(await pythonEnvironment("readers", READERS), "python");
});

async function roundTrip(format: object, metadata_columns = "classic"): Promise<Row[]> {
  const lines = DATA.map((data) => recordLine("s", data));
  const { run, folder, files } = await writeLocally([configured("s", { schema: SCHEMA })], lines, {
    format,
    metadata_columns,
  });
  expect(run.errors).toEqual([]);
  const args = [join(import.meta.dirname, "read_back.py"), ...files.map((file) => join(folder, file))];
  const rows: Row[][] = JSON.parse((await promisify(execFile)(python, args, { maxBuffer: 2 ** 28 })).stdout);
  return rows.flat();
}

const AVRO_CODECS = [
  { codec: "no compression" },
  { codec: "Deflate", compression_level: 6 },
  { codec: "bzip2" },
  { codec: "xz" },
  { codec: "zstandard", compression_level: 9, include_checksum: true },
  { codec: "snappy" },
];
const PARQUET_CODECS = ["UNCOMPRESSED", "SNAPPY", "GZIP", "BROTLI", "LZ4", "ZSTD"];

test.concurrent.each([
  ...AVRO_CODECS.map((compression_codec) => ({ format_type: "Avro", compression_codec })),
  ...PARQUET_CODECS.map((compression_codec) => ({
    format_type: "Parquet",
    compression_codec,
    block_size_mb: 1,
    page_size_kb: 8,
  })),
])("%j gives back every cell", async (format) => {
  const rows = await roundTrip(format, "v2");
  const expected = ROWS.map((row, index) => ({
    _airbyte_raw_id: rows[index]?._airbyte_raw_id,
    _airbyte_extracted_at: "2023-11-14T22:13:20.123000+00:00",
    _airbyte_meta: { sync_id: "0", changes: [] },
    _airbyte_generation_id: "0",
    ...row,
    _airbyte_additional_properties: { ["__proto__"]: "1.50" },
  }));
  expect(rows.map((row) => JSON.stringify(row))).toEqual(expected.map((row) => JSON.stringify(row)));
  expect(new Set(rows.map((row) => row._airbyte_raw_id)).size).toBe(ROWS.length);
});

test.concurrent.each(["GZIP", "No Compression"])(
  "CSV and JSONL with %s give back every record",
  async (compression_type) => {
    const compression = { compression_type };
    const csv = await roundTrip({ format_type: "CSV", compression });
    const jsonl = await roundTrip({ format_type: "JSONL", compression, flattening: "Root level flattening" });
    const cells = ({ id, text, score, pinned }: Row): unknown[] => [id, text, score, pinned];
    expect(csv.map((row) => row._airbyte_data)).toEqual(DATA);
    expect(jsonl.map(cells)).toEqual(ROWS.map(cells));
  },
);
