import { globSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { recordsInFolder, recordsInObject } from "@gapless/testkit/crash";
import { HMAC_CREDENTIAL, startGcs } from "@gapless/testkit/gcs";
import { expect, test, vi } from "vitest";
import { machine, slackMachine } from "./fixture.ts";

const stored = (summary) => Object.fromEntries(summary.streams.map(({ name, records }) => [name, records]));
const until = (check: () => void) => vi.waitFor(check, 60_000);

test.concurrent("lists overwrite, timelines go on in batches, and --reread appends", async (context) => {
  const { json, out } = await slackMachine(context);
  const first = await json("sync", "slack.yaml", "--max-records", "25");
  expect(first.streams).toEqual([
    { name: "users", status: "complete", records: 12, gaps: null },
    { name: "channel_messages", status: "complete", records: 25, gaps: 1 },
  ]);
  expect(stored(await json("sync", "slack.yaml")).channel_messages).toBe(15);
  expect(stored(await json("sync", "slack.yaml", "--reread")).channel_messages).toBe(40);
  expect([recordsInFolder(out, "users").length, recordsInFolder(out, "channel_messages").length]).toEqual([
    12, 80,
  ]);
});

test.concurrent("a second machine with only the file and the bucket goes on, and a rotated token stays out of it", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  const first = await slackMachine(context, 40, {
    to: "gs://archive/team/",
    destination: { credential: HMAC_CREDENTIAL },
  });
  const { slack } = first;
  const credentials = { ...slack.oauth };
  slack.expired.add(credentials.access_token);
  Object.assign(first.env, gcs.env);
  first.write("slack.yaml", { ...first.file, config: { credentials } });
  for (const _ of [1, 2])
    expect(stored(await first.json("sync", "slack.yaml", "--max-records", "10")).channel_messages).toBe(10);
  const secrets = join(first.folder, "slack.secrets.json");
  expect(slack.calls("oauth.v2.access")).toHaveLength(1);
  expect(readFileSync(secrets, "utf8")).toContain(slack.oauth.refresh_token);
  expect(readFileSync(secrets, "utf8")).not.toContain("max_records");
  expect(statSync(secrets).mode & 0o777).toBe(0o600);

  const second = machine(first.env);
  second.write("slack.yaml", first.file);
  expect(stored(await second.json("sync", "slack.yaml")).channel_messages).toBe(20);
  const objects = [...gcs.bucket.objects];
  const messages = objects.flatMap(([key, { bytes }]) =>
    key.startsWith("team/channel_messages/") ? recordsInObject(key, bytes) : [],
  );
  expect(messages.map(({ ts }) => ts).sort()).toEqual(first.general.messages.map(({ ts }) => ts));
  expect(objects.filter(([, { bytes }]) => bytes.includes("xox"))).toEqual([]);
  expect(objects.map(([key]) => key)).not.toContain("team/_gapless/lock.json");
});

test.concurrent.for(["out", "gs://archive/team"])(
  "in %s, a running sync keeps another out, and Ctrl-C keeps its work",
  async (to, context) => {
    const gcs = await startGcs();
    context.onTestFinished(gcs.close);
    const { slack, env, start, run, json } = await slackMachine(context, 40, { to });
    Object.assign(env, gcs.env);
    slack.quirks.messagesPerPage = 15;
    slack.intervals.set("conversations.history", 600_000);
    const running = start("sync", "slack.yaml");
    await until(() =>
      expect(running.seen.stderr).toMatch(/channel_messages: 15 records, rate limited, 10 min left/),
    );
    expect(await run("sync", "slack.yaml")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("Another sync"),
    });
    running.child.kill("SIGINT");
    expect(await running.ended).toMatchObject({
      code: 130,
      stdout: expect.stringContaining("Stopped after storing 27 records"),
    });
    slack.intervals.clear();
    expect(stored(await json("sync", "slack.yaml")).channel_messages).toBe(25);
  },
);

test.concurrent("a crashed sync does not block the next, here or once its lease is over", async (context) => {
  const { slack, start, run, write, out } = await slackMachine(context);
  const crashed = start("sync", "slack.yaml");
  slack.server.fault = () => void crashed.child.kill("SIGKILL");
  await crashed.ended;
  const lock = JSON.parse(readFileSync(join(out, "_gapless/lock.json"), "utf8"));
  expect((await run("sync", "slack.yaml")).code).toBe(0);
  write("out/_gapless/lock.json", { ...lock, machine: "another", renewed_at: Date.now() });
  expect((await run("sync", "slack.yaml")).code).toBe(1);
  write("out/_gapless/lock.json", { ...lock, machine: "another", renewed_at: Date.now() - 61_000 });
  expect((await run("sync", "slack.yaml")).code).toBe(0);
});

