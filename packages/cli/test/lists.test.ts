import { globSync } from "node:fs";
import { recordsInFolder } from "@gapless/testkit/crash";
import { expect, test } from "vitest";
import { queryViews } from "./archives.ts";
import { fakeMachine, list } from "./fake-source.ts";
import { slackMachine } from "./fixture.ts";

test.concurrent("a channel that is deleted keeps its name in the history, and the list has one copy", async (context) => {
  const streams = ["channels", "channel_messages"];
  const { slack, run, out } = await slackMachine(context, 1, { streams, format: "parquet" });
  const { workspace } = slack;
  const launch = workspace.addChannel("launch");
  launch.post("soon");
  await run("sync", "slack.yaml");
  launch.name = "launch-plans";
  await run("sync", "slack.yaml");
  workspace.conversations.delete(launch.id);
  await run("sync", "slack.yaml");
  expect(globSync("channels/*", { cwd: out })).toHaveLength(1);
  const answers = await queryViews((await run("views", "slack.yaml")).stdout, [
    "SELECT name FROM channels",
    `SELECT h.name FROM channels_history h JOIN channel_messages m ON m.channel_id = h.id AND m.text = 'soon' ORDER BY h._gapless_synced_at`,
  ]);
  expect(answers).toEqual([["general"], ["launch", "launch-plans"]]);
});

test.concurrent("a list that was read whole replaces its older copies, although another stream fails", async (context) => {
  const { slack, json, out } = await slackMachine(context, 0, { streams: ["users", "user_groups"] });
  await json("sync", "slack.yaml");
  const groups = globSync("user_groups/*", { cwd: out });
  slack.scopes.delete("usergroups:read");
  for (const _ of [1, 2]) expect((await json("sync", "slack.yaml")).outcome).toBe("failed");
  expect(recordsInFolder(out, "users")).toHaveLength(slack.workspace.users.length);
  expect([globSync("user_groups/*", { cwd: out }), groups.length]).toEqual([groups, 1]);
  expect(globSync("_gapless/history/users/*", { cwd: out })).toHaveLength(1);
});

test.concurrent("a foreign source's COMPLETE counts if another stream explains its failure, and partial copies do not pile up", async () => {
  const { sync, install, ids } = fakeMachine({ streams: [list("good"), list("bad")] });
  const syncOf = (id: number, ending: string) => {
    install({
      read: `record("good", { id: ${id} }); status("good", "COMPLETE"); record("bad", { id: ${id} }); ${ending}`,
    });
    return sync();
  };
  await syncOf(1, "");
  for (const id of [2, 3]) await syncOf(id, "process.exitCode = 1");
  expect([ids("good"), ids("bad")]).toEqual([[3], [1, 3]]);
  await syncOf(4, 'status("bad", "COMPLETE"); process.exitCode = 1');
  expect([ids("good"), ids("bad")]).toEqual([
    [3, 4],
    [1, 4],
  ]);
});

test.concurrent.for([
  ["jsonl", {}],
  ["jsonl", { compression: { compression_type: "No Compression" } }],
  ["csv", {}],
  ["parquet", {}],
] as const)("in %j, views still answer once a list is empty", async ([format, options]) => {
  const streams = [list("groups", { source_defined_primary_key: [["id"]] })];
  const { sync, install, run, folder } = fakeMachine(
    { streams, read: 'record("groups", { id: 1, name: "admins" })' },
    { format, destination: { format: options } },
  );
  await sync();
  const { stdout: sql } = await run("views", "c.yaml");
  install({ read: "" });
  for (const _ of [1, 2]) expect((await sync()).errors).toEqual([]);
  expect(await queryViews(sql, ["SELECT name FROM groups", "SELECT name FROM groups_history"])).toEqual([
    [],
    ["admins"],
  ]);
  expect(globSync("out/groups/*", { cwd: folder })).toHaveLength(1);
});
