import { globSync } from "node:fs";
import { daysAgo } from "@gapless/testkit";
import { expect, test, vi } from "vitest";
import { startDiscord } from "../../../connectors/source-discord/test/stand-in/index.ts";
import { startGmail } from "../../../connectors/source-gmail/test/stand-in/index.ts";
import { startCalendar } from "../../../connectors/source-google-calendar/test/stand-in/index.ts";
import { startNotion } from "../../../connectors/source-notion/test/stand-in/index.ts";
import { startSlack } from "../../../connectors/source-slack/test/stand-in/index.ts";
import { startTelegram } from "../../../connectors/source-telegram/test/stand-in/index.ts";
import { distinct, IDLE, keeping, text } from "./keeping.ts";

// Each test runs up to a dozen commands, beside all the others.
vi.setConfig({ testTimeout: 300_000 });

const iso = (days: number) => new Date(daysAgo(days)).toISOString();

test.concurrent("Slack: an old thread's reply arrives, and nothing older is asked for", async (context) => {
  const slack = await startSlack();
  const { keep, sync, compact, stored } = keeping(context, "slack", slack, {
    streams: ["channel_messages", "threads", "files"],
  });
  const channel = slack.workspace.addChannel("general");
  const [dormant, lively, gone] = ["dormant", "lively", "gone"].map((name) =>
    channel.post(name, daysAgo(100)),
  );
  for (const parent of [dormant, lively, gone]) channel.reply(parent, "old reply", daysAgo(99));
  const recent = channel.reply(lively, "recent reply", daysAgo(5));
  slack.workspace.share(slack.workspace.addFile("old.txt", daysAgo(90)), channel, daysAgo(90));
  channel.post("young", daysAgo(3));
  await sync();

  // The archive's rows are all that knows of these threads, and this erases most of them.
  keep("30d");
  expect(await compact()).toEqual({ channel_messages: 4, threads: 7, files: 1 });
  channel.replies.delete(gone.ts);
  channel.delete(gone);
  channel.reply(dormant, "today");
  channel.edit(recent, "edited reply");
  const expectOnlyYoungAskedFor = () => {
    const asked = ["conversations.history", "conversations.replies", "files.list"].flatMap(slack.calls);
    expect(
      asked.filter(({ oldest, ts_from }) => !(Number(oldest ?? ts_from) * 1000 > daysAgo(30.01))),
    ).toEqual([]);
  };
  expect(await sync()).toEqual({ ...IDLE, records: 2 });
  expectOnlyYoungAskedFor();
  expect(await stored("threads", text)).toEqual(["edited reply", "recent reply", "today", "young"]);
  await sync();
  expect(await sync()).toEqual(IDLE);
  expect(
    slack
      .calls("conversations.replies")
      .map(({ ts }) => ts)
      .sort(),
  ).toEqual([dormant.ts, lively.ts]);

  await sync("--reread");
  expectOnlyYoungAskedFor();
  expect(await stored("threads", text)).toEqual([
    "edited reply",
    "edited reply",
    "recent reply",
    "today",
    "today",
    "young",
    "young",
  ]);

  keep();
  await sync();
  expect(await stored("channel_messages", text)).toEqual(["", "dormant", "lively", "young", "young"]);
  expect((await stored("threads", text)).filter((each) => each === "old reply")).toHaveLength(2);
  expect(await stored("files", ({ name }) => name)).toEqual(["old.txt"]);
});

test.concurrent("Slack: threads that age out are asked about within the budget, and a broadcast names one", async (context) => {
  const slack = await startSlack();
  const { keep, sync, stored } = keeping(context, "slack", slack, {
    streams: ["threads"],
    config: { recheck_pages_per_sync: 2, track_changes: true },
  });
  const channel = slack.workspace.addChannel("general");
  const unseen = channel.post("unseen", daysAgo(400));
  const parents = [0, 1, 2, 3].map((index) => channel.post("parent", daysAgo(60) + index));
  for (const parent of parents) channel.reply(parent, "early", daysAgo(10));
  keep("1y");
  expect((await sync()).records).toBe(8);

  keep("30d");
  for (const parent of parents) channel.reply(parent, "late", daysAgo(0));
  for (const _ of [1, 2]) {
    expect((await sync()).records).toBeGreaterThanOrEqual(2);
    expect(slack.calls("conversations.replies").length).toBeLessThanOrEqual(4);
  }
  channel.reply(unseen, "quiet", daysAgo(2));
  channel.reply(unseen, "loud", Date.now(), { subtype: "thread_broadcast" });
  await sync();
  await sync();
  const all = await stored("threads", text);
  expect(distinct(all)).toEqual(["early", "late", "loud", "parent", "quiet"]);
  expect(all).toHaveLength(14);
  channel.delete(channel.replies.get(parents[0].ts).at(-1));
  expect((await sync()).records).toBe(1);
  expect(await stored("threads", text)).toEqual([...all, "deleted"].sort());
});

