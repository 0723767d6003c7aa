import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openArchive } from "@gapless/archive";
import { addSnapshot, CONTENT, commit, currentSchema, headOf } from "@gapless/iceberg";
import { scratchFolder } from "@gapless/testkit";
import { hintedMetadata, readTable, startCatalog } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { openTables } from "../../../archive/src/record/tables.ts";
import { readConnection } from "../../src/connection/file.ts";
import { contentsOf } from "./contents.ts";
import { OTHERS_TEXTS, tracesIn, workspaceWithLeaver } from "./workspace.ts";

const textsOf = ({ rows }) =>
  rows
    .map(({ text }) => text)
    .filter(Boolean)
    .sort();

function editMetadata(table: string, from: string | RegExp, to: string) {
  const version = readFileSync(join(table, "metadata/version-hint.text"), "utf8");
  const path = join(table, `metadata/v${version}.metadata.json`);
  writeFileSync(path, readFileSync(path, "utf8").replace(from, to));
}

test.concurrent("under a catalog, tables outside the archive lose the person, and others' dead rows stay dead", async (context) => {
  const warehouse = scratchFolder();
  const catalog = await startCatalog("POLARIS", warehouse);
  context.onTestFinished(catalog.close);
  const destination = { ...catalog.config, warehouse_location: warehouse };
  const { run, forget, leaver, out, sync } = await workspaceWithLeaver(context, {
    format: "iceberg",
    destination,
  });
  const traces = async () => tracesIn([...(await contentsOf(warehouse)), ...(await contentsOf(out))], leaver);
  expect(await traces()).toContainEqual(expect.stringMatching(/manifest\.avro$/));
  const dry = JSON.parse((await forget("--dry-run", "--json")).stdout);
  expect(dry.streams).toContainEqual(expect.objectContaining({ name: "threads", records: 3, snapshots: 2 }));
  expect(JSON.parse((await forget("--yes", "--json")).stdout)).toEqual({ ...dry, dry_run: false });
  expect(await traces()).toEqual([]);

  await sync();
  const { stdout } = await run(
    "query",
    "slack.yaml",
    "SELECT text FROM threads WHERE text > '' ORDER BY 1",
    "--format",
    "json",
  );
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).text),
  ).toEqual(OTHERS_TEXTS.toSorted());
  expect([await traces(), (await run("verify", "slack.yaml", "--deep")).code]).toEqual([[], 0]);
});

test.concurrent("a tag keeps its snapshot and is named, and the next run after its removal erases the rest", async (context) => {
  const { forget, leaver, out } = await workspaceWithLeaver(context, { format: "iceberg" });
  const table = join(out, "slack/threads");
  const first = hintedMetadata(table).snapshots[0]["snapshot-id"];
  editMetadata(table, '"refs":{', `"refs":{"audit":{"type":"tag","snapshot-id":${first}},`);
  const partly = await forget("--yes");
  expect([partly.code, partly.stderr.replace(/\s+/g, " ")]).toEqual([
    1,
    expect.stringContaining("under the tag audit"),
  ]);
  expect(textsOf(await readTable(hintedMetadata(table)))).toEqual(OTHERS_TEXTS.toSorted());
  expect(textsOf(await readTable(hintedMetadata(table), undefined, "audit"))).toContain("Due on Monday");

  editMetadata(table, /"audit":\{[^}]*\},?/, "");
  expect((await forget("--yes")).code).toBe(0);
  expect([hintedMetadata(table).snapshots.length, tracesIn(await contentsOf(out), leaver)]).toEqual([1, []]);
});

const TWO_TABLES = { format: "iceberg", streams: ["users", "threads"], files: false };

test.concurrent("with gc.enabled off no file is deleted, that is said, and the next run without it erases the rest", async (context) => {
  const { forget, leaver, out } = await workspaceWithLeaver(context, TWO_TABLES);
  const table = join(out, "slack/threads");
  editMetadata(table, '"properties":{', '"properties":{"gc.enabled":"false",');
  const before = tracesIn(await contentsOf(table), leaver);
  const partly = await forget("--yes", "--json");
  expect([partly.code, JSON.parse(partly.stdout).errors]).toEqual([
    1,
    [expect.stringContaining("gc.enabled")],
  ]);
  expect(textsOf(await readTable(hintedMetadata(table)))).toEqual(OTHERS_TEXTS.toSorted());
  expect(tracesIn(await contentsOf(table), leaver)).toEqual(expect.arrayContaining(before));

  editMetadata(table, '"gc.enabled":"false"', '"gc.enabled":"true"');
  expect([(await forget("--yes")).code, tracesIn(await contentsOf(out), leaver)]).toEqual([0, []]);
});

test.concurrent("a table with equality deletes is named and left as it is, and the other tables lose the person", async (context) => {
  const { forget, folder, leaver, out } = await workspaceWithLeaver(context, TWO_TABLES);
  const connection = await readConnection(join(folder, "slack.yaml"));
  const tables = await openTables(await openArchive(await connection.destination.open(), connection));
  const { table } = tables.find(({ stream }) => stream === "threads");
  // An equality delete is a file of rows, so a data file's copy serves as one.
  const { data_file } = (await table.filesOf(headOf(table.metadata, "main"))).find(
    (entry) => entry.data_file.content === CONTENT.data,
  );
  const file_path = join(out, "slack/threads/data/another-engines.parquet");
  copyFileSync(data_file.file_path, file_path);
  await commit(table, (draft) =>
    addSnapshot(draft, {
      branch: "main",
      parent: headOf(draft.base, "main"),
      schema: currentSchema(draft.base),
      operation: "overwrite",
      added: [{ ...data_file, file_path, content: CONTENT.equalityDeletes, equality_ids: [1] }],
      removed: [],
    }),
  );
  const before = await contentsOf(join(out, "slack/threads"));
  const { code, stdout } = await forget("--yes", "--json");
  expect([code, JSON.parse(stdout).errors]).toEqual([1, [expect.stringContaining("equality deletes")]]);
  expect(await contentsOf(join(out, "slack/threads"))).toEqual(before);
  expect(tracesIn(await contentsOf(join(out, "slack/users")), leaver)).toEqual([]);
});
