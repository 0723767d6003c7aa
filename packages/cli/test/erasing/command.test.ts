import { cpSync, existsSync, globSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import { startGcs } from "@gapless/testkit/gcs";
import { expect, test } from "vitest";
import { startGmail } from "../../../../connectors/source-gmail/test/stand-in/index.ts";
import { fakeMachine } from "../fake-source.ts";
import { contentsOf } from "./contents.ts";
import { LEAVER, THEIR_WORD, tracesIn, workspaceWithLeaver } from "./workspace.ts";

const bytesIn = (folder: string) =>
  Object.fromEntries(
    globSync(["**/*", "**/.*"], { cwd: folder, withFileTypes: true })
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [path, existsSync(`${path}/`) ? "" : readFileSync(path, "latin1")]),
  );
const counts = (name: string, some: object) => ({
  name,
  records: 0,
  cleared: 0,
  files: 0,
  mentions: 0,
  snapshots: 0,
  ...some,
});

test.concurrent("a dry run changes no file and counts what the real run does, which rewrites no other part", async (context) => {
  const { forget, out, channel, stayer, leaver, sync } = await workspaceWithLeaver(context);
  channel.post("Later", Date.now(), { user: stayer });
  await sync();
  const before = bytesIn(out);
  const dry = JSON.parse((await forget("--dry-run", "--json")).stdout);
  expect(dry).toMatchObject({ outcome: "succeeded", dry_run: true, errors: [] });
  expect(dry.streams).toEqual([
    // The list's copy, and its kept rows.
    counts("users", { records: 2 }),
    // Both versions of their question, and the message that shares their file. The reaction, and the answer's parent.
    counts("threads", { records: 3, cleared: 2 }),
    counts("file_contents", { records: 1, files: 1 }),
  ]);

  const unasked = await forget();
  expect(unasked).toMatchObject({ code: 1, stderr: expect.stringContaining("needs --yes") });
  expect(unasked.stdout).toContain("threads        3 records, a part of 2 other records");
  expect(bytesIn(out)).toEqual(before);

  expect(JSON.parse((await forget("--yes", "--json")).stdout)).toEqual({ ...dry, dry_run: false });
  const parts = globSync(join(out, "threads/*")).sort();
  expect(parts.map((path) => bytesIn(out)[path] === before[path])).toEqual([false, false, true]);
  expect(tracesIn(await contentsOf(out), leaver)).toEqual([]);
});

test.concurrent("a name that matches nobody or several people erases nothing", async (context) => {
  const { run, out, slack, leaver, stayer, sync, channel } = await workspaceWithLeaver(context);
  const { workspace } = slack;
  const [twin, heir] = ["twin", "heir"].map((name) => workspace.addUser(name));
  const profileOf = (id: string) => workspace.users.find((user) => user.id === id).profile;
  profileOf(twin).real_name = "stayer";
  profileOf(heir).email = LEAVER;
  channel.post("hello", Date.now(), { user: stayer });
  await sync();
  const before = bytesIn(out);
  const refusalOf = async (...people: string[]) => {
    const { code, stderr } = await run(
      "forget",
      "slack.yaml",
      "--yes",
      "--mentions",
      ...people.flatMap((each) => ["--person", each]),
    );
    return code === 1 && stderr.replace(/\s+/g, " ");
  };
  for (const people of [
    ["nobody@example.com"],
    ["hello"],
    [leaver.slice(0, -1)],
    [leaver, "nobody@example.com"],
  ])
    expect(await refusalOf(...people)).toContain(`"${people.at(-1)}" matches nobody, so nothing is erased`);
  expect(await refusalOf("Stayer")).toMatch(new RegExp(`several people.*${stayer}.*${twin}`));
  expect(await refusalOf(LEAVER)).toMatch(new RegExp(`several people.*${leaver}.*${heir}`));
  expect(await refusalOf(" ")).toContain("takes an address or an id");
  expect(bytesIn(out)).toEqual(before);

  // Their id tells them from the one who has their address now.
  expect((await run("forget", "slack.yaml", "--yes", "--person", leaver)).stderr).toContain(
    "Someone else has had",
  );
  await sync();
  const users = (await run("query", "slack.yaml", "SELECT id FROM users", "--format", "csv")).stdout;
  expect([users.includes(heir), users.includes(leaver)]).toEqual([true, false]);
});

