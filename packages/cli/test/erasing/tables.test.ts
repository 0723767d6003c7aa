import { globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import { hintedMetadata, readTable, startCatalog } from "@gapless/testkit/iceberg";
import { expect, test } from "vitest";
import { contentsOf } from "./contents.ts";
import { OTHERS_TEXTS, tracesIn, workspaceWithLeaver } from "./workspace.ts";

const textsOf = ({ rows }) =>
  rows
    .map(({ text }) => text)
    .filter(Boolean)
    .sort();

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
  function editMetadata(from: string | RegExp, to: string) {
    const version = readFileSync(join(table, "metadata/version-hint.text"), "utf8");
    const [path] = globSync(join(table, `metadata/v${version}.metadata.json`));
    writeFileSync(path, readFileSync(path, "utf8").replace(from, to));
  }
  const first = hintedMetadata(table).snapshots[0]["snapshot-id"];
  editMetadata('"refs":{', `"refs":{"audit":{"type":"tag","snapshot-id":${first}},`);
  const partly = await forget("--yes");
  expect([partly.code, partly.stderr.replace(/\s+/g, " ")]).toEqual([
    1,
    expect.stringContaining("under the tag audit"),
  ]);
  expect(textsOf(await readTable(hintedMetadata(table)))).toEqual(OTHERS_TEXTS.toSorted());
  expect(textsOf(await readTable(hintedMetadata(table), undefined, "audit"))).toContain("Due on Monday");

  editMetadata(/"audit":\{[^}]*\},?/, "");
  expect((await forget("--yes")).code).toBe(0);
  expect([hintedMetadata(table).snapshots.length, tracesIn(await contentsOf(out), leaver)]).toEqual([1, []]);
});
