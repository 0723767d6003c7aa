import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { type Archive, calendarArchive, driftingArchive, notionArchive } from "./archives.ts";

// DuckDB reads Avro through an extension that npm does not carry, so the interop checks cover that format.
const FORMATS = ["jsonl", "csv", "parquet"] as const;

async function expectRows({ sql, query, expected }: Archive) {
  const settings = { autoinstall_known_extensions: "false", autoload_known_extensions: "false" };
  const database = await (await DuckDBInstance.create(":memory:", settings)).connect();
  await database.run(`SET TimeZone = 'Asia/Tokyo'; ${sql}`);
  expect((await database.runAndReadAll(query)).getRows().flat().sort()).toEqual(expected.sort());
}

test.concurrent.for(FORMATS)("in %s, the view holds the calendar's current events", async (format) => {
  await expectRows(await calendarArchive(format));
});

test.concurrent.for(FORMATS)("in %s, the view of Notion's blocks lacks the removed ones", async (format) => {
  await expectRows(await notionArchive(format));
});

test.concurrent.for([
  ...FORMATS.map((format) => [format, {}] as const),
  ["jsonl", { format: { flattening: "Root level flattening" } }],
  ["csv", { format: { flattening: "Root level flattening" }, metadata_columns: "v2" }],
  ["parquet", { metadata_columns: "v2" }],
] as const)("in %j, odd names stay names across a change of schema", async ([format, further]) => {
  await expectRows(await driftingArchive(format, further));
});