test.concurrent("Gmail: a reply arrives without its old thread, and rows without a date go with their mail", async (context) => {
  const gmail = await startGmail();
  const { mailbox } = gmail;
  const streams = ["messages", "messages_details", "messages_raw", "attachments", "threads_details"];
  const { keep, sync, compact, stored, requests, folder } = keeping(context, "gmail", gmail, {
    streams,
    files: true,
  });
  const files = [{ filename: "a.txt", mimeType: "text/plain", bytes: Buffer.from("attached") }];
  const [first, lone] = [0, 1].map(() => mailbox.add({ at: daysAgo(100), text: "old", files }));
  const young = mailbox.add({ at: daysAgo(5), text: "young", threadId: first.threadId });
  await sync();
  const storedFiles = () => globSync("out/**/*.{eml,txt}", { cwd: folder }).length;
  expect(storedFiles()).toBe(5);

  keep("30d");
  const twice = Object.fromEntries([...streams, "file_contents"].map((name) => [name, 2]));
  expect(await compact()).toEqual({ ...twice, threads_details: 1 });
  expect(storedFiles()).toBe(1);
  const mailsOfThreads = () =>
    stored("threads_details", ({ messages }) => messages.map(({ id }) => id).join());
  expect(await mailsOfThreads()).toEqual([young.id]);

  const reply = mailbox.add({ text: "today", threadId: lone.threadId });
  await sync();
  expect(await sync()).toEqual(IDLE);
  expect(await mailsOfThreads()).toEqual([young.id, reply.id].sort());
  await sync("--reread");
  const searches = requests
    .filter(({ path }) => path.endsWith("/messages"))
    .map(({ query }) => query.get("q"));
  expect(searches.length).toBeGreaterThan(0);
  // These two show the newest ids, to find mail that search does not know yet.
  expect(searches.filter((q) => !(Number(/after:(\d+)/.exec(q)?.[1]) * 1000 > daysAgo(30.01)))).toEqual([
    null,
    "after:1",
  ]);
  expect(distinct(await stored("messages", ({ id }) => id))).toEqual([young.id, reply.id].sort());

  keep("1y");
  const before = (await stored("messages_details", text)).length;
  await sync();
  expect((await stored("messages_details", text)).length - before).toBe(2);
  expect(await mailsOfThreads()).toContain(`${first.id},${young.id}`);
  expect(storedFiles()).toBeGreaterThanOrEqual(6);
});

test.concurrent("Discord: a message in an old archived thread arrives, and a longer keep reads only what is missing", async (context) => {
  const discord = await startDiscord();
  const { keep, sync, compact, stored, requests } = keeping(context, "discord", discord, {
    streams: ["messages"],
  });
  const channel = discord.guild.addChannel("general");
  const content = ({ content }) => content;
  channel.fill(250, daysAgo(120));
  const [woken, asleep] = ["woken", "asleep"].map((name) => {
    const thread = channel.addThread(name, daysAgo(100));
    thread.post(`old in ${name}`, daysAgo(99));
    return thread.archive(daysAgo(98));
  });
  channel.edit(channel.post("draft", daysAgo(90)), "edited lately", daysAgo(4));
  channel.post("young", daysAgo(3));
  await sync();
  const whole = await stored("messages", content);

  keep("30d");
  expect(await sync()).toEqual(IDLE);
  await compact();
  expect(await stored("messages", content)).toEqual(["edited lately", "young"]);
  woken.unarchive();
  woken.post("today");
  expect(await sync()).toEqual({ ...IDLE, records: 1 });
  expect(await sync()).toEqual(IDLE);
  const pages = requests.filter(({ path }) => path.endsWith("/messages"));
  expect(pages.filter(({ path }) => path.includes(asleep.id))).toEqual([]);
  expect(pages.length).toBeLessThanOrEqual(4);

  keep();
  await sync();
  expect(await stored("messages", content)).toEqual([...whole, "edited lately", "today"].sort());
});

test.concurrent("Telegram: an edit of an old message arrives by the feed, and rechecking stops at the limit", async (context) => {
  const telegram = await startTelegram();
  const { keep, sync, compact, stored, requests } = keeping(context, "telegram", telegram, {
    streams: ["messages"],
  });
  const { account } = telegram;
  const [forum, friend] = [account.addChat("supergroup", "Forum"), account.addChat("private", "Friend")];
  const topic = forum.addTopic("Deals", daysAgo(101));
  const old = forum.post("old", daysAgo(100));
  for (let index = 0; index < 350; index++) friend.post("old", daysAgo(100));
  for (const chat of [forum, friend]) chat.post("young", daysAgo(3));
  await sync();

  keep("30d");
  expect(await compact()).toEqual({ messages: 352 });
  for (const _ of [1, 2]) {
    expect(await sync()).toEqual(IDLE);
    expect(requests.filter(({ method }) => method.endsWith("GetHistory")).length).toBeLessThanOrEqual(2);
  }
  await sync("--reread");
  forum.edit(old.id, "edited today");
  const replyTo = { _: "messageReplyHeader", forumTopic: true, replyToMsgId: topic };
  forum.post("in an old topic", Date.now(), { fields: { replyTo } });
  expect(await sync()).toEqual({ ...IDLE, records: 2 });
  await compact();
  expect(await stored("messages", text)).toEqual(["edited today", "in an old topic", "young", "young"]);

  keep();
  await sync();
  expect((await stored("messages", text)).filter((each) => each === "old")).toHaveLength(350);
});

