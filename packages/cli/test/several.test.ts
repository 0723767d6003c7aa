// One job for several connection files.
import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { fakeMachine } from "./fake-source.ts";
import { slackMachine } from "./fixture.ts";

const linesOf = ({ stdout }) => stdout.trimEnd().split("\n").map(JSON.parse);

test.concurrent("several files run side by side, one failure stops no other, and each has a line of JSON", async () => {
  // Neither source ends until it has seen the other one run.
  const read = `fs.writeFileSync(config.own, "");
    const timer = setInterval(() => {
      if (!fs.existsSync(config.other)) return;
      clearInterval(timer);
      record("items", { id: 1 });
      checkpoint("items", { id: 1 });
    }, 20);`;
  const { run, write, file } = fakeMachine({ read });
  write("a.yaml", { ...file, to: "out/a", config: { own: "a", other: "b" } });
  write("b.yaml", { ...file, to: "out/b", config: { own: "b", other: "a" } });
  write("broken.yaml", { ...file, to: "out/c", config: { token: "${NOT_SET_HERE}" } });
  const files = ["a.yaml", "broken.yaml", "b.yaml"];
  const outcomes = async (command: string) => {
    const ended = await run(command, ...files, "--json");
    expect([ended.code, linesOf(ended).map((line) => line.file)]).toEqual([1, files]);
    expect(ended.stderr).toMatch(/^broken\.yaml: error: /m);
    return linesOf(ended).map(({ outcome }) => outcome);
  };
  for (const command of ["check", "sync", "compact"])
    expect(await outcomes(command)).toEqual(["succeeded", "failed", "succeeded"]);
  expect(await outcomes("verify")).toEqual(["sound", "failed", "sound"]);

  expect((await run("status", "a.yaml", "b.yaml", "--check", "--max-age", "26h")).code).toBe(0);
  const alert = await run("status", ...files, "--check");
  expect([alert.code, alert.stdout]).toEqual([1, expect.stringMatching(/^broken\.yaml: .*never/im)]);

  // A sync that fails before it starts its source raises the alert too.
  write("a.yaml", { ...file, to: "out/a", config: { token: "${NOT_SET_HERE}" } });
  await run("sync", "a.yaml");
  expect(await run("status", "a.yaml", "--check")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("NOT_SET_HERE"),
  });
});

test.concurrent("Ctrl-C has every running sync keep what it has read", async () => {
  const read =
    'record("items", { id: 1 }); checkpoint("items", { id: 1 }); fs.writeFileSync(config.own, ""); setInterval(() => {}, 1000)';
  const { start, write, file, has } = fakeMachine({ read });
  for (const own of ["a", "b"]) write(`${own}.yaml`, { ...file, to: `out/${own}`, config: { own } });
  const running = start("sync", "a.yaml", "b.yaml", "--json");
  await vi.waitFor(() => expect(has("a") && has("b")).toBe(true), 60_000);
  running.child.kill("SIGINT");
  const ended = await running.ended;
  const kept = { outcome: "interrupted", streams: [{ records: 1 }] };
  expect([ended.code, ...linesOf(ended)]).toMatchObject([130, kept, kept]);
});

test.concurrent("check names the faults of both sides, and stores nothing", async (context) => {
  const { slack, run, json, write, file, folder } = await slackMachine(context, 1, { to: "new/out" });
  expect(await run("check", "slack.yaml")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Ready"),
  });
  expect([readdirSync(folder), slack.calls("conversations.history").length <= 1]).toEqual([
    ["slack.yaml"],
    true,
  ]);
  write("slack.yaml", {
    ...file,
    config: { credentials: { api_token: "xoxb-wrong" } },
    to: "slack.yaml/out",
  });
  expect((await json("check", "slack.yaml")).errors).toEqual([
    expect.stringContaining("Part of that path is a file"),
    expect.stringMatching(/token/),
  ]);
});

test.concurrent("--strict passes a batch limit, and fails for a channel that is refused", async (context) => {
  const { slack, run } = await slackMachine(context, 5, { streams: ["channel_messages"] });
  expect((await run("sync", "slack.yaml", "--strict", "--max-records", "2")).code).toBe(0);
  slack.scopes.delete("channels:join");
  slack.workspace.addChannel("not-invited", { isMember: false });
  expect((await run("sync", "slack.yaml", "--strict")).code).toBe(1);
  expect((await run("sync", "slack.yaml")).code).toBe(0);
});
