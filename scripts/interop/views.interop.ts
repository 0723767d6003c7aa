// The views under DuckDB's Avro extension, and the BigQuery dialect under sqlglot's parser.
import { beforeAll, expect, test, vi } from "vitest";
import { FORMATS } from "../../packages/archive/src/destination.ts";
import {
  awkwardArchive,
  calendarArchive,
  driftingArchive,
  editedArchive,
  gmailArchive,
  notionArchive,
} from "../../packages/cli/test/archives.ts";
import { startGcs } from "../../packages/testkit/src/gcs/index.ts";
import { queryDuckdb, sqlTools, withSqlTools } from "./readers.ts";

const PARSE_BIGQUERY = `
import json, sqlglot, sys
statements = sqlglot.parse(json.load(sys.stdin)["sql"], read="bigquery")
print(json.dumps([[each.key, each.kind, each.find(sqlglot.exp.Table).name] for each in statements]))
`;

beforeAll(sqlTools);

test.for([awkwardArchive, calendarArchive, driftingArchive, editedArchive, gmailArchive, notionArchive])(
  "DuckDB's view of Avro holds the current records (%#)",
  async (make) => {
    const archive = await make("avro");
    expect(await queryDuckdb(archive)).toEqual(archive.expected.sort());
  },
);

test("BigQuery's SQL for an Iceberg table parses as one table and two views", async ({ onTestFinished }) => {
  const gcs = await startGcs();
  onTestFinished(gcs.close);
  vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url);
  const place = { to: "gs://archive/odd", env: gcs.env, flags: ["--dialect", "bigquery"] };
  // sqlglot does not know BigQuery's default connection.
  const sql = (await driftingArchive("iceberg", {}, place)).sql.replace(" WITH CONNECTION DEFAULT", "");
  expect(await withSqlTools(PARSE_BIGQUERY, { sql })).toEqual([
    ["create", "TABLE", expect.stringContaining("iceberg")],
    ["create", "VIEW", "o_dd___DROP_TABLE_x_____"],
    ["create", "VIEW", "o_dd___DROP_TABLE_x______history"],
  ]);
});

test.for(FORMATS)(
  "BigQuery's SQL for %s parses as one table and two views",
  async (format, { onTestFinished }) => {
    const gcs = await startGcs();
    onTestFinished(gcs.close);
    vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url);
    const place = { to: "gs://archive/odd", env: gcs.env, flags: ["--dialect", "bigquery"] };
    expect(await withSqlTools(PARSE_BIGQUERY, await driftingArchive(format, {}, place))).toEqual([
      ["create", "TABLE", expect.stringContaining(format)],
      ["create", "VIEW", "o_dd___DROP_TABLE_x_____"],
      ["create", "VIEW", "o_dd___DROP_TABLE_x______history"],
    ]);
    const flat = format === "csv" || format === "jsonl" ? { flattening: "Root level flattening" } : {};
    const safe = await awkwardArchive(format, flat, [true], { ...place, to: "gs://archive/safe" });
    expect(await withSqlTools(PARSE_BIGQUERY, safe)).toEqual([
      ["create", "TABLE", expect.stringContaining(format)],
      ["create", "VIEW", "sheets"],
      ["create", "VIEW", "sheets_history"],
    ]);
  },
);

test("BigQuery's SQL for Gmail parses, with the changes of labels before the views that apply them", async ({
  onTestFinished,
}) => {
  const gcs = await startGcs();
  onTestFinished(gcs.close);
  const place = { to: "gs://archive/mail", env: gcs.env, flags: ["--dialect", "bigquery"] };
  const statements = (await withSqlTools(PARSE_BIGQUERY, await gmailArchive("jsonl", place))) as string[][];
  expect(statements.flatMap(([, kind, name]) => (kind === "VIEW" ? name : []))).toEqual(
    ["label_changes", "messages_details", "messages_headers", "threads_details"].flatMap((name) => [
      name,
      `${name}_history`,
    ]),
  );
});
