import { syncsOf } from "@gapless/testkit";
import { expect, test } from "vitest";
import { daysAgo, fixture } from "./fixture.ts";

const STREAMS = ["users", "threads", "authors"];
const ids = (run) =>
  run
    .records("authors")
    .map(({ id }) => id)
    .sort();

function connect(workspace) {
  workspace.addUser("user1");
  workspace.addUser("user2");
  workspace.outsiders.set("UGUEST", { id: "UGUEST", team_id: "TOTHER", name: "guest", is_stranger: true });
  workspace.outsiders.set("BDEPLOY", { id: "BDEPLOY", name: "Deploys", app_id: "A1" });
  const channel = workspace.addChannel("shared");
  channel.reply(channel.post("question", daysAgo(50)), "answer", daysAgo(49), { user: "UGUEST" });
  channel.post("deployed", daysAgo(48), { user: undefined, bot_id: "BDEPLOY", subtype: "bot_message" });
  return channel;
}

test.concurrent("a guest and a bot get a record in the same sync, and are asked for once", async (context) => {
  const { slack, workspace, sync, saved } = await fixture(context, STREAMS);
  connect(workspace);
  const run = await sync();
  expect(run.records("authors")).toMatchObject([
    { id: "BDEPLOY", name: "Deploys", is_bot: true },
    { id: "UGUEST", name: "guest", team_id: "TOTHER" },
  ]);
  expect(["users.list", "users.info", "bots.info"].map((method) => slack.calls(method).length)).toEqual([
    1, 1, 1,
  ]);
  const idle = await sync();
  expect([ids(idle), idle.warnings, slack.calls("users.info")]).toEqual([[], [], []]);
  expect(JSON.stringify(saved.state)).not.toContain("U0000000001");
});

test.concurrent("a guest who writes again a month later is described afresh", async (context) => {
  const { workspace, sync } = await fixture(context, STREAMS);
  const channel = connect(workspace);
  await sync();
  workspace.outsiders.get("UGUEST").name = "renamed";
  channel.post("back again", daysAgo(1), { user: "UGUEST" });
  expect((await sync()).records("authors")).toMatchObject([{ id: "UGUEST", name: "renamed" }]);
});

test.concurrent("an author whom Slack does not describe is named as the message has it", async (context) => {
  const { workspace, sync } = await fixture(context, STREAMS);
  const fields = { user: "UGONE", user_profile: { real_name: "former guest" } };
  workspace.addChannel("shared").post("hello", daysAgo(5), fields);
  const run = await sync();
  expect(run.records("authors")).toMatchObject([{ id: "UGONE", name: "former guest", is_partial: true }]);
  expect([run.warnings, run.exitCode]).toEqual([[expect.stringContaining("is_partial")], 0]);
});

test.concurrent("an author who cannot be looked up is named, and arrives later", async (context) => {
  const { slack, workspace, sync } = await fixture(context, STREAMS);
  connect(workspace);
  slack.env.GAPLESS_RETRY_SECONDS = "1";
  slack.server.fault = ({ path }) => (path.endsWith("users.info") ? 500 : undefined);
  const run = await sync();
  expect([ids(run), run.errors[0]?.message]).toEqual([["BDEPLOY"], expect.stringContaining("author UGUEST")]);
  slack.server.fault = undefined;
  expect(ids(await sync())).toEqual(["UGUEST"]);
});

test.concurrent("authors that were met outlive a sync in which only the messages' state was stored", async (context) => {
  const { workspace, sync, saved } = await fixture(context, STREAMS);
  connect(workspace);
  await sync();
  saved.state = saved.state.filter(({ stream }) => stream?.stream_descriptor.name === "threads");
  expect(ids(await sync({ recheck_pages_per_sync: 0 }))).toEqual(["BDEPLOY", "UGUEST"]);
});

test.concurrent("when authors is selected later, rechecking finds those of the synced history", async (context) => {
  const { slack, workspace, sync, saved } = await fixture(context, ["threads"]);
  connect(workspace);
  await sync();
  const later = syncsOf("source-slack", slack, STREAMS);
  later.saved.state = saved.state;
  expect(ids(await later.sync())).toEqual(["BDEPLOY", "UGUEST"]);
});

test.concurrent("300 guests arrive once each, in batches", async (context) => {
  const { workspace, sync } = await fixture(context, STREAMS);
  const channel = workspace.addChannel("shared");
  for (let index = 0; index < 300; index++) {
    workspace.outsiders.set(`UG${index}`, { id: `UG${index}` });
    channel.post("hello", daysAgo(400 - index), { user: `UG${index}` });
  }
  const batches: unknown[][] = [];
  for (let syncs = 0; syncs < 4; syncs++) batches.push(ids(await sync({ max_records_per_sync: 100 })));
  expect([batches.map(({ length }) => length), new Set(batches.flat()).size]).toEqual([
    [100, 100, 100, 0],
    300,
  ]);
});
