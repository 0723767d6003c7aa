// `search` over an archive's life: syncs, a compaction, a bucket and a table.
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import { startGcs } from "@gapless/testkit/gcs";
import { expect, test } from "vitest";
import { machine, slackMachine } from "./fixture.ts";
import { browsing } from "./strangers.ts";

const textsOf = ({ stdout }) =>
  stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line).text);
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const stampsOf = (folder) => filesIn(folder).map((path) => [path, statSync(path).mtimeMs]);

test("reading needs no secret, writes nothing, and follows syncs and a compaction", async (context) => {
  const { run, start, write, slack, general, file, out, env } = await slackMachine(context);
  env.GAPLESS_CACHE_DIR = scratchFolder();
  write("reader.yaml", { ...file, config: { api_token: "${NOT_SET}" } });
  const found = async () => textsOf(await run("search", "zebra", "reader.yaml", "--json"));
  const selected = async () =>
    textsOf(
      await run(
        "query",
        "reader.yaml",
        "FROM all_messages WHERE text LIKE 'zebra%' ORDER BY time DESC",
        "--format",
        "json",
      ),
    );
  expect((await run("search", "zebra", "reader.yaml")).stderr).toMatch(/^error: Nothing is synced/);
  const first = general.post("zebra one");
  await run("sync", "slack.yaml");
  const before = stampsOf(out);
  // Both find no index, and one waits for the other.
  expect(await Promise.all([found(), selected()])).toEqual([["zebra one"], ["zebra one"]]);
  const { address, stop } = await browsing({ start }, "reader.yaml");
  context.onTestFinished(stop);
  expect(stampsOf(out)).toEqual(before);

  general.edit(first, "zebra edited");
  general.post("zebra two");
  const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
  slack.server.fault = ({ path }) => {
    if (!path.includes("conversations.history")) return undefined;
    asked.resolve();
    return released.promise;
  };
  const syncing = run("sync", "slack.yaml");
  await asked.promise;
  expect(await found()).toEqual(["zebra one"]);
  released.resolve();
  await syncing;
  const both = ["zebra two", "zebra edited"];
  expect(await found()).toEqual(both);
  expect((await run("compact", "slack.yaml")).code).toBe(0);
  expect([await found(), await selected()]).toEqual([both, both]);

  const cached = filesIn(env.GAPLESS_CACHE_DIR);
  for (const path of cached.filter((each) => each.endsWith(".parquet"))) writeFileSync(path, "damaged");
  expect(await selected()).toEqual(both);
  rmSync(env.GAPLESS_CACHE_DIR, { recursive: true });
  await fetch(`${address}api/sources`);
  const { items } = await (await fetch(`${address}api/search?text=zebra`)).json();
  expect(items.map(({ text }) => text)).toEqual(both);
});

test("a table in a bucket gives its current rows, and its unchanged files are fetched once", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  const { run, write, slack, general, file, env } = await slackMachine(context);
  Object.assign(env, gcs.env);
  write("slack.yaml", {
    ...file,
    config: { ...slack.config, track_changes: true },
    to: "gs://archive/slack",
    format: "iceberg",
  });
  const found = async () => textsOf(await run("search", "zebra", "slack.yaml", "--json", "--deleted"));
  const [edited, deleted] = ["one", "two", "three"].map((word) => general.post(`zebra ${word}`));
  await run("sync", "slack.yaml");
  expect(await found()).toEqual(["zebra three", "zebra two", "zebra one"]);
  general.edit(edited, "zebra edited");
  general.delete(deleted);
  await run("sync", "slack.yaml");
  expect(await found()).toEqual(["zebra three", "zebra edited"]);

  gcs.requests.length = 0;
  expect(await found()).toEqual(["zebra three", "zebra edited"]);
  const fetched = gcs.requests.map(({ path }) => path);
  expect([fetched.length > 0, fetched.filter((path) => path.endsWith(".parquet"))]).toEqual([true, []]);
});

test("a source without a mapping is left out", async () => {
  const { run, write } = machine();
  write("own.yaml", { source: "./acme.js", to: "out" });
  expect((await run("search", "word", "own.yaml")).stderr).toContain('Use "gapless query" for own.yaml');
});
