import { runConnector } from "@gapless/testkit";
import { expect, test } from "vitest";
import { matchFilter } from "../src/selection.ts";
import { daysAgo, fixture, texts } from "./fixture.ts";

test.concurrent.for([{ isMember: false, isArchived: true }, { refusal: "channel_is_limited_access" }])(
  "300 channels that are %j make one warning",
  async (settings, context) => {
    const { workspace, sync } = await fixture(context, ["channel_messages", "threads", "files"]);
    for (let index = 0; index < 300; index++) workspace.addChannel(`old-${index}`, settings);
    const run = await sync();
    expect([run.warnings, run.exitCode]).toEqual([[expect.stringMatching(/300 .*#old-0.* and 280 more/)], 0]);
  },
);

test.concurrent("check fails where channel_filter matches no channel, and warns of a part that does not", async (context) => {
  const { slack, workspace } = await fixture(context);
  workspace.addChannel("general");
  const check = (channel_filter: string[]) =>
    runConnector("source-slack", "check", { config: { ...slack.config, channel_filter }, env: slack.env });
  expect((await check(["genral"])).connectionStatus).toEqual({
    status: "FAILED",
    message: expect.stringContaining('channel_filter names "genral"'),
  });
  const partly = await check(["general", "randm"]);
  expect([partly.connectionStatus?.status, partly.warnings]).toEqual([
    "SUCCEEDED",
    [expect.stringContaining('"randm"')],
  ]);
});

test.concurrent("a conversation is found by its link, and a direct message by the person's name", async (context) => {
  const { workspace, sync } = await fixture(context);
  const linked = workspace.addChannel("general");
  linked.post("linked", daysAgo(5));
  workspace.addChannel(workspace.addUser("user1"), { kind: "im" }).post("direct", daysAgo(5));
  workspace.addChannel("random").post("left out", daysAgo(5));
  const channel_filter = ["@User1", `https://example.slack.com/archives/${linked.id}`];
  const run = await sync({ channel_filter, include_direct_messages: true });
  expect([texts(run).sort(), run.warnings]).toEqual([["direct", "linked"], []]);
});

test("matching a filter looks at each channel once, however many names it has", () => {
  let looks = 0;
  const channels = Array.from({ length: 5000 }, (_, index) => ({
    id: `C${index}`,
    get name() {
      looks++;
      return `team-${index}`;
    },
  }));
  const filter = Array.from({ length: 2500 }, (_, index) => `#Team-${index * 2}`);
  const counts = [...matchFilter(filter, channels, { knows: () => false }).values()].map(
    (found) => found.length,
  );
  expect([counts, looks]).toEqual([Array(2500).fill(1), 5000]);
});

test.concurrent.for([400, 403, 404])(
  "a passing %i that is not Slack's own answer is retried",
  async (status, context) => {
    const { slack, workspace, sync } = await fixture(context);
    workspace.addChannel("general").post("hello", daysAgo(5));
    slack.server.failNext([status], ({ path }) => path.endsWith("conversations.history"));
    const run = await sync();
    expect([texts(run), run.exitCode]).toEqual([["hello"], 0]);
  },
);

test.concurrent("names in one line are several, unless someone has that name, comma and all", async (context) => {
  const { workspace, sync } = await fixture(context);
  for (const name of ["general", "support", "random"]) workspace.addChannel(name).post(name, daysAgo(5));
  workspace.addChannel(workspace.addUser("One, User"), { kind: "im" }).post("direct", daysAgo(5));
  const run = await sync({ channel_filter: "general, #support" });
  expect([texts(run).sort(), run.warnings]).toEqual([["general", "support"], []]);
  expect(texts(await sync({ channel_filter: "One, User", include_direct_messages: true }))).toEqual([
    "direct",
  ]);
});
