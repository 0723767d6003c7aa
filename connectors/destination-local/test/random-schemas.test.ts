import { readFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "@gapless/testkit";
import { configured, recordLine, writeLocally } from "@gapless/testkit/destination";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { cleared, clearingOf } from "../../../packages/core/src/erasing/clearing.ts";
import { dataColumns } from "../../../packages/formats/src/columns.ts";
import { editorFor } from "../../../packages/formats/src/editing/index.ts";
import { recordLines } from "../../../packages/formats/src/records/index.ts";
import { Spool } from "../../../packages/formats/src/spool.ts";
import { contentOf } from "../../../packages/storage/src/index.ts";
import { query, readCsv, readTyped } from "./readers.ts";

/** A value as it is sent, the cell that must hold it, and what must be kept aside instead, by path. */
interface Sample {
  text: string;
  cell: unknown;
  aside: [path: string[], text: string][];
}

interface Shape {
  schema: object;
  samples: fc.Arbitrary<Sample>;
}

const sample = (text: string, cell: unknown): Sample => ({ text, cell, aside: [] });
const below = (step: string, { aside }: Sample): Sample["aside"] =>
  aside.map(([path, text]) => [[step, ...path], text]);
const anyText = fc.string({ unit: "binary", maxLength: 12 });
const instant = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });

/** `odd` is a value of another type, and `cell` what its column makes of it. */
function shape(schema: object, fitting: fc.Arbitrary<Sample>, odd?: string, cell: unknown = null): Shape {
  const others = [sample("null", null), ...(odd ? [{ text: odd, cell, aside: [[[], odd]] } as Sample] : [])];
  return { schema, samples: fc.oneof({ arbitrary: fitting, weight: 5 }, fc.constantFrom(...others)) };
}

const SCALARS = [
  shape(
    { type: "string" },
    anyText.map((text) => sample(JSON.stringify(text), text)),
    "12",
    "12",
  ),
  shape(
    { type: ["boolean", "null"] },
    fc.boolean().map((value) => sample(String(value), value)),
    '"true"',
    true,
  ),
  shape(
    { type: "integer" },
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((n) => sample(String(n), n)),
    "1.5",
  ),
  shape(
    { type: "number" },
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => sample(String(n), n + 0)),
    "[1]",
  ),
  shape(
    { type: "string", format: "date-time" },
    instant.map((date) => sample(JSON.stringify(date), BigInt(date.getTime()) * 1000n)),
    '"2023-02-30T00:00:00Z"',
  ),
  shape(
    {},
    fc.json({ maxDepth: 2 }).map((text) => sample(text, text === "null" ? null : text)),
  ),
];

function listOf(item: Shape): Shape {
  const lists = fc.array(item.samples, { maxLength: 3 }).map((items) => ({
    text: `[${items.map(({ text }) => text)}]`,
    cell: items.map(({ cell }) => cell),
    aside: items.flatMap((each, index) => below(String(index), each)),
  }));
  return shape({ type: "array", items: item.schema }, lists, "{}");
}

function objectsOf(fields: Shape[]): Shape {
  const members = fc.tuple(...fields.map(({ samples }) => fc.option(samples, { nil: undefined })));
  const samples = fc.tuple(members, fc.boolean(), fc.boolean()).map(([values, reversed, drifts]): Sample => {
    const texts = values.flatMap((value, index) => (value ? [`"f${index}":${value.text}`] : []));
    if (drifts) texts.push('"new":[12345678901234567890]');
    const aside = values.flatMap((value, index) => (value ? below(`f${index}`, value) : []));
    return {
      text: `{${reversed ? texts.reverse() : texts}}`,
      cell: Object.fromEntries(values.map((value, index) => [`f${index}`, value?.cell ?? null])),
      aside: drifts ? [...aside, [["new"], "[12345678901234567890]"]] : aside,
    };
  });
  const properties = Object.fromEntries(fields.map(({ schema }, index) => [`f${index}`, schema]));
  return { schema: { type: "object", properties }, samples };
}

function fieldsOf(depth: number): fc.Arbitrary<Shape[]> {
  return fc.array(shapes(depth), { minLength: 1, maxLength: 5 });
}

function shapes(depth: number): fc.Arbitrary<Shape> {
  if (depth === 0) return fc.constantFrom(...SCALARS);
  const structs = fieldsOf(depth - 1)
    .map(objectsOf)
    .map(({ schema, samples }) => shape(schema, samples, "false"));
  return fc.oneof(shapes(0), shapes(depth - 1).map(listOf), structs);
}

