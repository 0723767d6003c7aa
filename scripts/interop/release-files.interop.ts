// One stream's files from the release and from today's destination, read as one table by DuckDB and pyarrow.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { configured, filesUnder, linesOf, recordLine } from "../../packages/testkit/src/destination/index.ts";
import { executableOf, runConnector, scratchFolder } from "../../packages/testkit/src/index.ts";
import { pythonReaders, queryDuckdb, readBack, sqlTools } from "./readers.ts";
import { buildRelease } from "./release.ts";

const CONNECTOR = "connectors/destination-local";
const root = scratchFolder();

beforeAll(async () => {
  await buildRelease(root, [CONNECTOR]);
  await Promise.all([pythonReaders(), sqlTools()]);
});

const text = { type: "string" };
const list = (items: object) => ({ type: "array", items });
const schema = {
  properties: {
    by: text,
    label: text,
    count: { type: "integer" },
    score: { type: "number" },
    paying: { type: "boolean" },
    // `bigquery_safe` would change these.
    _file_name: text,
    cells: list(list(text)),
    at: { type: "string", format: "date-time" },
  },
};
const rest = { _file_name: "doc", cells: [["a", null]], at: "2024-02-29T23:59:59Z" };
const FITTING = { label: "a", count: 1, score: 0.5, paying: false, ...rest };
const MISTYPED = { label: 60000, count: "42", score: "12.5", paying: "true", ...rest };

/** Gives the release's file, and then today's. */
async function writeBoth(format: object, records: object[], metadata_columns: string): Promise<string[]> {
  const destination_path = scratchFolder();
  const builds = { release: join(root, CONNECTOR, "dist/main.js"), today: executableOf("destination-local") };
  for (const [by, executable] of Object.entries(builds)) {
    const { exitCode } = await runConnector("destination-local", "write", {
      executable,
      config: { destination_path, format, metadata_columns },
      catalog: { streams: [configured("s", { schema })] },
      stdin: linesOf(records.map((data) => recordLine("s", { by, ...data }))),
    });
    expect(exitCode).toBe(0);
  }
  return filesUnder(destination_path).map((file) => join(destination_path, file));
}

const FLAT = { flattening: "Root level flattening" };
const READERS: Record<string, string> = {
  Avro: "read_avro",
  Parquet: "read_parquet",
  CSV: "read_csv",
  JSONL: "read_json",
};
const inDuckdb = (format_type: string, paths: string[], cells: string) =>
  queryDuckdb({
    sql: "",
    query: `SELECT concat_ws('|', ${cells}) FROM ${READERS[format_type]}(['${paths.join("', '")}'])`,
  });

test.concurrent.for([
  [{ format_type: "Avro" }, "classic"],
  [{ format_type: "Avro" }, "v2"],
  [{ format_type: "Parquet" }, "classic"],
  [{ format_type: "Parquet" }, "v2"],
  [{ format_type: "CSV", ...FLAT }, "v2"],
] as const)(
  "in %j with %s, today's file fills the cells that the release left null",
  async ([format, metadata]) => {
    const paths = await writeBoth(format, [FITTING, MISTYPED], metadata);
    const isCsv = format.format_type === "CSV";
    const kept = `_airbyte_additional_properties${isCsv ? "::JSON ->> 'count'" : "['count']"}`;
    expect(
      await inDuckdb(format.format_type, paths, `"by", _file_name, label, count, score, paying, ${kept}`),
    ).toEqual([
      'release|doc|"42"',
      "release|doc|a|1|0.5|false",
      'today|doc|60000|42|12.5|true|"42"',
      "today|doc|a|1|0.5|false",
    ]);

    const rows = await readBack(paths);
    expect(
      rows.map(({ by, label, count, score, paying }) => [by, label || null, count, score, paying]),
    ).toEqual([
      ["release", "a", "1", 0.5, false],
      ["release", null, null, null, null],
      ["today", "a", "1", 0.5, false],
      ["today", "60000", "42", 12.5, true],
    ]);
    const unchanged = rows.map((row) => [
      row._file_name,
      row.cells,
      row.at,
      row._airbyte_additional_properties,
    ]);
    expect(unchanged.slice(2)).toEqual(unchanged.slice(0, 2));
  },
);

test.concurrent.for([{ format_type: "JSONL" }, { format_type: "JSONL", ...FLAT }, { format_type: "CSV" }])(
  "in %j, both hold the record as it was sent",
  async (format) => {
    const paths = await writeBoth(format, [MISTYPED], "classic");
    const isFlat = "flattening" in format;
    const cells = ["by", "label", "count"].map((name) =>
      isFlat ? `"${name}"` : `_airbyte_data::JSON ->> '${name}'`,
    );
    expect(await inDuckdb(format.format_type, paths, cells.join(", "))).toEqual([
      "release|60000|42",
      "today|60000|42",
    ]);
    const records = (await readBack(paths)).map((row) => (isFlat ? row : row._airbyte_data));
    expect(records.map((data) => (typeof data === "string" ? JSON.parse(data) : data))).toMatchObject(
      ["release", "today"].map((by) => ({ by, count: "42", paying: "true", cells: rest.cells })),
    );
  },
);
