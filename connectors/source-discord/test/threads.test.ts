import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, messageIds, texts } from "./fixture.ts";
import { PERMISSION } from "./stand-in/guild.ts";

test("every active and archived post arrives, from listings that both streams share", async (context) => {
  const { guild, sync, asked, saved } = await fixture(context, ["messages", "threads"]);
  const forum = guild.addChannel("help", "forum");
  const general = guild.addChannel("general");
  const start = daysAgo(30);
  for (const channel of [forum, general]) {
    for (let index = 0; index < 330; index++) {
      const thread = channel.addThread(`post ${index}`, start + index);
      // All in one millisecond, and seven at a time in one microsecond, so that ties lie across pages.
      if (index >= 20) thread.archive(start + 1000, Math.floor(index / 7));
    }
  }
  const run = await sync();
  expect(
    run
      .records("messages")
      .map(({ id }) => id)
      .sort(),
  ).toEqual(messageIds(guild));
  expect([run.records("threads").length, run.warnings]).toEqual([660, []]);
  expect(asked(`${forum.id}/messages`)).toEqual([]);
  // A request a thread, and five for the 330 messages of the channel itself.
  expect(asked("/messages")).toHaveLength(660 + 5);
  // Four pages, and the first once more at the end.
  expect(asked(`${forum.id}/threads`)).toHaveLength(5);
  expect(JSON.stringify(saved.state).length).toBeLessThan(12_000);
});

test("a thread gives just its new messages, whether it stays active, is archived, or wakes between syncs", async (context) => {
  const { guild, sync, asked } = await fixture(context);
  const channel = guild.addChannel("general");
  const add = (name: string, isPrivate = false) => {
    const thread = channel.addThread(name, daysAgo(30), { isPrivate });
    thread.fill(3, daysAgo(29));
    return thread;
  };
  const [active, closing] = [add("active"), add("closing")];
  const [woken, bumped] = [add("woken").archive(daysAgo(20)), add("bumped", true).archive(daysAgo(20))];
  const edited = add("edited").archive(daysAgo(20));
  for (let index = 0; index < 120; index++)
    channel.addThread("old", daysAgo(28)).archive(daysAgo(10) + index);
  expect(idsOf(await sync())).toEqual(messageIds(guild));

  for (const thread of [active, closing, woken, bumped]) thread.post(thread.name);
  edited.edit(edited.messages[1] ?? expect.unreachable(), "edited");
  for (const thread of [closing, bumped, edited]) thread.archive();
  expect(texts(await sync()).sort()).toEqual(["active", "bumped", "closing", "edited", "woken"]);

  expect((await sync({ lookback_window: 0, recheck_pages_per_sync: 0 })).records()).toEqual([]);
  expect([asked("/messages").length, asked("/archived").length]).toEqual([0, 2]);
});

test("a thread that is unarchived just before its page is listed is not taken for finished", async (context) => {
  const { guild, server, sync } = await fixture(context);
  const forum = guild.addChannel("help", "forum");
  const dodging = forum.addThread("dodging", daysAgo(30)).archive(daysAgo(29));
  forum.addThread("other", daysAgo(20)).archive(daysAgo(19));
  server.fault = ({ path }) => {
    if (path.includes("/archived/")) dodging.unarchive();
    return undefined;
  };
  expect(texts(await sync())).toEqual(["other"]);
  expect(texts(await sync())).toEqual(["dodging"]);
});

test("without Manage Threads the joined private threads arrive, with a warning, and the rest once it is granted", async (context) => {
  const { guild, sync } = await fixture(context);
  const channel = guild.addChannel("general");
  for (const name of ["joined", "unjoined"]) {
    const thread = channel.addThread(name, daysAgo(30), { isPrivate: true, isJoined: name === "joined" });
    thread.post(name, daysAgo(29));
    thread.archive(daysAgo(20));
  }
  guild.botRole.permissions = 0n;
  const run = await sync();
  expect([texts(run), run.warnings]).toEqual([["joined"], [expect.stringMatching(/Manage Threads/)]]);
  guild.botRole.permissions = PERMISSION.manageThreads;
  expect(texts(await sync())).toEqual(["unjoined"]);
});

test("an earlier start date fetches only the difference, also from threads that were finished", async (context) => {
  const { guild, sync } = await fixture(context);
  const forum = guild.addChannel("help", "forum");
  forum.addThread("before", daysAgo(40)).archive(daysAgo(35));
  const across = forum.addThread("across", daysAgo(30));
  across.post("after", daysAgo(10));
  across.archive(daysAgo(5));
  expect(texts(await sync({ start_date: new Date(daysAgo(20)) }))).toEqual(["after"]);
  expect(texts(await sync()).sort()).toEqual(["across", "before"]);
});
