// What `status` tells of the latest sync, and the causes for which its check fails.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { parseAge, statusProblems } from "../src/status/problems.ts";
import { readStatus, type Status, statusText } from "../src/status/status.ts";
import { slackMachine } from "./fixture.ts";

const HOUR = 3_600_000;
const hoursAgo = (hours: number) => new Date(Date.now() - hours * HOUR).toISOString();
const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

function statusOf(outcomes: string[], more: Partial<Status> = {}, successHoursAgo = 1): Status {
  const runs = outcomes.map((outcome) => ({ id: "", started_at: hoursAgo(1), outcome, errors: ["Why.\n"] }));
  const last_success = outcomes.includes("succeeded") ? hoursAgo(successHoursAgo) : undefined;
  const history = { format_version: 1, runs, last_success, failed_streams: [] };
  return { source: "slack", to: "out", history, streams: [], deselected: [], ...more };
}

test.concurrent("a stream that fails, a channel that the app is not in, and lost files show with their causes", async (context) => {
  const streams = ["user_groups", "channel_messages"];
  const { slack, file, write, run, json, folder } = await slackMachine(context, 3, { streams });
  write("slack.yaml", { ...file, config: { ...file.config, join_channels: false } });
  slack.workspace.addChannel("not-invited", { isMember: false });
  slack.scopes.delete("usergroups:read");
  const problems = async () => statusProblems(await readStatus(join(folder, "slack.yaml")), HOUR);
  expect(await problems()).toEqual(["It has never synced."]);
  await run("sync", "slack.yaml");
  const [error, since] = [expect.stringContaining("usergroups:read"), expect.any(String)];
  expect(await json("status", "slack.yaml")).toMatchObject({
    last_sync: { started_at: since, outcome: "failed" },
    last_success: null,
    last_error: { at: since, message: error },
    streams: [
      { name: "user_groups", error, failing_since: since, partitions: [] },
      {
        partitions: [
          { name: "#general", status: "complete" },
          { name: "#not-invited", status: "refused", cause: expect.stringContaining("/invite"), since },
        ],
      },
    ],
  });
  expect((await run("status", "slack.yaml")).stdout).toMatch(
    /user_groups\n {2}failing since .*\n.*usergroups:read[\s\S]*1 of 2 complete[\s\S]*refused since .*#not-invited/,
  );
  expect(await problems()).toEqual(matching(/failed\. .*usergroups:read/, /No successful sync/));

  slack.scopes.add("usergroups:read");
  expect((await json("sync", "slack.yaml")).streams[1]).toMatchObject({ gaps: 0, set_aside: 1 });
  expect(await problems()).toEqual([]);

  rmSync(join(folder, "out/channel_messages"), { recursive: true });
  await run("sync", "slack.yaml");
  expect(await problems()).toEqual(matching(/channel_messages/));
});

test.concurrent("a renamed channel stays in its list, also through --reread, and a killed sync is said not to have finished", async (context) => {
  const streams = ["channels", "channel_messages"];
  const { slack, general, file, write, start, run, json, folder } = await slackMachine(context, 2, {
    streams,
  });
  write("slack.yaml", { ...file, config: { ...file.config, channel_filter: ["general"] } });
  await run("sync", "slack.yaml");
  general.name = "renamed";
  for (const text of ["a", "b", "c"]) general.post(text, Date.now() - 60_000);
  const counts = async (...flags: string[]) =>
    (await json("sync", "slack.yaml", ...flags)).streams.map(({ records }) => records);
  expect([await counts(), await counts("--reread")]).toEqual([
    [1, 3],
    [1, 5],
  ]);

  const read = () => readStatus(join(folder, "slack.yaml"));
  slack.server.requests.length = 0;
  slack.server.fault = () => "hang";
  const killed = start("sync", "slack.yaml");
  await vi.waitFor(() => expect(slack.server.requests).not.toEqual([]), 30_000);
  const running = await read();
  expect([statusText(running, 80), statusProblems(running, HOUR)]).toEqual([
    expect.stringContaining("is running"),
    [],
  ]);
  killed.child.kill("SIGKILL");
  await killed.ended;
  expect((await run("status", "slack.yaml")).stdout).toMatch(
    /Last sync .*: did not finish\nLast success \d{4}-/,
  );
  expect(statusProblems(await read(), HOUR)).toEqual(matching(/did not finish/));
});

