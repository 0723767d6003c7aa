import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fill, fixture, ids } from "./fixture.ts";

const INTERNAL_ERROR = [500, "RPC_CALL_FAIL"];

const errorsOf = (run) => run.errors.map(({ message }) => message);
const rich = (text: string, part: boolean) => ({
  _: "richMessage",
  part,
  blocks: [{ _: "pageBlockParagraph", text: { _: "textPlain", text } }],
});

async function briefFixture(context, streams?: string[]) {
  const telegram = await fixture(context, streams);
  telegram.env.GAPLESS_RETRY_SECONDS = "1.5";
  return {
    ...telegram,
    fail(ending: string, fault = INTERNAL_ERROR, only = undefined) {
      telegram.switches.fault = ({ method, chat }) =>
        method.endsWith(ending) && chat === (only ?? chat) ? fault : undefined;
    },
    mend() {
      telegram.switches.fault = undefined;
    },
  };
}

test("a channel whose log of changes is stuck still gives its messages, and its changes later", async (context) => {
  const { account, sync, fail, mend } = await briefFixture(context);
  const channel = fill(account.addChat("channel", "News"), 3);
  const chat = fill(account.addChat("private", "Partner"), 3);
  await sync();
  fill(channel, 5).delete(2);
  fill(chat, 247);
  fail("GetChannelDifference", [500, "PERSISTENT_TIMESTAMP_OUTDATED"]);
  const stuck = await sync();
  expect([ids(stuck).length, errorsOf(stuck)]).toEqual([252, [expect.stringContaining("News")]]);
  mend();
  const mended = await sync();
  expect([mended.records(), mended.exitCode]).toMatchObject([
    [{ id: 2, _ab_cdc_deleted_at: expect.any(String) }],
    0,
  ]);
});

test("an error that is on no list costs only its chat", async (context) => {
  const { account, sync, fail, mend } = await briefFixture(context);
  const broken = fill(account.addChat("channel", "Broken"), 499);
  fill(account.addChat("private", "Partner"), 250);
  fill(account.addChat("channel", "News"), 250);
  fail("GetHistory", [400, "CHAT_NOT_MODIFIED"], broken);
  const first = await sync();
  expect([ids(first).length, errorsOf(first)]).toEqual([
    500,
    [expect.stringMatching(/Broken.*CHAT_NOT_MODIFIED/)],
  ]);
  mend();
  const next = await sync();
  expect([ids(next).length, next.exitCode]).toEqual([499, 0]);
});

test("an edit whose whole text cannot be read holds up no other change, and a deletion settles it", async (context) => {
  const { account, sync, fail, mend } = await briefFixture(context);
  const channel = fill(account.addChat("channel", "News"), 4);
  const config = { recheck_pages_per_sync: 0 };
  await sync(config);
  for (const id of [1, 2]) {
    channel.edit(id, "");
    Object.assign(channel.find(id), {
      fields: { richMessage: rich("Cut", true) },
      wholeRichMessage: rich("Whole", false),
    });
  }
  channel.edit(3, "Plain");
  fail("GetRichMessage");
  const first = await sync(config);
  expect(
    first
      .records()
      .map(({ id, text }) => `${id} ${text}`)
      .sort(),
  ).toEqual(["1 Cut", "2 Cut", "3 Plain"]);
  expect(errorsOf(first)).toEqual([expect.stringMatching(/message 1 in News/)]);

  channel.delete(2, 4);
  const second = await sync(config);
  expect([ids(second), second.exitCode]).toEqual([[2, 4], 0]);
  expect(second.warnings).toEqual([expect.stringContaining("message 1 in News")]);
  expect(second.warnings.join()).not.toContain("message 2");

  mend();
  const mended = await sync(config);
  expect([mended.records(), mended.warnings]).toMatchObject([
    [{ id: 1, text: "Whole", is_incomplete: false }],
    [],
  ]);
});

test("a failing look-up of a supergroup's past, or of the time, holds up no message", async (context) => {
  const { account, sync, switches, mend } = await briefFixture(context);
  const group = fill(account.addChat("group", "Club", { isListed: false }), 3);
  fill(group.upgrade(daysAgo(30)), 2);
  switches.fault = ({ method }) => (/GetFullChannel|GetConfig/.test(method) ? INTERNAL_ERROR : undefined);
  const first = await sync();
  expect([ids(first), first.exitCode]).toEqual([[3, 2, 1], 0]);
  expect(first.warnings).toEqual([expect.stringContaining("its time"), expect.stringContaining("Club")]);
  mend();
  expect((await sync()).records().map(({ chat_id }) => chat_id)).toEqual(Array(4).fill(group.markedId));
});

test("a username that cannot be looked up costs only its chat", async (context) => {
  const { account, sync, fail, mend } = await briefFixture(context, ["messages", "chats"]);
  fill(account.addChat("channel", "Daily", { username: "daily_news", isListed: false }), 3);
  const config = { chats: ["@daily_news", fill(account.addChat("private", "Partner"), 2).markedId] };
  fail("ResolveUsername");
  const first = await sync(config);
  expect([ids(first), first.records("chats").length, first.statuses("chats").at(-1)]).toEqual([
    [2, 1],
    1,
    "INCOMPLETE",
  ]);
  expect(errorsOf(first).join()).toMatch(/messages: .*@daily_news/);
  mend();
  expect(ids(await sync(config))).toEqual([3, 2, 1]);
});

test("pages that are too heavy are read in smaller ones, through withheld messages and pinned chats", async (context) => {
  const streams = ["messages", "chats", "participants", "topics"];
  const { account, sync, switches } = await fixture(context, streams);
  const members = Array.from({ length: 80 }, (_, index) => account.addUser(`${index}`));
  const forum = account.addChat("supergroup", "Forum", { members });
  for (let number = 0; number < 60; number++) forum.addTopic(`${number}`, daysAgo(30));
  const channel = fill(account.addChat("channel", "News"), 200);
  for (const message of channel.messages) message.isWithheld = message.id > 90 && message.id <= 160;
  for (let index = 0; index < 60; index++)
    fill(account.addChat("private", `${index}`, { isPinned: index < 5 }), 1);
  switches.fault = ({ request, chat }) =>
    request.limit > 25 && chat?.kind !== "private" ? INTERNAL_ERROR : undefined;
  const run = await sync();
  expect([run.errors, run.exitCode]).toEqual([[], 0]);
  expect(streams.map((stream) => run.records(stream).length)).toEqual([60 + 130 + 60, 62, 80, 61]);

  for (let id = 1; id <= 40; id++) channel.edit(id, "edited");
  expect(ids(await sync({ recheck_pages_per_sync: 0 }))).toHaveLength(40);
});

test("a small page that pinned chats fill is asked for larger", async (context) => {
  const { account, sync, switches, calls } = await fixture(context, ["chats"]);
  for (let index = 0; index < 40; index++)
    fill(account.addChat("private", `${index}`, { isPinned: index < 30 }), 1);
  switches.fault = ({ method }) =>
    method.endsWith("GetDialogs") && calls("GetDialogs").length <= 3 ? INTERNAL_ERROR : undefined;
  expect((await sync()).records()).toHaveLength(40);
  expect(calls("GetDialogs").map(({ request }) => request.limit)).toContain(25);
});
