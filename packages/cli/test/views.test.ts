import { rmSync } from "node:fs";
import { join } from "node:path";
import { CatalogStream, destinationOf, recordSchemas } from "@gapless/archive";
import { daysAgo } from "@gapless/testkit";
import { startGcs } from "@gapless/testkit/gcs";
import { expect, test, vi } from "vitest";
import { viewsSql } from "../src/views.ts";
import {
  type Archive,
  awkwardArchive,
  calendarArchive,
  driftingArchive,
  editedArchive,
  gmailArchive,
  notionArchive,
  queryViews,
} from "./archives.ts";
import { machine, slackMachine } from "./fixture.ts";

// DuckDB reads Avro through an extension that npm does not carry, so the interop checks cover that format.
const FORMATS = ["jsonl", "csv", "parquet"] as const;

async function expectRows({ sql, query, expected }: Archive) {
  const [rows] = await queryViews(sql, [query]);
  expect(rows.sort()).toEqual(expected.sort());
}

async function expectQueried({ query, queried, expected }: Archive) {
  expect((await queried(query)).sort()).toEqual(expected.sort());
}

test.concurrent.for([
  ["avro", driftingArchive],
  ["iceberg", driftingArchive],
  ["avro", awkwardArchive],
  ["iceberg", notionArchive],
] as const)(
  "in %s, which DuckDB cannot read unaided, gapless query has the views' rows (%$)",
  async ([format, archive]) => {
    await expectQueried(await archive(format));
  },
);

test.concurrent.for(FORMATS)("in %s, the view holds the calendar's current events", async (format) => {
  const archive = await calendarArchive(format);
  await expectRows(archive);
  if (format === "csv") await expectQueried(archive);
});

test.concurrent.for(FORMATS)("in %s, the view of Notion's blocks lacks the removed ones", async (format) => {
  await expectRows(await notionArchive(format));
});

test.concurrent("a view has the last reactions and no deleted message, also once track_changes is off", async (context) => {
  const { slack, general, file, write, run } = await slackMachine(context, 0, { format: "parquet" });
  const [liked, deleted] = [general.post("liked", daysAgo(0.2)), general.post("deleted", daysAgo(0.1))];
  write("slack.yaml", { ...file, config: { ...slack.config, track_changes: true } });
  await run("sync", "slack.yaml");
  liked.reactions = [{ name: "eyes", count: 2 }];
  general.delete(deleted);
  await run("sync", "slack.yaml");
  write("slack.yaml", file);
  await run("sync", "slack.yaml");
  const { stdout } = await run("views", "slack.yaml");
  const [rows] = await queryViews(stdout, ["SELECT text || ' ' || reactions[1].count FROM channel_messages"]);
  expect(rows).toEqual(["liked 2"]);
});

test.concurrent("Gmail's views have the current labels, also when they were printed before any change", async () => {
  const archive = await gmailArchive("jsonl");
  await expectRows(archive);
  await expectRows({ ...archive, sql: archive.sqlBefore });
  await expectQueried(archive);
});

test.concurrent.for(["csv", "parquet"] as const)(
  "in %s, a history has each version once, and printed views outlast a sync and a compaction",
  async (format) => {
    const archive = await editedArchive(format);
    await expectRows(archive);
    if (format === "parquet") await expectQueried(archive);
  },
);

test.concurrent("a list that has become empty still answers, and its history has the rows that left", async (context) => {
  const streams = ["users", "user_groups", "channel_messages"];
  const { slack, run, out } = await slackMachine(context, 3, { streams, format: "parquet" });
  await run("sync", "slack.yaml");
  const { stdout } = await run("views", "slack.yaml");
  slack.workspace.userGroups.length = 0;
  await run("sync", "slack.yaml");
  const [groups, left, users, versions, [, plan]] = await queryViews(stdout, [
    "SELECT name FROM user_groups",
    "SELECT name FROM user_groups_history",
    "FROM (SELECT id, _gapless_synced_at FROM users) ORDER BY id",
    "FROM (SELECT id, _gapless_synced_at FROM users_history) ORDER BY id",
    "PRAGMA explain_output = 'optimized_only'; EXPLAIN (FORMAT json) FROM channel_messages",
  ]);
  expect([groups, left, versions]).toEqual([[], ["On call"], users]);

  // No cell of Parquet takes the way through JSON.
  expect(plan).toContain("reactions");
  expect(plan).not.toContain("to_json");

  // An archive of the first release has no kept rows, and no file for an empty list.
  for (const folder of ["_gapless/history", "user_groups"]) rmSync(join(out, folder), { recursive: true });
  const bare = (await run("views", "slack.yaml")).stdout;
  expect(await queryViews(bare, ["FROM user_groups", "FROM user_groups_history"])).toEqual([[], []]);
});

