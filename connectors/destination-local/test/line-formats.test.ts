import { readFileSync } from "node:fs";
import { join } from "node:path";
import { configured, recordLine, writeLocally } from "@gapless/testkit/destination";
import { expect, test } from "vitest";
import { query, readCsv } from "./readers.ts";

const FLAT = "Root level flattening";
const PLAIN = { compression_type: "No Compression" };
const EXACT =
  '{"max":9223372036854775807,"min":-9223372036854775808,"odd":9007199254740993,"decimal":1234567890.1234567891,"text":"a\u2028\\"b\\",\\r\\n🙂","__proto__":{"x":1}}';
// Four-byte characters at an odd offset are split wherever the pipe cuts.
const BIG = JSON.stringify({ text: `x${"🙂".repeat(5 * 2 ** 20)}` });

async function write(
  format: object,
  records: (object | string)[],
  properties = {},
  config = {},
): Promise<string> {
  const lines = records.map((data) => recordLine("s", data));
  const { folder, files } = await writeLocally([configured("s", { schema: { properties } })], lines, {
    format,
    ...config,
  });
  expect(files).toHaveLength(1);
  return join(folder, files[0] ?? "");
}

test.each([undefined, PLAIN])(
  "JSONL with compression %o keeps each record digit for digit",
  async (compression) => {
    const path = await write({ format_type: "JSONL", compression }, [EXACT, BIG, EXACT]);
    const rows = await query(`from read_ndjson_objects('${path}', maximum_object_size = 30000000)`);
    const start = /^\{"_airbyte_ab_id":"[\da-f-]{36}","_airbyte_emitted_at":1700000000123,"_airbyte_data":/;
    expect(path).toMatch(compression ? /\.jsonl$/ : /\.jsonl\.gz$/);
    expect(rows.map(({ json }) => String(json).replace(start, "").slice(0, -1))).toEqual([EXACT, BIG, EXACT]);
  },
);

test.each([undefined, PLAIN])(
  "CSV with compression %o keeps each record digit for digit",
  async (compression) => {
    const rows = await readCsv(await write({ format_type: "CSV", compression }, [EXACT, BIG]));
    expect(Object.keys(rows[0] ?? {})).toEqual(["_airbyte_ab_id", "_airbyte_emitted_at", "_airbyte_data"]);
    expect(rows.map((row) => row._airbyte_data)).toEqual([EXACT, BIG]);
  },
);

test("flattened JSONL lifts every field, and sets aside one that has a metadata column's name", async () => {
  const format = { format_type: "JSONL", flattening: FLAT, compression: PLAIN };
  const path = await write(
    format,
    [EXACT, { _airbyte_raw_id: "theirs" }, {}],
    {},
    { metadata_columns: "v2" },
  );
  const metadata =
    /^\{"_airbyte_raw_id":"[^"]{36}","_airbyte_extracted_at":1700000000123,"_airbyte_meta":\{"sync_id":0,"changes":\[\]\},"_airbyte_generation_id":0/gm;
  expect(readFileSync(path, "utf8").replace(metadata, "").split("\n")).toEqual([
    `,${EXACT.slice(1)}`,
    ',"_airbyte_additional_properties":{"_airbyte_raw_id":"\\"theirs\\""}}',
    "}",
    "",
  ]);
});

test("flattened CSV tells null from empty text, and keeps drift in its last column", async () => {
  const properties = {
    odd: { type: "integer" },
    decimal: { type: "number" },
    text: { type: "string" },
    list: { type: "array" },
  };
  const records = [EXACT, { text: "", list: [1, "a"] }, { odd: "seven", text: null }];
  const rows = await readCsv(await write({ format_type: "CSV", flattening: FLAT }, records, properties));
  expect(rows.map((row) => Object.values(row).slice(2))).toEqual([
    [
      ...["9007199254740993", "1234567890.1234567891", 'a\u2028"b",\r\n🙂', null],
      '{"max":"9223372036854775807","min":"-9223372036854775808","__proto__":"{\\"x\\":1}"}',
    ],
    [null, null, "", '[1,"a"]', "{}"],
    [null, null, null, null, '{"odd":"\\"seven\\""}'],
  ]);
});

test.each([false, true])(
  "escape_formulas %s decides whether formulas get an apostrophe",
  async (escape_formulas) => {
    const texts = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1"];
    const properties = { "=text": { type: "string" }, n: { type: "integer" } };
    const records = [...texts, "a=b"].map((text) => ({ "=text": text, n: -1 }));
    const rows = await readCsv(
      await write({ format_type: "CSV", flattening: FLAT, escape_formulas }, records, properties),
    );
    const mark = escape_formulas ? "'" : "";
    expect(rows.map((row) => row[`${mark}=text`])).toEqual([...texts.map((text) => mark + text), "a=b"]);
    expect(rows[0]?.n).toBe("-1");
  },
);
