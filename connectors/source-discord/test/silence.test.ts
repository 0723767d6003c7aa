import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, texts } from "./fixture.ts";

const isHistory = ({ path }) => path.endsWith("/messages");

test.concurrent("a channel that is listed as empty is asked for, and only once if it is", async (context) => {
  const { guild, account, sync, asked } = await fixture(context);
  const [wrong, empty] = [guild.addChannel("wrong"), guild.addChannel("empty")];
  wrong.post("first", daysAgo(9));
  account.seemEmpty.add(wrong.id);
  expect([texts(await sync()), asked(`${empty.id}/messages`).length]).toEqual([["first"], 1]);
  wrong.post("second", daysAgo(8));
  expect([texts(await sync()), asked(`${empty.id}/messages`).length]).toEqual([["second"], 0]);
});

test.concurrent.for([400, 401, 403])(
  "a passing %i with a page of HTML is retried",
  async (status, context) => {
    const { guild, server, sync } = await fixture(context);
    guild.addChannel("general").post("hello", daysAgo(9));
    server.failNext([status], isHistory);
    const run = await sync();
    expect([texts(run), run.warnings, run.exitCode]).toEqual([["hello"], [], 0]);
  },
);

test.concurrent.for(["/messages", "/channels", "/users/@me"])(
  "a wait of 30 minutes for %s that ends a sync is named",
  async (end, context) => {
    const { guild, server, sync } = await fixture(context);
    guild.addChannel("general").post("hello", daysAgo(9));
    const json = { message: "You are being rate limited.", retry_after: 1800, global: false };
    server.failNext([{ status: 429, headers: { "retry-after": "1800" }, json }], ({ path }) =>
      path.endsWith(end),
    );
    const run = await sync({ max_minutes_per_sync: 1 });
    expect([texts(run), run.warnings, run.exitCode]).toEqual([
      [],
      [expect.stringMatching(/rate limit.* 30 minutes/)],
      0,
    ]);
    expect(texts(await sync())).toEqual(["hello"]);
  },
);

test.concurrent("a reaction, a pin or a vote gives no new record", async (context) => {
  const { guild, sync } = await fixture(context);
  const message = guild.addChannel("general").post("hello", daysAgo(0.1));
  await sync();
  const poll = { results: { answer_counts: [{ id: 1, count: 3 }], is_finalized: false } };
  Object.assign(message, { pinned: true, poll, reactions: [{ emoji: { id: null, name: "👍" }, count: 1 }] });
  expect(texts(await sync())).toEqual([]);
});

test.concurrent("the events and the audit log keep to channel_ids, and follow it when it widens", async (context) => {
  const { guild, sync } = await fixture(context, ["scheduled_events", "audit_log"]);
  const [general, board] = [guild.addChannel("general", "voice"), guild.addChannel("board", "voice")];
  for (const { id, name } of [general, board]) {
    guild.events.push({ id, name, channel_id: id });
    guild.auditLog.push({ id, reason: name, target_id: id });
  }
  const names = (run) => run.records().map(({ name, reason }) => name ?? reason);
  expect(names(await sync({ channel_ids: [general.id] }))).toEqual(["general", "general"]);
  expect((await sync()).records("audit_log").map(({ reason }) => reason)).toContain("board");
});

test.concurrent("an archived thread with an odd field is read by its id", async (context) => {
  const { guild, account, sync } = await fixture(context);
  guild.addChannel("help", "forum").addThread("question", daysAgo(9)).archive(daysAgo(8));
  account.reshape = (path, page) =>
    path.includes("archived")
      ? { ...page, threads: page.threads.map((thread) => ({ ...thread, name: 7 })) }
      : page;
  expect(texts(await sync())).toEqual(["question"]);
});
