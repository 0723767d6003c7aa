// For each source: what `status` makes of the state that a sync leaves.
import { describeStream, unreadIn } from "@gapless/archive";
import { daysAgo, type StateBody } from "@gapless/testkit";
import { describe, expect, test } from "vitest";
import { fixture as discord } from "../../../connectors/source-discord/test/fixture.ts";
import { syncs as gmail } from "../../../connectors/source-gmail/test/syncs.ts";
import { syncs as calendar } from "../../../connectors/source-google-calendar/test/syncs.ts";
import { fixture as notion } from "../../../connectors/source-notion/test/fixture.ts";
import { fixture as slack } from "../../../connectors/source-slack/test/fixture.ts";
import { fill, fixture as telegram } from "../../../connectors/source-telegram/test/fixture.ts";

function coverage({ state }: { state: StateBody[] }, name: string) {
  const { stream } = state.find(({ stream }) => stream.stream_descriptor.name === name);
  return describeStream(name, stream.stream_state, false);
}
const unread = (run, name: string) => unreadIn(coverage(run, name));
const statuses = (run, name: string) => coverage(run, name).partitions.map(({ status }) => status);
const refusal = (name: string, cause: string) => ({
  name: expect.stringContaining(name),
  cause: expect.stringContaining(cause),
  since: expect.any(Number),
  refused: true,
});
const RENAMED = [expect.stringMatching(/once matched what is now .*Renamed/)];

describe("what is told of and not given has a name, a cause and a date, until it is read", () => {
  test("Slack: a plan's older messages and files, and a channel that the app has left", async (context) => {
    const { slack: service, workspace, sync } = await slack(context, ["channel_messages", "files"]);
    const general = workspace.addChannel("general");
    const left = workspace.addChannel("left", { isMember: false });
    general.post("withheld", daysAgo(200));
    general.post("shown", daysAgo(20));
    const file = Object.assign(workspace.addFile("old", daysAgo(30)), { mode: "hidden_by_limit" });
    workspace.addFile("new", daysAgo(9));
    service.quirks.visibleFrom = daysAgo(90);
    const config = { join_channels: false };
    const all = (run) => [...unread(run, "channel_messages"), ...unread(run, "files")];
    const first = all(await sync(config));
    expect(first).toEqual([
      refusal("#general", "is_limited"),
      refusal("#left", "not_in_channel"),
      refusal("files", "hidden_by_limit"),
    ]);
    const idle = await sync(config);
    expect([all(idle), statuses(idle, "files")]).toEqual([first, ["backfilling"]]);
    expect(service.calls("conversations.history").map(({ channel }) => channel)).not.toContain(left.id);
    [service.quirks.visibleFrom, left.isMember, file.mode] = [undefined, true, "hosted"];
    const mended = await sync(config);
    expect([all(mended), statuses(mended, "channel_messages")]).toEqual([[], ["complete", "complete"]]);
  });

  test("Slack: nothing is missing once the config no longer asks for it", async (context) => {
    const { slack: service, workspace, sync } = await slack(context);
    const general = workspace.addChannel("general");
    for (const days of [200, 20]) general.post("hello", daysAgo(days));
    workspace.addChannel("left", { isMember: false });
    service.quirks.visibleFrom = daysAgo(90);
    expect(unread(await sync({ join_channels: false }), "channel_messages")).toHaveLength(2);
    const run = await sync({ channel_filter: ["general"], start_date: new Date(daysAgo(10)).toISOString() });
    expect([unread(run, "channel_messages"), statuses(run, "channel_messages")]).toEqual([[], ["complete"]]);
  });

  test("Discord: a channel, and a server of guild_ids", async (context) => {
    const { guild, sync } = await discord(context, ["messages", "roles"]);
    guild.addChannel("staff").overwrites = [{ id: guild.id, deny: 1n << 10n }];
    const run = await sync({ guild_ids: [guild.id, "123456789012345678"] });
    const server = refusal("123456789012345678", "not in that server");
    expect(unread(run, "messages")).toEqual([server, refusal("#staff", "View Channel")]);
    expect(unread(run, "roles")).toEqual([server]);
  });

  test("Telegram: hidden history, a capped list, and a name in chats", async (context) => {
    const { account, sync } = await telegram(context, ["messages", "participants"]);
    const members = [account.me, account.addUser("Other")];
    const groups = ["A", "B"].map((title) =>
      fill(account.addChat("supergroup", title, { members, hiddenUpTo: 2 }), 4),
    );
    groups[0].memberCap = 1;
    const run = await sync({ chats: ["A", "B", "Nowhere"] });
    const unmatched = refusal("Nowhere", "matches no chat");
    expect(unread(run, "messages")).toEqual(
      expect.arrayContaining([unmatched, refusal("of A", "hidden in A"), refusal("of B", "hidden in B")]),
    );
    expect(unread(run, "participants")).toEqual([unmatched, refusal("participants of A", "only 1 of the 2")]);
    for (const group of groups) group.hiddenUpTo = 0;
    expect(unread(await sync({ chats: ["A", "B"] }), "messages")).toEqual([]);
  });

  test("Notion: a database that a page holds, also while it is not asked for", async (context) => {
    const { workspace, sync, requests } = await notion(context, ["blocks"]);
    const linked = workspace.addBlock(
      workspace.addPage("parent", daysAgo(10)),
      "",
      daysAgo(20),
      "child_database",
    );
    await sync();
    const first = unread(await sync(), "blocks");
    expect(first).toEqual([refusal(linked.id, "linked view")]);
    expect([unread(await sync(), "blocks"), requests("/databases/")]).toEqual([first, []]);
  });
});

