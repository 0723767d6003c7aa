// What Telegram does not show is said, once for each cause, and read when it does.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fill, fixture, ids } from "./fixture.ts";

const downFrom = (top: number, bottom: number) =>
  Array.from({ length: top - bottom + 1 }, (_, index) => top - index);

test("history from before joining is read once it is visible, also after joining again", async (context) => {
  const { account, sync, calls } = await fixture(context);
  const club = fill(account.addChat("supergroup", "Club", { hiddenUpTo: 150 }), 300);
  const hidden = await sync();
  expect([ids(hidden), hidden.exitCode]).toEqual([downFrom(300, 151), 0]);
  expect(hidden.warnings).toEqual([expect.stringContaining("hidden in Club")]);
  expect([ids(await sync()), calls("GetHistory").length]).toEqual([[], 1]);
  club.hiddenUpTo = 0;
  const visible = await sync();
  expect([ids(visible), visible.warnings]).toEqual([downFrom(150, 1), []]);

  Object.assign(fill(club, 20), { hiddenUpTo: 310, joinedAt: 1_700_000_000 });
  expect(ids(await sync())).toEqual(downFrom(320, 311));
  club.hiddenUpTo = 0;
  expect(ids(await sync())).toEqual(downFrom(310, 301));
});

test("a history is not closed while Telegram has not said whether it hides more", async (context) => {
  const { account, sync, switches } = await fixture(context);
  const club = fill(account.addChat("supergroup", "Club", { hiddenUpTo: 2 }), 4);
  switches.fault = ({ method }) => (method.endsWith("GetFullChannel") ? [420, "FLOOD_WAIT_900"] : undefined);
  expect(ids(await sync())).toEqual([4, 3]);
  switches.fault = undefined;
  club.hiddenUpTo = 0;
  expect(ids(await sync())).toEqual([2, 1]);
});

test("a chat whose messages are all withheld is read once they are shown", async (context) => {
  const { account, sync } = await fixture(context);
  const { messages } = fill(account.addChat("channel", "News"), 3);
  for (const message of messages) message.isWithheld = true;
  const withheld = await sync();
  expect([ids(withheld), withheld.warnings]).toEqual([[], [expect.stringContaining("News")]]);
  for (const message of messages) message.isWithheld = false;
  expect(ids(await sync())).toEqual([3, 2, 1]);
});

test("a failing page of the list of chats costs only the chats from it on", async (context) => {
  const { account, sync, switches, env } = await fixture(context);
  env.GAPLESS_RETRY_SECONDS = "1";
  for (let index = 0; index < 130; index++) fill(account.addChat("private", `${index}`), 1);
  switches.fault = ({ request }) => (request.excludePinned ? [500, "RPC_CALL_FAIL"] : undefined);
  const cut = await sync();
  expect([ids(cut).length, cut.errors[0].message]).toEqual([
    100,
    expect.stringContaining("the rest of the list of chats"),
  ]);
  switches.fault = undefined;
  expect(ids(await sync())).toHaveLength(30);
});

test("a long wait for a log of changes holds up no new message", async (context) => {
  const { account, sync, switches } = await fixture(context);
  const channel = fill(account.addChat("channel", "News"), 3);
  await sync();
  fill(channel, 2).delete(1);
  switches.fault = ({ method }) => (method.endsWith("Difference") ? [420, "FLOOD_WAIT_1800"] : undefined);
  expect(ids(await sync())).toEqual([5, 4]);
  switches.fault = undefined;
  expect((await sync()).records()).toMatchObject([{ id: 1, _ab_cdc_deleted_at: expect.any(String) }]);
});

test("a community, a chat without details and a chat that leaves the list are named", async (context) => {
  const { account, sync } = await fixture(context);
  account.communities.push("Neighbours");
  fill(account.addChat("group", "Bare", { isUndescribed: true }), 2);
  const bare = fill(account.addChat("channel", "Bare too", { isUndescribed: true }), 1);
  const left = fill(account.addChat("channel", "Left"), 1);
  const first = await sync();
  expect(ids(first)).toHaveLength(3);
  expect(first.warnings).toEqual([
    expect.stringContaining(bare.markedId),
    expect.stringContaining("community Neighbours"),
  ]);
  account.communities.pop();
  bare.isUndescribed = left.isListed = false;
  const second = await sync();
  expect([ids(second), second.warnings]).toEqual([[1], [expect.stringMatching(/No longer read.*Left/)]]);
  expect((await sync()).warnings).toEqual([]);
});

test("many chats with one cause make one warning with their count", async (context) => {
  const { account, sync } = await fixture(context, ["messages", "participants"]);
  const members = [account.me, account.addUser("Other")];
  const groups = Array.from({ length: 40 }, (_, index) =>
    fill(account.addChat("supergroup", `Group ${index}`, { members, memberCap: 1 }), 1),
  );
  expect((await sync()).warnings).toEqual([expect.stringMatching(/^40 things.*participants/)]);
  for (const group of groups) fill(group, 1).events = [];
  const expired = (await sync()).warnings.filter((warning) => warning.includes("no longer has the changes"));
  expect(expired).toEqual([expect.any(String), expect.stringContaining("40 in all")]);
});

test("the README's limits say what may be missed without the connector knowing", () => {
  const readme = readFileSync(new URL("../README.md", import.meta.url), "utf8");
  expect(readme.split("## Limits")[1].split("\n## ")[0]).toMatch(
    /unconfirmed.*community.*old private chats.*takeout/s,
  );
});