test.concurrent("each archive's views get a schema of their own, and no name is taken twice", async () => {
  const { folder, write } = machine();
  const archive = async (file: string, names: string[]) => {
    write(file, { source: "slack", to: `${file}.d` });
    const destination = destinationOf(join(folder, `${file}.d`), "jsonl", {});
    const streams = names.map((name) => CatalogStream.parse({ name }));
    await recordSchemas(await destination.open(), streams, destination.config);
    return join(folder, file);
  };
  const [chat, wiki, twin] = [
    await archive("chat.yaml", ["users", "users_history"]),
    await archive("our-wiki.yaml", ["users"]),
    await archive("Chat.json", ["users"]),
  ];
  const viewsOf = async (files: string[], dataset?: string) => {
    const query = "SELECT schema_name || '.' || view_name FROM duckdb_views ORDER BY 1";
    return (await queryViews(await viewsSql(files, { dialect: "duckdb", dataset }), [query]))[0];
  };
  expect(await viewsOf([wiki])).toEqual(["main.users", "main.users_history"]);
  expect(await viewsOf([wiki], 'a"b')).toEqual(['a"b.users', 'a"b.users_history']);
  expect(await viewsOf([chat, wiki])).toEqual([
    "chat.users",
    "chat.users_history",
    "chat.users_history_2",
    "chat.users_history_history",
    "our_wiki.users",
    "our_wiki.users_history",
  ]);
  expect(await viewsOf([chat, wiki], "acme")).toContain("acme_our_wiki.users");
  await expect(viewsOf([chat, twin])).rejects.toThrow(/chat.yaml and of .*Chat.json would both be in/);
});

test.concurrent.for([
  ...FORMATS.map((format) => [format, {}] as const),
  ["jsonl", { format: { flattening: "Root level flattening" } }],
  ["csv", { format: { flattening: "Root level flattening" }, metadata_columns: "v2" }],
  ["parquet", { metadata_columns: "v2" }],
] as const)("in %j, odd names stay names across a change of schema", async ([format, further]) => {
  await expectRows(await driftingArchive(format, further));
});

const FLAT = { flattening: "Root level flattening" };

test.concurrent.for([
  ["jsonl", {}],
  ["jsonl", FLAT],
  ["csv", FLAT],
  ["parquet", {}],
] as const)(
  "in %j, a view is the same over files with and without bigquery_safe",
  async ([format, options]) => {
    await expectRows(await awkwardArchive(format, options));
    await expectRows(await awkwardArchive(format, options, [false, true, true]));
  },
);

test("BigQuery's tables declare only columns that it allows, and CSV may hold a NUL", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url);
  const sqlOf = async (format: "avro" | "csv", options: object, isSafe: boolean) => {
    const place = { to: `gs://archive/${format}${isSafe}`, env: gcs.env, flags: ["--dialect", "bigquery"] };
    return (await awkwardArchive(format, options, [isSafe], place)).sql;
  };
  gcs.bucket.put("avrofalse/sheets/_files/attached.avro", Buffer.alloc(1));
  const [safe, usual, csv] = await Promise.all([
    sqlOf("avro", {}, true),
    sqlOf("avro", {}, false),
    sqlOf("csv", FLAT, true),
  ]);
  expect(safe).toContain(
    "`__file_name` STRING, `first_name` STRING, `cells` ARRAY<STRUCT<`items` ARRAY<STRING>>>, `inner` STRUCT<`__table_id` STRING>",
  );
  expect(usual).toContain("`id` INT64, `first_name` STRING, `free` STRING)");
  expect(usual).toMatch(/-- BigQuery refuses _file_name, cells, inner .*bigquery_safe/);
  expect(safe).toContain("uris = ['gs://archive/avrotrue/sheets/*.avro']");
  expect(usual).toContain("uris = ['gs://archive/avrofalse/sheets/2*.avro']");
  expect(csv).toContain("`__file_name` STRING, `first_name` STRING");
  expect(csv).toContain("preserve_ascii_control_characters = TRUE");
  for (const sql of [safe, usual, csv])
    expect(sql).toContain("SELECT `id`, `__file_name`, `first_name`, `cells`,");
});