test.concurrent("an id finds the person in other archives through their address, and all must open first", async (context) => {
  const gmail = await startGmail();
  context.onTestFinished(gmail.close);
  const { run, write, env, folder, leaver, out } = await workspaceWithLeaver(context);
  gmail.mailbox.add({ from: `L <${LEAVER.toUpperCase()}>`, text: THEIR_WORD });
  gmail.mailbox.add({ from: `not${LEAVER}`, text: "Stays" });
  write("gmail.yaml", { source: "gmail", config: gmail.config, streams: ["messages_details"], to: "mail" });
  const forget = () => run("forget", "slack.yaml", "gmail.yaml", "--person", leaver, "--yes", "--json");
  const before = bytesIn(out);
  expect((await forget()).stderr.replace(/\s+/g, " ")).toMatch(
    /gmail.yaml: Nothing is synced.*Nothing is erased in any/,
  );
  expect([bytesIn(out), existsSync(join(folder, "mail"))]).toEqual([before, false]);

  Object.assign(env, gmail.env);
  await run("sync", "gmail.yaml");
  expect(
    (await forget()).stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { file: "slack.yaml", outcome: "succeeded" },
    { file: "gmail.yaml", outcome: "succeeded", streams: [counts("messages_details", { records: 1 })] },
  ]);
  const rows = (await contentsOf(join(folder, "mail"))).filter(({ isRow }) => isRow);
  expect(rows.map(({ text }) => text.includes("stays"))).toEqual([true]);
});

test.concurrent("--mentions still finds their id once their profile is gone, and another machine's index follows", async (context) => {
  const { run, forget, env, channel, stayer, leaver, sync, out, cache } = await workspaceWithLeaver(context, {
    format: "parquet",
  });
  channel.post(`Ask <@${leaver}>`, Date.now(), { user: stayer });
  await sync();
  const elsewhere = scratchFolder();
  async function hitsElsewhere() {
    env.GAPLESS_CACHE_DIR = elsewhere;
    const { stdout } = await run("search", THEIR_WORD, "slack.yaml", "--json");
    env.GAPLESS_CACHE_DIR = cache;
    return stdout;
  }
  expect(await hitsElsewhere()).toContain(THEIR_WORD);
  expect((await forget("--yes")).stdout).toContain("1 mention left");
  expect(await hitsElsewhere()).toBe("");
  expect(JSON.parse((await forget("--yes", "--mentions", "--json")).stdout).streams).toEqual([
    counts("threads", { mentions: 1 }),
  ]);
  expect(tracesIn(await contentsOf(out), leaver)).toEqual([]);
});

test.concurrent("under a name pattern, what killed runs left goes too, and what cannot be read is said", async (context) => {
  const destination = {
    file_name_pattern: "{timestamp}_{part_number}",
    format: { format_type: "CSV", flattening: "Root level flattening" },
  };
  const { run, forget, out, leaver } = await workspaceWithLeaver(context, { destination });
  const [first, second] = globSync(join(out, "threads/*")).sort();
  cpSync(first, join(out, "threads/.gapless-draft-1"));
  // A sync that died had stored a file, and not yet its record.
  const record = join(out, "_gapless/files.json");
  writeFileSync(
    record,
    readFileSync(record, "utf8").replace('"has_all_files":true', '"has_all_files":false'),
  );
  mkdirSync(join(out, "file_contents/_files/F9"));
  writeFileSync(join(out, "file_contents/_files/F9/late.txt"), THEIR_WORD);
  const sound = readFileSync(second);
  truncateSync(second, 20);

  const partly = await forget("--yes");
  expect(partly).toMatchObject({ code: 1, stdout: expect.stringContaining("Erased in part") });
  expect(partly.stderr.replace(/\s+/g, " ")).toContain('Nothing is erased in 1 of the files of "threads"');
  expect(existsSync(join(out, "threads/.gapless-draft-1"))).toBe(false);
  writeFileSync(second, sound);
  expect((await forget("--yes")).code).toBe(0);
  expect(tracesIn(await contentsOf(out), leaver)).toEqual([]);
  expect((await run("verify", "slack.yaml", "--deep")).code).toBe(0);
});

