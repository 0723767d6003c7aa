import { globSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { FORMAT_CHOICES, isIncremental, labelOf } from "@gapless/archive";
import { daysAgo, runConnector } from "@gapless/testkit";
import { startGcs } from "@gapless/testkit/gcs";
import { expect, test, vi } from "vitest";
import { startSlack } from "../../../connectors/source-slack/test/stand-in/index.ts";
import { parseKeep } from "../src/connection/keep.ts";
import { agesOf } from "../src/erasing/ages.ts";
import { askKeep } from "../src/init/extras.ts";
import { sourceNames, sourceOf } from "../src/source/source.ts";
import { fakeMachine, incremental } from "./fake-source.ts";
import { machine } from "./fixture.ts";
import { distinct, IDLE, keeping, text } from "./keeping.ts";

// Each test runs up to a dozen commands, beside all the others.
vi.setConfig({ testTimeout: 300_000 });

const filesIn = (cwd: string) =>
  globSync("out/**", { cwd })
    .filter((path) => statSync(join(cwd, path)).isFile())
    .map((path) => [path, readFileSync(join(cwd, path), "base64")]);

/** Of its three messages, one is old, and one is old and was edited after the first sync. */
async function synced(context, settings = {}, env = {}) {
  const slack = await startSlack();
  const archive = keeping(
    context,
    "slack",
    { ...slack, env: { ...slack.env, ...env } },
    { streams: ["users", "channel_messages"], ...settings },
  );
  slack.workspace.addUser("ann");
  const channel = slack.workspace.addChannel("general");
  const [, draft] = [
    ["old", 100],
    ["draft", 90],
    ["young", 3],
  ].map(([words, days]) => channel.post(words, daysAgo(days)));
  await archive.sync();
  channel.edit(draft, "final");
  await archive.sync();
  archive.keep("30d");
  return { ...archive, slack, channel };
}

test.each([
  ["90d", "2026-04-01T10:00Z", "2026-01-01T10:00Z"],
  ["2 W", "2026-04-01T10:00Z", "2026-03-18T10:00Z"],
  ["6mo", "2026-04-15T10:00Z", "2025-10-15T10:00Z"],
  ["1mo", "2026-03-28T23:00Z", "2026-02-28T23:00Z"],
  ["1mo", "2026-03-30T01:00Z", "2026-03-01T00:00Z"],
  ["1y", "2028-02-29T10:00Z", "2027-03-01T00:00Z"],
  ["9999y", "2026-01-01T00:00Z", "1970-01-01T00:00Z"],
])("a keep of %s at %s reaches back to %s", (typed, now, limit) => {
  expect(parseKeep(typed, "keep").limitAt(Date.parse(now))).toBe(Date.parse(limit));
});

test.each([
  [30, "Write 30d for days"],
  ["0d", "would erase everything"],
  ["6m", "write 6mo"],
  ...["1.5y", "-1y", "2 years", "1y6mo", "12h", "", true, ["2y"]].map((typed) => [typed, "such as 2y"]),
])("a keep of %j is refused with the fix", (typed, fix) => {
  expect(() => parseKeep(typed, "keep")).toThrow(fix);
});

test.concurrent.for(sourceNames())(
  "%s declares the age of each incremental stream, and of no other",
  async (name) => {
    const standIns = await import(`../../../connectors/source-${name}/test/stand-in/index.ts`);
    const standIn = await Object.entries(standIns).find(([key]) => key.startsWith("start"))[1]();
    const { messages } = await runConnector(`source-${name}`, "discover", standIn).finally(standIn.close);
    const streams = messages.flatMap(({ catalog }) => catalog?.streams ?? []).filter(isIncremental);
    expect(streams.length).toBeGreaterThan(0);
    expect(Object.keys(agesOf(sourceOf(name, "."), false)).sort()).toEqual(streams.map(labelOf).sort());
  },
);

test.concurrent("a source that declares no ages is refused before it reads", async () => {
  const { sync, calls } = fakeMachine({ streams: [incremental("items")], read: "" }, { keep: "2y" });
  expect((await sync()).errors).toEqual([expect.stringContaining('"keep" does not work with acme')]);
  expect(calls("read")).toEqual([]);
});

test.concurrent.for(FORMAT_CHOICES)(
  "compact erases what is old in %s, as its dry run has counted",
  async (format, context) => {
    const { succeeding, run, stored, folder, sync } = await synced(context, { format });
    const before = filesIn(folder);
    const { erased } = await succeeding("compact", "--dry-run");
    expect(erased).toMatchObject([{ name: "channel_messages", records: 2 }]);
    expect(filesIn(folder)).toEqual(before);

    expect((await succeeding("compact")).erased).toEqual(erased);
    expect(distinct(await stored("channel_messages", text))).toEqual(["final", "young"]);
    const query =
      "SELECT (SELECT string_agg(text, ' ' ORDER BY text) FROM channel_messages) AS texts, (SELECT count(*) FROM users) AS users";
    expect((await run("query", "c.yaml", query, "--format", "csv")).stdout).toMatch(/final young,1/);
    await succeeding("verify", "--deep");
    expect(await sync()).toEqual(IDLE);
    expect((await run("compact", "c.yaml")).stdout).toContain("Nothing is to be erased as older than 30d");
  },
);

test.concurrent("compact erases what is old in a bucket", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  const { compact, succeeding } = await synced(context, { to: "gs://archive/out" }, gcs.env);
  const storedTexts = () =>
    [...gcs.bucket.objects]
      .filter(([name]) => name.startsWith("out/channel_messages/"))
      .flatMap(([, { bytes }]) => String(gunzipSync(bytes)).trim().split("\n"))
      .map((line) => JSON.parse(line)._airbyte_data.text)
      .sort();
  expect(storedTexts()).toEqual(["draft", "final", "old", "young"]);
  expect(await compact()).toEqual({ channel_messages: 2 });
  expect(storedTexts()).toEqual(["final", "young"]);
  await succeeding("verify", "--deep");
});

