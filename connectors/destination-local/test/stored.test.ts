// Compaction reads the destination's files back, and must copy every row as it is.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configured, recordLineAt, writeLocally } from "@gapless/testkit/destination";
import { expect, test } from "vitest";
import { keepDigits } from "../../../packages/core/src/json.ts";
import { dataColumns } from "../../../packages/formats/src/columns.ts";
import { recordLines } from "../../../packages/formats/src/records/index.ts";
import { Spool } from "../../../packages/formats/src/spool.ts";
import { endingOf, storedFormat } from "../../../packages/formats/src/stored/index.ts";
import { contentOf } from "../../../packages/storage/src/index.ts";
import { query, readCsv, readTyped } from "./readers.ts";

const text = { type: "string" };
const schema = JSON.parse(
  JSON.stringify({
    properties: {
      id: { type: "integer" },
      "a, b": text,
      proto: { type: "boolean" },
      at: { type: "string", format: "date-time" },
      cells: { type: "array", items: { type: "array", items: { properties: { n: { type: "number" } } } } },
    },
  }).replace('"proto"', '"__proto__"'),
);
/** Only the first and the last are equal. The others differ as little as the formats can tell. */
const RECORDS = [
  '{"id":9223372036854775807,"a, b":"\\"x\\"\\r\\n,😀","at":"2024-02-29T23:59:59.123456Z","cells":[[{"n":0.1}],[]],"late":1}',
  '{"id":9223372036854775806,"a, b":"\\"x\\"\\r\\n,😀","at":"2024-02-29T23:59:59.123456Z","cells":[[{"n":0.1}],[]],"late":1}',
  '{"id":1,"cells":[[],[{}]]}',
  '{"id":1,"cells":[[{}],[]]}',
  '{"id":1,"cells":[[{}],null]}',
  '{"a, b":""}',
  "{}",
  `{"id":2,"a, b":"${"long ".repeat(300_000)}"}`,
];
RECORDS.push(RECORDS[0]);

const FLAT = { flattening: "Root level flattening" };
const avro = (codec: string) => ({ format_type: "Avro", compression_codec: { codec } });
const parquet = (compression_codec: string) => ({ format_type: "Parquet", compression_codec });

test.concurrent.for([
  [{ format_type: "JSONL" }, "v2"],
  [{ format_type: "JSONL", ...FLAT, compression: { compression_type: "No Compression" } }, "classic"],
  [{ format_type: "CSV" }, "classic"],
  [{ format_type: "CSV", ...FLAT }, "v2"],
  ...["no compression", "Deflate", "snappy", "zstandard", "xz", "bzip2"].map((codec, at) => [
    avro(codec),
    at % 2 ? "v2" : "classic",
  ]),
  [parquet("SNAPPY"), "classic"],
  [parquet("LZ4"), "v2"],
])(
  "in %j with %s, a merge keeps each row, and only equal records look equal",
  async ([format, metadata_columns]) => {
    const lines = RECORDS.map((data, index) => recordLineAt(1_700_000_000_000 + index, "s", data));
    const { folder, files } = await writeLocally([configured("s", { schema })], lines, {
      format,
      metadata_columns,
    });
    const path = join(folder, files[0]);
    const [stored, original] = [await storedFormat(endingOf(path)), contentOf(readFileSync(path))];
    const rowsOf = async (file) => {
      const rows = [];
      await stored.read(file, (row) =>
        rows.push([Buffer.from(row.data).toString("latin1"), row.time, row.has("id")]),
      );
      return rows;
    };
    const rows = await rowsOf(original);
    expect(rows.map(([data, ...rest]) => [rows.findIndex(([other]) => other === data), ...rest])).toEqual(
      RECORDS.map((record, index) => [
        RECORDS.indexOf(record),
        1_700_000_000_000 + index,
        record.includes('"id"'),
      ]),
    );

    const sent = await Array.fromAsync(recordLines(path, original, { declared: dataColumns(schema) }));
    const exact = (json: string) => JSON.parse(json, keepDigits);
    const records = sent
      .join("")
      .trimEnd()
      .split("\n")
      .map((line) => exact(line)._airbyte_data);
    expect(records).toEqual(RECORDS.map(exact));

    const merged = new Spool();
    let asked = 0;
    const keeps = (_: unknown, index: number) => index % 4 !== 1;
    await stored.merge([original, original], () => keeps(0, asked++), merged);
    expect(await stored.shapeOf(merged)).toBe(await stored.shapeOf(original));
    expect(await rowsOf(merged)).toEqual([...rows, ...rows].filter(keeps));

    // The library's decoder has no other codecs.
    if (format.format_type === "Avro" && !/no compression|Deflate/.test(format.compression_codec.codec))
      return;
    const copy = join(folder, `merged${endingOf(path)}`);
    writeFileSync(copy, await merged.read(0, merged.size));
    const read =
      { JSONL: (file) => query(`from read_ndjson_objects('${file}')`), CSV: readCsv }[format.format_type] ??
      readTyped;
    const theirs = await read(path);
    expect(await read(copy)).toEqual([...theirs, ...theirs].filter(keeps));
  },
);
