import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, messageIds, texts } from "./fixture.ts";
import { userOf } from "./stand-in/guild.ts";

test("ids of any length come in order, and deleting those at a range's edges repeats and loses nothing", async (context) => {
  const { guild, sync } = await fixture(context);
  const channel = guild.addChannel("general");
  const ids = [
    "9007199254740992",
    "9007199254740993",
    "99999999999999999",
    "100000000000000000",
    "1000000000000000001",
  ];
  const messages = ids.map((id) => channel.post(id, 0, { id }));
  const first = await sync({ max_records_per_sync: 2 });
  expect(texts(first)).toEqual([ids[4], ids[3]]);
  expect(first.records()[0]).toMatchObject({ guild_id: guild.id, channel_id: channel.id });
  for (const edge of messages.slice(3)) channel.delete(edge);
  channel.post("new");
  expect(texts(await sync())).toEqual(["new", ids[2], ids[1], ids[0]]);
});

test("a full sync costs a request a page and one for the end, and an idle one only its recheck budget", async (context) => {
  const { guild, sync, asked } = await fixture(context);
  const [busy, tidied] = [guild.addChannel("busy"), guild.addChannel("tidied")];
  guild.addChannel("empty");
  busy.fill(450, daysAgo(30));
  tidied.fill(2, daysAgo(30));
  tidied.delete(tidied.post("deleted", daysAgo(20)));
  expect(idsOf(await sync())).toEqual(messageIds(guild));
  expect(asked("/messages")).toHaveLength(6 + 2 + 1);
  await sync({ recheck_pages_per_sync: 0 });
  expect(asked("/messages")).toEqual([]);
  expect((await sync({ recheck_pages_per_sync: 2 })).records()).toEqual([]);
  expect(asked("/messages")).toHaveLength(2);
});

test("a short page is not the end", async (context) => {
  const { guild, account, sync } = await fixture(context);
  guild.addChannel("general").fill(30, daysAgo(30));
  account.longestPage = 7;
  expect(idsOf(await sync())).toEqual(messageIds(guild));
});

test("recent edits come by look-back, and old ones by rechecking, each once", async (context) => {
  const { guild, sync } = await fixture(context);
  const channel = guild.addChannel("general");
  const old = channel.post("old", daysAgo(30));
  const recent = channel.post("recent", daysAgo(0.5));
  await sync();
  channel.edit(old, "old, edited");
  channel.edit(recent, "recent, edited");
  expect(texts(await sync({ recheck_pages_per_sync: 0 }))).toEqual(["recent, edited"]);
  expect(texts(await sync())).toEqual(["old, edited"]);
});

test("the audit log is incremental, and members are paged by a thousand", async (context) => {
  const { guild, sync, asked } = await fixture(context, ["audit_log", "members"]);
  for (let index = 0; index < 150; index++) guild.audit(`${index}`, daysAgo(10) + index);
  for (let index = 0; index < 1200; index++) guild.users.push(userOf(`user-${index}`));
  const first = await sync();
  expect([first.records("audit_log").length, first.records("members").length]).toEqual([150, 1202]);
  guild.audit("new");
  expect((await sync()).records("audit_log")).toMatchObject([{ reason: "new", guild_id: guild.id }]);
  expect(asked("/audit-logs")).toHaveLength(1);
});

test("a spent bucket is waited for without a refusal, and a delay in a 429's body alone is obeyed", async (context) => {
  const { guild, limits, server, sync } = await fixture(context);
  guild.addChannel("general").fill(450, daysAgo(30));
  limits.bucket = { requests: 2, perMs: 300 };
  const times: number[] = [];
  server.fault = ({ path }) => {
    if (!path.endsWith("/users/@me") || times.push(Date.now()) > 1) return undefined;
    return { status: 429, json: { message: "You are being rate limited.", retry_after: 0.6, global: true } };
  };
  expect(idsOf(await sync({ max_requests_per_second: null }))).toEqual(messageIds(guild));
  expect(limits.refusals).toBe(0);
  expect((times[1] ?? 0) - (times[0] ?? 0)).toBeGreaterThanOrEqual(590);
});

test("a long wait checkpoints and says so", async (context) => {
  const { guild, server, sync } = await fixture(context);
  guild.addChannel("general").fill(150, daysAgo(30));
  const json = { message: "You are being rate limited.", retry_after: 7200, global: false };
  server.failNext([{ status: 429, json }], ({ query }) => query.has("before"));
  const run = await sync();
  const waitAt = run.messages.findIndex(({ trace }) => trace?.stream_status?.reasons);
  expect(run.messages[waitAt - 1]?.state?.sourceStats).toEqual({ recordCount: 100 });
  expect(run.errors).toMatchObject([{ failure_type: "transient_error" }]);
  expect(idsOf(run, await sync())).toEqual(messageIds(guild));
});