test.concurrent("under custom file names compact erases, though it merges nothing", async (context) => {
  const destination = { file_name_pattern: "{date}_{timestamp}_{part_number}{format_extension}" };
  const { run, stored } = await synced(context, { destination });
  expect((await run("compact", "c.yaml")).stdout).toMatch(
    /Erased what is older than 30d.*\n {2}channel_messages {2}2 records/,
  );
  expect(distinct(await stored("channel_messages", text))).toEqual(["final", "young"]);
});

test.concurrent("a clock that is years ahead erases no more than a right one, unless --yes says so", async (context) => {
  const { env, write, folder, succeeding, sync, stored } = await synced(context);
  write("ahead.cjs", "const now = Date.now; Date.now = () => now() + 3e11;");
  env.NODE_OPTIONS = `--require ${JSON.stringify(join(folder, "ahead.cjs"))}`;
  // Under cron, the sync has the wrong clock too.
  await sync();
  const { erased, warnings } = await succeeding("compact");
  expect([erased, warnings]).toMatchObject([
    [{ records: 2 }],
    [expect.stringContaining("In case the clock is wrong")],
  ]);
  expect(distinct(await stored("channel_messages", text))).toEqual(["final", "young"]);
  expect((await succeeding("compact", "--dry-run", "--yes")).erased[0].records).toBeGreaterThanOrEqual(2);
});

test.concurrent("the next sync finishes an erasure that was killed", async (context) => {
  const { folder, sync, stored } = await synced(context);
  const unfinished = { older_than: daysAgo(30) };
  const erasures = { format_version: 1, salt: "salt", people: [], items: [], count: 0, unfinished };
  writeFileSync(join(folder, "out/_gapless/erased.json"), JSON.stringify(erasures));
  await sync();
  expect(distinct(await stored("channel_messages", text))).toEqual(["final", "young"]);
});

test.concurrent("status draws what has aged out, and nothing complains of an old gap or an old failure", async (context) => {
  const slack = await startSlack();
  const { keep, run, env, succeeding, sync } = keeping(context, "slack", slack, { streams: ["threads"] });
  env.GAPLESS_RETRY_SECONDS = "0.2";
  const channel = slack.workspace.addChannel("general");
  const [, , failing] = [200, 150, 100, 80, 70, 3].map((days) => channel.post("words", daysAgo(days)));
  channel.reply(failing, "reply", daysAgo(99));
  channel.failingThreads.add(failing.ts);
  await run("sync", "c.yaml", "--max-records", "4");
  const partition = async () => (await succeeding("status")).streams[0].partitions[0];
  expect((await partition()).gaps).toHaveLength(1);
  expect((await run("status", "c.yaml", "--check")).code).toBe(1);

  keep("30d");
  const status = await succeeding("status");
  const { from } = status.keep;
  expect(Math.abs(Date.parse(from) - daysAgo(30))).toBeLessThan(60_000);
  expect(status.streams).toMatchObject([
    { aged_out_before: from, partitions: [{ gaps: [], synced: [{ from }] }] },
  ]);
  const { stdout } = await run("status", "c.yaml");
  expect(stdout).toMatch(/Keeps 30d: .* has aged out\.[\s\S]*#general +×+█+ [\s\S]*× aged out/);
  expect(await sync()).toEqual(IDLE);
  await succeeding("status", "--check");
  expect((await partition()).status).toBe("complete");
});

test.concurrent("init takes --keep, and a file's keep is checked before anything runs", async (context) => {
  const slack = await startSlack();
  context.onTestFinished(slack.close);
  const { run, folder, write } = machine(slack.env);
  const init = (age: string) =>
    run(
      "init",
      "slack",
      "--set",
      `credentials.api_token=${slack.config.credentials.api_token}`,
      "--keep",
      age,
      "--force",
    );
  expect(await init("6m")).toMatchObject({ code: 1, stderr: expect.stringContaining("write 6mo") });
  expect((await init("6MO")).code).toBe(0);
  expect(readFileSync(join(folder, "slack.yaml"), "utf8")).toContain("keep: 6mo\n");
  write("slack.yaml", { source: "slack", to: "out", keep: 2 });
  expect(await run("compact", "slack.yaml")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("has no unit"),
  });
});

test("in a terminal, init asks again after an age without a unit, and keeps all by default", async () => {
  const warnings = [];
  const answering = (...typed: string[]) => {
    const prompts = {
      text: async (_, __, fallback) => typed.shift() ?? fallback,
      warn: (text) => warnings.push(text),
    };
    return askKeep({ runner: { source: sourceOf("slack", "."), isForeign: false }, prompts }, undefined);
  };
  expect([await answering("2", "2y"), await answering()]).toEqual(["2y", undefined]);
  expect(warnings).toEqual([expect.stringContaining("has no unit")]);
});
