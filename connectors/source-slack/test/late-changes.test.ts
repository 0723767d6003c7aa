import { expect, test } from "vitest";
import { daysAgo, fixture, texts } from "./fixture.ts";

const BOTH = ["channel_messages", "threads"];
const BROADCAST = { subtype: "thread_broadcast" };
const textsIn = (run, stream) => run.records(stream).map(({ text }) => text);

test.concurrent("a reply in each of 60 channels arrives in the next sync, for one request each", async (context) => {
  const { slack, workspace, sync } = await fixture(context, BOTH);
  const threads = Array.from({ length: 60 }, (_, index) => {
    const channel = workspace.addChannel(`team-${index}`);
    const parent = channel.post("parent", daysAgo(3 + (index % 25)));
    channel.reply(parent, "early", daysAgo(2.5));
    channel.post("later", daysAgo(2));
    return { channel, parent };
  });
  await sync();
  // Beside the heads, that is one request.
  const config = { recheck_pages_per_sync: 1 };
  expect(texts(await sync(config))).toEqual([]);
  expect([slack.calls("conversations.history").length, slack.calls("conversations.replies").length]).toEqual([
    61, 0,
  ]);
  for (const { channel, parent } of threads) channel.reply(parent, "late");
  expect(textsIn(await sync(config), "threads").filter((text) => text === "late")).toHaveLength(60);
  expect([slack.calls("conversations.history").length, slack.calls("conversations.replies").length]).toEqual([
    61, 60,
  ]);
});

test.concurrent("looking for late replies never takes a head a further page", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  const channel = workspace.addChannel("general");
  for (let index = 0; index < 100; index++) channel.post("old", daysAgo(9) + index);
  slack.quirks.messagesPerPage = 15;
  slack.quirks.visibleFrom = daysAgo(90);
  await sync();
  channel.post("new");
  expect(texts(await sync({ recheck_pages_per_sync: 1 }))).toEqual(["new"]);
  // The head, and the one recheck.
  expect(slack.calls("conversations.history")).toHaveLength(2);
});

test.concurrent("the stub of a deleted parent does not replace its text", async (context) => {
  const { workspace, sync } = await fixture(context, BOTH);
  const channel = workspace.addChannel("general");
  const parent = channel.post("the original", daysAgo(5));
  channel.reply(parent, "first", daysAgo(4));
  await sync();
  channel.delete(parent);
  channel.reply(parent, "second");
  expect(texts(await sync())).toEqual(["second"]);
});

test.concurrent("a broadcast whose parent the plan withholds arrives once in both streams", async (context) => {
  const { slack, workspace, sync } = await fixture(context, BOTH);
  const channel = workspace.addChannel("general");
  channel.reply(channel.post("parent", daysAgo(100)), "broadcast", daysAgo(0.01), BROADCAST);
  slack.quirks.visibleFrom = daysAgo(90);
  const [first, second] = [await sync(), await sync()];
  expect([BOTH.map((stream) => textsIn(first, stream)), first.exitCode]).toEqual([
    [["broadcast"], ["broadcast"]],
    0,
  ]);
  expect(texts(second)).toEqual([]);
});

test.concurrent.for([0, 10])(
  "a broadcast to a long-synced thread arrives once, with %i rechecks",
  async (rechecks, context) => {
    const { workspace, sync } = await fixture(context, ["threads"]);
    const channel = workspace.addChannel("general");
    const parent = channel.post("parent", daysAgo(200));
    await sync();
    channel.reply(parent, "broadcast", Date.now(), BROADCAST);
    const run = await sync({ recheck_pages_per_sync: rechecks });
    expect(texts(run).filter((text) => text === "broadcast")).toHaveLength(1);
  },
);

test.concurrent("of a thread that began before start_date, only broadcasts can be found", async (context) => {
  const { workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  const parent = channel.post("parent", daysAgo(20));
  channel.reply(parent, "ordinary", daysAgo(5));
  channel.reply(parent, "broadcast", daysAgo(4), BROADCAST);
  expect(texts(await sync({ start_date: new Date(daysAgo(10)).toISOString() }))).toEqual(["broadcast"]);
  expect(texts(await sync())).toContain("ordinary");
});