const SHAPES = await fc.sample(fieldsOf(3).map(objectsOf), { seed: 7, numRuns: 40 });
const STREAMS = await Promise.all(
  SHAPES.map(async ({ schema, samples }, seed) => ({
    name: `s${seed}`,
    schema,
    records: await fc.sample(samples, { seed, numRuns: 25 }),
  })),
);

async function writeAll(format: unknown, streams = STREAMS, more = {}): Promise<(name: string) => string> {
  const { folder, files, run } = await writeLocally(
    streams.map(({ name, schema }) => configured(name, { schema })),
    streams.flatMap(({ name, records }) => records.map(({ text }) => recordLine(name, text))),
    { format, ...more },
  );
  expect(run.errors).toEqual([]);
  return (name) => join(folder, files.find((file) => file.startsWith(`${name}/`)) ?? "");
}

test.each(["Avro", "Parquet"])("%s gives back every cell of random schemas and records", async (format) => {
  const fileOf = await writeAll(format);
  for (const { name, records } of STREAMS) {
    const expected = records.map(({ cell, aside }) => ({
      ...(cell as object),
      _airbyte_ab_id: expect.any(String),
      _airbyte_emitted_at: expect.any(BigInt),
      _airbyte_additional_properties: aside.length
        ? Object.fromEntries(aside.map(([path, text]) => [path.join("."), text]))
        : null,
    }));
    expect(await readTyped(fileOf(name)), name).toEqual(expected);
  }
});

test("JSONL and CSV give back the text of random records", async () => {
  const [jsonlOf, csvOf] = [await writeAll("JSONL"), await writeAll("CSV")];
  const lines = await query(`from read_ndjson_objects([${STREAMS.map(({ name }) => `'${jsonlOf(name)}'`)}])`);
  expect(
    lines.map(({ json }) =>
      String(json)
        .replace(/^.*?"_airbyte_data":/, "")
        .slice(0, -1),
    ),
  ).toEqual(STREAMS.flatMap(({ records }) => records.map(({ text }) => text)));
  for (const { name, records } of STREAMS.slice(0, 10)) {
    expect((await readCsv(csvOf(name))).map((row) => row._airbyte_data)).toEqual(
      records.map(({ text }) => text),
    );
  }
});

const typed = (type: string, format?: string) => ({ type, format });
const ODD_SCHEMA = `{"properties":{"__proto__":{"type":"integer"},${JSON.stringify({
  "a.b": { properties: { "é x": typed("string"), e_x: {}, _file_x: typed("boolean") } },
  "A.B": typed("string"),
  "=sum": typed("string"),
  _file_name: typed("string"),
  _airbyte_raw_id: typed("string"),
  day: typed("string", "date"),
  clock: typed("string", "time"),
  times: { type: "array", items: typed("string", "date-time") },
  grid: { type: "array", items: { type: "array", items: typed("number") } },
}).slice(1)}}`;
const ODD = {
  name: "odd",
  schema: JSON.parse(ODD_SCHEMA),
  records: [
    String.raw`{"__proto__":"7","a.b":{"é x":"\ufeffx","e_x":"1","_file_x":true,"c\\.d":{"e":1},"":2},"A.B":"\ud800"}`,
    String.raw`{"=sum":"=1+1","_file_name":"","_airbyte_raw_id":"own","\ud800":1,"A.B":"\"a\",\r\n"}`,
    '{"day":"0044-03-15 BC","clock":"23:59:59.000001","times":["1969-12-31T23:59:59.999999Z",null,"no"]}',
    '{"day":"2024-02-29","times":["2024-01-01T00:00:00.123456789Z","0000-01-01T00:00:00Z","2024-01-01T00:00:00Z"]}',
    '{"grid":[null,[1e400,0.12345678901234567891,"2",null,"x",-0],3,[]]}',
    "{}",
  ].map((text) => sample(text, null)),
};

/** A null counts as a missing field, a time's zeros do not count, and every digit of a number does. */
function comparable(json: string): unknown {
  return JSON.parse(json, function (_key, value, { source }) {
    if (typeof value === "number" && String(value) !== source) return { digits: source };
    if (typeof value === "string") return value.replace(/\.000Z$/, "Z");
    return value === null && !Array.isArray(this) ? undefined : value;
  });
}

const FLAT = { flattening: "Root level flattening" };
const SAFE = { bigquery_safe: true };