describe("a name that once matched is followed through a rename", () => {
  test("Slack, beside the channel that takes the name, and from a state that followed none", async (context) => {
    const { workspace, sync, saved } = await slack(context);
    const general = workspace.addChannel("general");
    general.post("before", daysAgo(3));
    const texts = async () => (await sync({ channel_filter: ["general"] })).records().map(({ text }) => text);
    await texts();
    delete saved.state[0].stream.stream_state.memory;
    general.name = "renamed";
    general.post("after", daysAgo(2));
    expect(await texts()).toEqual(["after"]);
    general.post("old channel", daysAgo(1));
    workspace.addChannel("general").post("new channel", daysAgo(1));
    expect((await texts()).sort()).toEqual(["new channel", "old channel"]);
  });

  test("Telegram, also where the title has a comma", async (context) => {
    const { account, sync } = await telegram(context);
    const club = fill(account.addChat("supergroup", "Chess, Go"), 1);
    await sync({ chats: ["Chess, Go"] });
    fill(Object.assign(club, { title: "Renamed" }), 1);
    const run = await sync({ chats: ["Chess, Go"] });
    expect([run.records().length, run.warnings]).toEqual([1, RENAMED]);
  });

  test("Calendar, whose listing reaches back to the beginning", async () => {
    const { addCalendar, sync } = await calendar(["events", "calendars"]);
    const team = Object.assign(addCalendar("team@group.calendar.google.com"), { summary: "Team" });
    await sync({ calendar_ids: ["Team", "Nowhere"] });
    team.summary = "Renamed";
    team.add();
    const run = await sync({ calendar_ids: ["Team"] });
    expect([run.records("events").length, run.records("calendars").length, run.warnings]).toEqual([
      1,
      1,
      RENAMED,
    ]);
    expect(coverage(run, "events").partitions).toMatchObject([{ synced: [{ from: null }], gaps: [] }]);
  });

  test("Gmail, except in a query, where the old name is said to be unread", async () => {
    const config = { label_ids: ["Work", "Nowhere"], query: "-label:private" };
    const { mailbox, sync } = await gmail(["messages"], config);
    const [work] = [mailbox.addLabel("Work"), mailbox.addLabel("Private")];
    await sync();
    [mailbox.labels.at(-2).name, mailbox.labels.at(-1).name] = ["Renamed", "Home"];
    const mail = mailbox.add({ labelIds: [work] });
    const run = await sync();
    expect([run.records().map(({ id }) => id), run.warnings]).toEqual([
      [mail.id],
      expect.arrayContaining(RENAMED),
    ]);
    expect(unread(run, "messages")).toEqual([
      refusal("Nowhere", "has no label"),
      refusal("private", "is now Home"),
    ]);
  });
});

describe("what is synced reaches the oldest record, or has no date", () => {
  test.each([
    [6, 100],
    [600, 1],
  ])("%i mails, %i days apart", async (count, days) => {
    const { mailbox, sync } = await gmail(["messages"]);
    for (let index = 0; index < count; index++) mailbox.add({ at: daysAgo(3 + index * days) });
    const { partitions } = coverage(await sync(), "messages");
    expect(partitions).toMatchObject([{ status: "complete", synced: [{ from: null }] }]);
  });

  test("a state of Airbyte's connector", async (context) => {
    const { workspace, sync, saved } = await slack(context);
    const { id } = workspace.addChannel("general");
    const stream_state = {
      states: [{ partition: { channel: id }, cursor: { float_ts: daysAgo(9) / 1000 } }],
    };
    saved.state = [
      { type: "STREAM", stream: { stream_descriptor: { name: "channel_messages" }, stream_state } },
    ];
    expect(coverage(await sync(), "channel_messages").partitions).toMatchObject([
      { synced: [{ from: null }] },
    ]);
  });

  test("a mailbox that an earlier version dated by its last window's top", () => {
    const now = Date.now();
    const partitions = [
      { id: "me", ranges: [["future", "beginning", now, now]], feed: { token: "1", at: now } },
    ];
    expect(describeStream("messages", { format_version: 1, partitions }, false).partitions).toMatchObject([
      { synced: [{ from: null, to: now }] },
    ]);
  });
});