test.concurrent("Calendar: a series that still recurs stays with its exceptions, and erased events come back", async (context) => {
  const google = await startCalendar();
  const { keep, sync, compact, stored, requests } = keeping(context, "google-calendar", google, {
    streams: ["events", "event_occurrences"],
    config: { occurrence_horizon_days: 7 },
  });
  const calendar = google.primary;
  const at = Math.floor(daysAgo(140) / 1000) * 1000;
  const events = [
    calendar.add({ at, summary: "old" }),
    calendar.add({ at: daysAgo(-3), summary: "planned long ago" }),
    calendar.add({ id: "ended", at, summary: "ended", recurrence: ["RRULE:FREQ=WEEKLY;COUNT=3"] }),
    calendar.add({ id: "weekly", at, summary: "weekly", recurrence: ["RRULE:FREQ=WEEKLY"] }),
    ...["ended", "weekly"].map((id) =>
      calendar.addException(id, new Date(at + 7 * 86_400_000).toISOString(), { summary: `${id}, moved` }),
    ),
  ];
  for (const event of events) Object.assign(event, { created: iso(150), updated: iso(150) });
  await sync();
  const summaries = (stream: string) => stored(stream, ({ summary }) => summary);
  const whole = [await summaries("events"), await summaries("event_occurrences")];

  keep("30d");
  await compact();
  expect(await summaries("events")).toEqual(["planned long ago", "weekly", "weekly, moved"]);
  const ends = await stored("event_occurrences", ({ end }) => end.dateTime);
  expect(ends.length).toBeGreaterThan(4);
  expect(ends.filter((end) => end < iso(30))).toEqual([]);

  // No sync has run under the limit, so only the erasure can have told the tokens.
  keep();
  await sync();
  expect([distinct(await summaries("events")), distinct(await summaries("event_occurrences"))]).toEqual(
    whole.map(distinct),
  );

  keep("30d");
  await compact();
  expect(await sync()).toEqual(IDLE);
  expect(requests.filter(({ path, query }) => path.endsWith("/events") && !query.has("syncToken"))).toEqual(
    [],
  );
  calendar.edit("weekly", { summary: "renamed" });
  await sync();
  expect(await summaries("events")).toContain("renamed");
  const later = await stored("event_occurrences", ({ end }) => end.dateTime);
  expect(later.filter((end) => end < iso(30) || end === "deleted")).toEqual([]);
});

test.concurrent("Calendar: an event that ages out of a calendar without tokens gives no warning", async (context) => {
  const google = await startCalendar();
  const { keep, sync } = keeping(context, "google-calendar", google, { streams: ["events"] });
  const holidays = google.addCalendar("en.uk#holiday@group.v.calendar.google.com");
  holidays.refusesSyncTokens = true;
  for (const days of [60, 5]) holidays.add({ at: daysAgo(days) });
  keep("1y");
  expect((await sync()).records).toBe(2);
  keep("30d");
  expect(await sync()).toEqual(IDLE);
});

test.concurrent("Notion: current pages stay, and an old one still gets its edits and comments", async (context) => {
  const notion = await startNotion();
  const { workspace } = notion;
  const { keep, sync, compact, stored } = keeping(context, "notion", notion, {
    streams: ["pages", "blocks", "comments"],
  });
  const [quiet, rewritten, trashed, revived] = ["quiet", "first", "trashed", "revived"].map((title) => {
    const page = workspace.addPage(title, daysAgo(100));
    workspace.addBlock(page, `in ${title}`, daysAgo(100));
    workspace.addComment(page, "old", daysAgo(100));
    return page;
  });
  await sync();
  workspace.children.delete(rewritten.id);
  workspace.addBlock(rewritten, "in second", daysAgo(80));
  workspace.edit(rewritten, "second", daysAgo(80));
  workspace.trash(trashed);
  await sync();

  keep("30d");
  await compact();
  const titles = () => stored("pages", ({ properties }) => properties[0].value.title[0].plain_text);
  const comments = () => stored("comments", ({ rich_text }) => rich_text[0].plain_text);
  expect(await titles()).toEqual(["deleted", "quiet", "revived", "second"]);
  expect(await stored("blocks", ({ plain_text }) => plain_text)).toEqual([
    "in quiet",
    "in revived",
    "in second",
    "in trashed",
  ]);
  expect(await comments()).toEqual([]);
  expect(await sync()).toEqual(IDLE);

  workspace.addComment(quiet, "today");
  workspace.edit(revived, "edited today");
  await sync();
  expect([await comments(), await titles()]).toEqual([["today"], expect.arrayContaining(["edited today"])]);
  // Trashing leaves its edit time as it was.
  workspace.trash(rewritten);
  await sync();
  await compact();
  expect(distinct(await titles())).toEqual(["deleted", "edited today", "quiet"]);
  expect((await titles()).filter((each) => each === "deleted")).toHaveLength(2);

  keep();
  await sync();
  expect((await comments()).filter((each) => each === "old")).toHaveLength(2);
});