const LAYOUTS = [
  [{ format_type: "JSONL", ...SAFE }, "v2"],
  [{ format_type: "JSONL", ...FLAT }, "classic"],
  [{ format_type: "JSONL", ...FLAT, ...SAFE }, "v2"],
  [{ format_type: "CSV" }, "v2"],
  [{ format_type: "CSV", ...FLAT, escape_formulas: true }, "classic"],
  [{ format_type: "CSV", ...FLAT, ...SAFE }, "v2"],
  [{ format_type: "Avro" }, "v2"],
  [{ format_type: "Avro", ...SAFE }, "classic"],
  [{ format_type: "Parquet" }, "classic"],
  [{ format_type: "Parquet", ...SAFE }, "v2"],
];

test.concurrent.for(LAYOUTS)(
  "%j is read back as the records that were sent",
  async ([format, metadata_columns]) => {
    const streams = [ODD, ...STREAMS];
    const fileOf = await writeAll(format, streams, { metadata_columns });
    for (const { name, schema, records } of streams) {
      const options = { declared: dataColumns(schema), escapesFormulas: format.escape_formulas };
      // A name without an extension leaves the format to be told from the bytes.
      const batches = await Array.fromAsync(
        recordLines(name, contentOf(readFileSync(fileOf(name))), options),
      );
      const rows = batches.join("").trimEnd().split("\n").map(comparable);
      expect(
        rows.map((row) => row._airbyte_data),
        name,
      ).toEqual(records.map(({ text }) => comparable(text)));
      expect(rows[0]._airbyte_emitted_at ?? rows[0]._airbyte_extracted_at).toBe(
        JSON.parse(recordLine(name, "{}")).record.emitted_at,
      );
    }
  },
);

/** Numbers keep their spelling. */
const exactly = (json: string) =>
  JSON.parse(json, (_key, value, { source }) => (typeof value === "number" ? JSON.rawJSON(source) : value));

function placesIn(value: unknown): string[][] {
  if (typeof value !== "object" || value === null || JSON.isRawJSON(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...placesIn(inner).map((place) => [key, ...place]),
  ]);
}

test.concurrent.for(LAYOUTS)(
  "in %j, an edit changes just the rows and values that it names",
  async ([format, metadata_columns]) => {
    const streams = [ODD, ...STREAMS];
    const fileOf = await writeAll(format, streams, { metadata_columns });
    const random = seeded(3);
    for (const { name, schema, records } of streams) {
      const options = { declared: dataColumns(schema), escapesFormulas: format.escape_formulas };
      const file = contentOf(readFileSync(fileOf(name)));
      const sent = records.map(({ text }) => exactly(text));
      const changes = sent.map((record) => {
        // No service has a field that is named like one of the metadata columns.
        const places = placesIn(record).filter(
          ([field]) => !field.startsWith("_airbyte") && random.below(5) === 0,
        );
        return random.pick(["goes", undefined, clearingOf(places), clearingOf(places), clearingOf(places)]);
      });
      const [editor, copy, found] = [await editorFor(name, file, options), new Spool(), []];
      await editor.copy(file, { get: (row) => changes[row] }, copy);
      await editor.find(copy, undefined, (_, line) => found.push(comparable(line)._airbyte_data));
      copy.discard();
      expect(found, name).toEqual(
        sent.flatMap((record, row) =>
          changes[row] === "goes" ? [] : [comparable(JSON.stringify(cleared(record, changes[row])))],
        ),
      );
    }
  },
);

test.concurrent.for(LAYOUTS)(
  "in %j, a search by bytes finds a text in any case, and an integer",
  async ([format, metadata_columns]) => {
    const by = { properties: { id: typed("integer"), address: typed("string") } };
    const schema = { properties: { by: { type: "array", items: by }, n: typed("integer") } };
    const texts = [
      '{"by":[{},{"id":4503599627370497}]}',
      '{"n":1}',
      '{"by":[{"address":"Me@Example.com"}]}',
      '{"late":{"x":"ME@example.com"}}',
    ];
    const records = texts.map((text) => sample(text, null));
    const file = contentOf(
      readFileSync((await writeAll(format, [{ name: "s", schema, records }], { metadata_columns }))("s")),
    );
    const [editor, rows] = [await editorFor("s", file, { declared: dataColumns(schema) }), []];
    await editor.find(file, ["me@example.com", "4503599627370497"], (row) => rows.push(row));
    expect(rows).toEqual([0, 2, 3]);
  },
);