test.concurrent("status gives each gap's dates, and a hostile name stays text", async (context) => {
  const { general, run, json, write, file } = await slackMachine(context, 0);
  general.name = "evil\x1b[2J\n\u202e";
  const post = (...days: number[]) => days.map((day) => general.post("hello", Date.UTC(2024, 0, day)));
  post(1, 2, 3);
  await run("sync", "slack.yaml", "--max-records", "2");
  post(10, 20, 30);
  await run("sync", "slack.yaml", "--max-records", "2");
  write("slack.yaml", { ...file, config: { api_token: "${NOT_SET_HERE}" } });
  const day = (number: number) => new Date(Date.UTC(2024, 0, number)).toISOString();
  expect((await json("status", "slack.yaml")).streams[1].partitions).toMatchObject([
    {
      status: "backfilling",
      synced: [
        { from: day(2), to: day(3) },
        { from: day(20), to: day(30) },
      ],
      gaps: [
        { from: null, to: day(2) },
        { from: day(3), to: day(20) },
      ],
    },
  ]);
  const { stdout } = await run("status", "slack.yaml");
  expect(stdout).toMatch(
    /#evil\\x1b\[2J\\x0a\S* +░+█+░+█+ {2}back to 2024-01-02\n +gap 2024-01-03 to 2024-01-20/,
  );
  expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test.concurrent("the demo closes every gap, searches two archives, and will not replace a folder of someone else's", async () => {
  const { run, write } = machine();
  const { code, stdout } = await run("demo");
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/generated.*0 of 6 complete.*6 of 6 complete.*gapless init slack/s),
  ]);
  expect(stdout).toMatch(
    /slack: #support.*gmail: Billing export.*gapless browse demo-archive.slack.yaml demo-archive.gmail.yaml/s,
  );
  expect((await run("verify", "demo-archive/slack.yaml", "demo-archive/gmail.yaml")).code).toBe(0);
  write("notes.txt", "mine");
  expect((await run("demo", ".")).stderr).toContain("is not empty");
});

test.concurrent("what keeps failing is an error once, shows in status, and replaces no whole list", async (context) => {
  const streams = ["channel_members", "channel_messages"];
  const { slack, env, run, json, out } = await slackMachine(context, 5, { streams });
  const broken = slack.workspace.addChannel("broken");
  env.GAPLESS_RETRY_SECONDS = "1";
  await json("sync", "slack.yaml");
  const whole = globSync("channel_members/*", { cwd: out });
  broken.post("later", Date.now());
  slack.server.fault = ({ body }) => (String(body).includes(broken.id) ? 500 : undefined);
  const named = [expect.stringContaining("broken"), expect.stringContaining("broken")];
  expect(await json("sync", "slack.yaml")).toMatchObject({ outcome: "failed", errors: named });
  expect(await json("sync", "slack.yaml")).toMatchObject({
    outcome: "succeeded",
    warnings: expect.arrayContaining([expect.stringMatching(/channel_messages: #broken.* still set aside/)]),
    streams: [
      { status: "incomplete", set_aside: 1 },
      { status: "complete", set_aside: 1 },
    ],
  });
  const copies = globSync("channel_members/*", { cwd: out }).sort();
  expect(copies).toEqual([...whole, expect.any(String)]);
  const strict = await run("sync", "slack.yaml", "--strict");
  expect([strict.code, strict.stderr]).toEqual([
    1,
    expect.stringMatching(/error: .*"channel_members" has left 1 thing/),
  ]);
  expect((await json("status", "slack.yaml")).streams.map(({ set_aside }) => set_aside)).toEqual(
    named.map((name) => [
      { name, cause: expect.stringContaining("HTTP 500"), since: expect.any(String), refused: false },
    ]),
  );
  expect((await run("status", "slack.yaml")).stdout).toMatch(/set aside since [\d :-]+: #broken/);

  slack.server.fault = undefined;
  const mended = await json("sync", "slack.yaml");
  expect([mended.warnings, stored(mended).channel_messages]).toEqual([[], 1]);
  expect(globSync("channel_members/*", { cwd: out })).toHaveLength(1);
  expect((await run("status", "slack.yaml")).stdout).not.toContain("set aside since");
});