test.concurrent.for(["sync", "compact"])(
  "after forget is killed, %s finishes the erasure",
  async (command, context) => {
    const gcs = await startGcs();
    context.onTestFinished(gcs.close);
    const { start, run, cache, leaver } = await workspaceWithLeaver(
      context,
      { to: "gs://archive/out" },
      gcs.env,
    );
    const hits = async () => (await run("search", THEIR_WORD, "slack.yaml", "--json")).stdout;
    expect(await hits()).toContain(THEIR_WORD);
    const { child, ended } = start("forget", "slack.yaml", "--person", LEAVER, "--yes");
    gcs.fault = ({ method }) => (method === "DELETE" && child.kill("SIGKILL") ? "reset" : undefined);
    expect((await ended).code).toBe(null);
    gcs.fault = undefined;
    expect((await run("status", "slack.yaml", "--check")).stdout).toContain("erasure");

    expect((await run(command, "slack.yaml")).code).toBe(0);
    expect(tracesIn(await contentsOf(cache), leaver)).toEqual([]);
    expect([await hits(), (await run("verify", "slack.yaml", "--deep")).code]).toEqual(["", 0]);
    expect((await run("status", "slack.yaml", "--check")).code).toBe(0);
  },
);

test.concurrent("an erasure that keeps failing stops no sync, and raises the alert until it is finished", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  const { forget, json, run, channel, leaver, stayer } = await workspaceWithLeaver(
    context,
    { to: "gs://archive/out" },
    gcs.env,
  );
  const [held] = [...gcs.bucket.objects.keys()].filter((name) => name.startsWith("out/threads/"));
  gcs.fault = ({ method, query, body }) =>
    method !== "GET" && (query.get("name") === held || body.includes(`"name":"${held}"`)) ? 403 : undefined;
  expect((await forget("--yes")).code).toBe(1);
  for (const user of [leaver, stayer]) channel.post("More", Date.now(), { user });
  expect(await json("sync", "slack.yaml")).toMatchObject({
    outcome: "succeeded",
    streams: expect.arrayContaining([expect.objectContaining({ name: "threads", records: 1 })]),
    warnings: [expect.stringContaining("An erasure could not be finished")],
  });
  expect((await run("status", "slack.yaml", "--check")).code).toBe(1);
  gcs.fault = undefined;
  expect((await json("sync", "slack.yaml")).warnings).toEqual([]);
  expect([
    (await run("status", "slack.yaml", "--check")).code,
    (await run("verify", "slack.yaml")).code,
  ]).toEqual([0, 0]);
});

test.concurrent("a source that declares no people is refused", async () => {
  const { run, sync } = fakeMachine({ read: 'record("items", { id: 1 }); checkpoint("items", {})' });
  await sync();
  expect(await run("forget", "c.yaml", "--person", "1", "--yes")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("people.yaml"),
  });
});

test.concurrent("killed while it erases in one archive, forget has already noted the erasure in the next", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  const { start, run, json, write, file, out, leaver } = await workspaceWithLeaver(context, {}, gcs.env);
  write("first.yaml", { ...file, to: "gs://archive/first" });
  await run("sync", "first.yaml");
  expect(await json("forget", "first.yaml", "--person", "nobody@example.com")).toMatchObject({
    outcome: "failed",
    errors: [expect.stringContaining("matches nobody")],
  });
  const { child, ended } = start("forget", "first.yaml", "slack.yaml", "--person", LEAVER, "--yes");
  gcs.fault = ({ method }) => (method === "DELETE" && child.kill("SIGKILL") ? "reset" : undefined);
  expect((await ended).code).toBe(null);
  expect(tracesIn(await contentsOf(out), leaver)).not.toEqual([]);
  await run("compact", "slack.yaml");
  expect(tracesIn(await contentsOf(out), leaver)).toEqual([]);
});
