import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fill, fixture, ids } from "./fixture.ts";

test("neither a short page nor a wholly withheld one ends the history", async (context) => {
  const { account, sync, calls } = await fixture(context);
  const channel = fill(account.addChat("channel", "News"), 1000);
  for (const message of channel.messages)
    message.isWithheld = message.id === 950 || (message.id > 400 && message.id <= 600);
  const shown = channel.messages.filter((message) => !message.isWithheld).map(({ id }) => id);
  expect(ids(await sync())).toEqual(shown.reverse());
  expect(calls("GetHistory")).toHaveLength(10);
});

test("an upgraded group comes with its supergroup, listed or not, and is asked about once", async (context) => {
  const { account, sync, calls } = await fixture(context);
  const groups = [true, false].map((isListed) =>
    fill(account.addChat("group", `${isListed}`, { isListed }), 3),
  );
  const supergroups = groups.map((group) => fill(group.upgrade(daysAgo(30)), 2));
  fill(account.addChat("group", "Other"), 1);
  const config = { chats: supergroups.map((chat) => chat.markedId), recheck_pages_per_sync: 0 };
  const records = (await sync(config)).records();
  for (const [index, group] of groups.entries()) {
    const successor = supergroups[index].markedId;
    const links = records
      .filter(({ chat_id }) => chat_id === group.markedId)
      .map((record) => record.migrated_to_chat_id);
    expect(links).toEqual(Array(4).fill(successor));
    expect(records.find(({ chat_id, id }) => chat_id === successor && id === 1)?.action).toMatchObject({
      type: "channel_migrate_from",
      details: { chat_id: group.markedId },
    });
  }
  expect(new Set(records.map(({ chat_id, id }) => `${chat_id}/${id}`)).size).toBe(14);
  expect(calls("GetFullChannel")).toHaveLength(1);
  await sync(config);
  expect([calls("GetFullChannel"), calls("GetHistory")]).toEqual([[], []]);
});

test("edits come by look-back, rechecking and differences, under a wrong local clock", async (context) => {
  const { account, sync } = await fixture(context);
  account.skewMs = -3_600_000;
  const recent = fill(account.addChat("private", "Recent"), 1, 0.2);
  const old = fill(account.addChat("group", "Old"), 1);
  const channel = fill(account.addChat("channel", "News"), 5);
  await sync();
  recent.edit(1, "recent");
  old.edit(2, "old");
  channel.edit(1, "channel");
  channel.edit(2, "edited, then deleted");
  channel.delete(2);
  fill(channel, 150).edit(150, "new and edited");
  const changed = (await sync({ recheck_pages_per_sync: 0 })).records();
  const edited = changed.filter((record) => record.edit_date).map((record) => record.text);
  expect(edited.sort()).toEqual(["channel", "new and edited", "recent"]);
  expect(changed.filter((record) => record._ab_cdc_deleted_at)).toMatchObject([
    { chat_id: channel.markedId, id: 2 },
  ]);
  expect(changed).toHaveLength(153);

  channel.edit(3, "after the log was lost");
  channel.events = [];
  const rechecked = await sync();
  expect(rechecked.records().map(({ text }) => text)).toEqual(
    expect.arrayContaining(["old", "after the log was lost"]),
  );
  expect(rechecked.warnings).toEqual([expect.stringContaining("no longer has the changes in News")]);
});

test("deleting the messages at a range's edges repeats nothing and loses nothing", async (context) => {
  const { account, sync } = await fixture(context);
  account.lastId = 94;
  const chat = fill(account.addChat("private", "Partner"), 8);
  expect(ids(await sync({ max_records_per_sync: 4 }))).toEqual([102, 101, 100, 99]);
  chat.delete(102, 99);
  fill(chat, 1);
  expect(ids(await sync())).toEqual([103, 98, 97, 96, 95]);
});

test("every chat of a long list is read, and an idle sync asks for no history", async (context) => {
  const { account, sync, calls, requests, switches } = await fixture(context);
  const chats = Array.from({ length: 230 }, (_, index) =>
    fill(
      account.addChat(index % 2 ? "channel" : "private", `${index}`, {
        isArchived: index % 3 === 0,
        isPinned: index === 7,
      }),
      1,
    ),
  );
  switches.fault = () => {
    // The last chat jumps to the top, past the listing.
    if (calls("GetDialogs").length === 2 && chats[1].messages.length === 1) fill(chats[1], 1, 20);
    return undefined;
  };
  expect((await sync()).records()).toHaveLength(231);
  expect((await sync({ recheck_pages_per_sync: 0 })).records()).toEqual([]);
  expect([requests.length, calls("GetDialogs").length]).toEqual([5, 3]);
  await sync({ recheck_pages_per_sync: 4 });
  expect(calls("GetHistory")).toHaveLength(4);
});

test("formatted messages have text, unsupported ones are counted, and 64-bit ids keep their digits", async (context) => {
  const { account, sync } = await fixture(context);
  const chat = account.addChat("private", "Helper");
  const rich = (text: string, part = false) => ({
    _: "richMessage",
    part,
    blocks: [{ _: "pageBlockParagraph", text: { _: "textBold", text: { _: "textPlain", text } } }],
  });
  const attributes = [{ _: "documentAttributeAudio", voice: true, duration: 7 }];
  const file = {
    id: 2n ** 63n - 1n,
    accessHash: 424242,
    fileReference: Buffer.alloc(1),
    mimeType: "audio/ogg",
    size: 9,
  };
  const media = { _: "messageMediaDocument", document: { _: "document", ...file, attributes } };
  chat.post("", daysAgo(9), { fields: { media, groupedId: 2n ** 53n + 1n } });
  chat.post("", daysAgo(9), { fields: { media: { _: "messageMediaUnsupported" } } });
  chat.post("", daysAgo(9), {
    fields: { richMessage: rich("Cut", true) },
    wholeRichMessage: rich("Cut no more"),
  });
  chat.post("", daysAgo(9), { fields: { richMessage: rich("Hello") } });
  const run = await sync();
  expect(run.records()).toMatchObject([
    { text: "Hello", markdown: "**Hello**", is_incomplete: false },
    { text: "Cut no more", is_incomplete: false },
    { text: "", is_incomplete: true, media: { type: "unsupported" } },
    { grouped_id: "9007199254740993", media: { type: "voice", id: "9223372036854775807", duration: 7 } },
  ]);
  expect(run.warnings).toEqual([expect.stringContaining("content of 1 message")]);
  expect(run.stdout).not.toMatch(/access_?hash|"424242"|-69999999/i);
});

test("participants and topics are paged, and a capped list warns", async (context) => {
  const { account, sync } = await fixture(context, ["participants", "topics"]);
  const members = Array.from({ length: 450 }, (_, index) => account.addUser(`${index}`));
  const forum = account.addChat("supergroup", "Forum", { members, memberCap: 300 });
  for (let number = 0; number < 120; number++) forum.addTopic(`${number}`);
  const run = await sync();
  expect([run.records("participants").length, run.records("topics").length]).toEqual([300, 121]);
  expect(run.warnings).toEqual([expect.stringContaining("300 of the 450")]);
});