test.for([
  [["running"], 1, [/never synced/]],
  [["succeeded", "running"], 1, []],
  [["succeeded", "interrupted"], 1, []],
  [["succeeded", "failed", "running"], 1, [/failed\. Why\.\\x0a$/]],
  [["succeeded", "died"], 27, [/did not finish/, /27 h ago.* older than --max-age/]],
  [["succeeded"], -24, [/in the future.*clocks/]],
] as const)("runs that are %j, with a success %i hours ago, give %s", ([outcomes, hours, patterns]) => {
  expect(statusProblems(statusOf(outcomes, {}, hours), 26 * HOUR)).toEqual(matching(...patterns));
});

test("thousands are summed up by cause, and only what someone can mend fails the check", () => {
  const since = Date.now() - 72 * HOUR;
  const many = (cause: string, more = {}) =>
    Array.from({ length: 2000 }, (_, index) => ({
      name: `thread ${index}`,
      cause: `${cause} (item ${index}).`,
      since,
      refused: false,
      ...more,
    }));
  const setAside = [
    ...many("No access", { refused: true }),
    ...many("Raise the limit", { too_large: true }),
    ...many("Gone", { unlisted: true }),
    ...many("HTTP 500"),
    ...many("Timed out"),
  ];
  const partitions = setAside.map((_, id) => ({
    id,
    name: `#${id}`,
    status: id === 9999 ? "backfilling" : "complete",
    synced: [{ from: since, to: Date.now() }],
    gaps: [],
  }));
  const status = statusOf(["succeeded"], { streams: [{ name: "threads", partitions, setAside }] });
  expect(statusProblems(status, undefined)).toEqual(
    matching(/^threads: .*3 days ago.* 2,000 things .*HTTP 500/, /^threads: .*Timed out/),
  );
  expect(statusProblems({ ...status, deselected: ["threads"] }, undefined)).toEqual([]);
  const text = statusText(status, 100);
  expect(text).toMatch(
    /9,999 of 10,000 complete\n +#9999 [\s\S]*9,980 complete\n {2}set aside since .*, for 3 days/,
  );
  expect([text.match(/2,000 things/g).length, text.split("\n").length < 50]).toEqual([5, true]);
});

test("an age is minutes, hours or days", () => {
  expect(["90m", "26h", "1.5d"].map(parseAge)).toEqual([1.5 * HOUR, 26 * HOUR, 36 * HOUR]);
  for (const typed of ["26", "0h", "-1h", "1w", "1M", "1h30m", "1e3h", ""])
    expect(() => parseAge(typed)).toThrow(/is no age.*such as 26h/);
});

test("with 20,000 channels in two streams, the command's own process stays under 300 MB", async (context) => {
  const streams = ["channel_messages", "threads"];
  const { env, write, run, out, folder } = await slackMachine(context, 1, { streams });
  await run("sync", "slack.yaml");
  const saved = JSON.parse(readFileSync(join(out, "_gapless/state.json"), "utf8"));
  for (const { partitions } of Object.values(saved.states))
    for (let index = 1; index < 20_000; index++)
      partitions.push({
        ...partitions[0],
        id: `C1${String(index).padStart(9, "0")}`,
        name: `#project-channel-${index}`,
      });
  expect(JSON.stringify(saved).length).toBeGreaterThan(7e6);
  write("out/_gapless/state.json", saved);
  // What the connectors print there is not passed on.
  write(
    "peak.cjs",
    'process.on("exit", () => process.stderr.write(`peak ${process.resourceUsage().maxRSS}`))',
  );
  env.NODE_OPTIONS = `--require "${join(folder, "peak.cjs")}"`;
  for (const args of [["sync"], ["status"], ["status", "--json"]]) {
    const { code, stdout, stderr } = await run(...args, "slack.yaml");
    expect([code, stdout]).toEqual([0, expect.stringContaining("threads")]);
    expect(Number(/peak (\d+)$/.exec(stderr)[1]) / 1024, args.join(" ")).toBeLessThan(300);
  }
});
