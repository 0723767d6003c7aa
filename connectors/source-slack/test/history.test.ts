import { expect, test } from "vitest";
import { daysAgo, fixture, texts } from "./fixture.ts";
import { populate } from "./stand-in/index.ts";

test.concurrent("an old message's first reply arrives, once", async (context) => {
  const { workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  const parent = channel.post("question", daysAgo(300));
  await sync();
  channel.reply(parent, "late answer");
  expect(texts(await sync())).toEqual(["question", "late answer"]);
  expect(texts(await sync())).toEqual([]);
});

test.concurrent("edits of old messages and of replies arrive, once", async (context) => {
  const { workspace, sync } = await fixture(context, ["channel_messages", "threads"]);
  const channel = workspace.addChannel("general");
  const message = channel.post("typo", daysAgo(200));
  const reply = channel.reply(channel.post("parent", daysAgo(100)), "reply", daysAgo(99));
  await sync();
  channel.edit(message, "fixed");
  channel.edit(reply, "better reply");
  const run = await sync();
  expect(run.records("channel_messages").map(({ text }) => text)).toEqual(["fixed"]);
  expect(run.records("threads").map(({ text }) => text)).toEqual(["fixed", "better reply"]);
  expect(texts(await sync())).toEqual([]);
});

test.concurrent("a local clock that is an hour fast hides no message and no edit", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  slack.clockAheadMs = -3_600_000;
  const channel = workspace.addChannel("general");
  const message = channel.post("first", daysAgo(0.5));
  await sync();
  channel.edit(message, "edited", Date.now() + slack.clockAheadMs);
  channel.post("second", Date.now() + slack.clockAheadMs);
  expect(texts(await sync())).toEqual(["second", "edited"]);
});

test.concurrent("a run ends although every channel keeps getting messages, and sends only exact bounds", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  const channels = populate(workspace, { messages: 200, channels: 10 });
  slack.quirks.messagesPerPage = 15;
  slack.server.fault = () => void channels.map((channel) => channel.post("more"));
  const runs = [await sync({ start_date: "2020-01-01T00:00:00.1234567Z" })];
  slack.server.fault = undefined;
  const bounds = slack.calls("conversations.history").flatMap(({ oldest, latest }) => [oldest, latest]);
  expect(bounds.filter((bound) => !/^\d{10}\.\d{6}$/.test(bound ?? ""))).toEqual([]);
  expect(slack.calls("conversations.history").filter(({ latest }) => latest?.startsWith("9"))).toHaveLength(
    10,
  );
  runs.push(await sync({ start_date: "2020-01-01" }));
  expect(runs.flatMap(texts)).toHaveLength(channels.flatMap((channel) => channel.messages).length);
});

test.concurrent("reply counts match the replies delivered, with long threads and broadcasts", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  const long = channel.post("long", daysAgo(9));
  for (let index = 0; index < 40; index++)
    channel.reply(long, "reply", daysAgo(8) + index, index % 10 ? {} : { subtype: "thread_broadcast" });
  channel.delete(channel.reply(channel.post("emptied", daysAgo(7)), "gone", daysAgo(6)));
  slack.quirks.messagesPerPage = 15;
  const records = (await sync()).records();
  expect(records.reduce((sum, record) => sum + Number(record.reply_count ?? 0), 0)).toBe(40);
  expect(records.filter((record) => record.thread_ts !== record.ts)).toHaveLength(40);
  expect(slack.calls("conversations.replies").map(({ ts }) => ts)).toEqual(Array(3).fill(long.ts));
});

test.concurrent("a full sync makes the fewest requests, and an idle one a request per channel plus its rechecks", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["channel_messages", "threads"]);
  const channels = populate(workspace, { messages: 12_000, threaded: 0.01 });
  const pages = channels.reduce((sum, channel) => sum + Math.ceil(channel.messages.length / 999), 0);
  const threads = channels.reduce((sum, channel) => sum + channel.replies.size, 0);
  const run = await sync();
  expect(run.records("threads")).toHaveLength(channels.flatMap((channel) => channel.everything()).length);
  // The other two are auth.test and conversations.list.
  expect(slack.server.requests).toHaveLength(pages + threads + 2);
  await sync({ recheck_pages_per_sync: 0 });
  expect(slack.server.requests).toHaveLength(channels.length + 2);
  await sync();
  expect(slack.server.requests.length).toBeLessThanOrEqual(channels.length + 2 + 2 * 10);
});

test.concurrent("2,000 channels of one message keep all states under 2 MB", async (context) => {
  const { workspace, sync } = await fixture(context);
  for (let index = 0; index < 2000; index++)
    workspace.addChannel(`project-${index}`).post("hello", daysAgo(5));
  const run = await sync();
  expect(run.records()).toHaveLength(2000);
  expect(JSON.stringify(run.states).length).toBeLessThan(2e6);
});

test.concurrent("a free plan's withheld history stays open, and arrives after an upgrade", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  const channel = workspace.addChannel("general");
  channel.post("withheld", daysAgo(200));
  const visible = channel.post("visible", daysAgo(20));
  slack.quirks.visibleFrom = daysAgo(90);
  const first = await sync();
  expect([texts(first), first.warnings]).toEqual([["visible"], [expect.stringContaining("is_limited")]]);
  channel.post("older than its edge", daysAgo(10));
  channel.post("new", daysAgo(5));
  channel.delete(visible);
  expect(texts(await sync())).toEqual(["new", "older than its edge"]);
  slack.quirks.visibleFrom = undefined;
  expect(texts(await sync())).toEqual(["withheld"]);
});

test.concurrent("widening threads to every message fetches what it newly includes", async (context) => {
  const { workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  channel.post("alone", daysAgo(9));
  channel.reply(channel.post("parent", daysAgo(8)), "reply", daysAgo(7));
  expect(texts(await sync({ threads_ignore_no_replies: true }))).toEqual(["parent", "reply"]);
  expect(texts(await sync())).toContain("alone");
  expect(texts(await sync({ threads_ignore_no_replies: true }))).toEqual([]);
});

test.concurrent("files arrive once each, through ties, stubs and a deletion while paging", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["files"]);
  const start = daysAgo(9);
  const files = Array.from({ length: 30 }, (_, index) =>
    workspace.addFile("f", start + Math.max(index, 11) * 1000),
  );
  Object.assign(files[20] ?? {}, { mode: "tombstone" });
  slack.quirks.itemsPerPage = 5;
  slack.server.fault = () => void (slack.calls("files.list").length === 2 && workspace.files.pop());
  const run = await sync();
  expect(
    run
      .records()
      .map(({ id }) => id)
      .sort(),
  ).toEqual(files.map(({ id }) => id));
  slack.server.fault = undefined;
  expect((await sync()).records()).toEqual([]);
});
