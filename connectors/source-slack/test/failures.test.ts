import { expect, test } from "vitest";
import { daysAgo, fixture, texts } from "./fixture.ts";

const EMPTY_500 = { status: 500, headers: { "content-type": "text/html" }, body: "" };

const argsOf = ({ body }) => Object.fromEntries(new URLSearchParams(String(body)));
const numbered = (count: number) => Array.from({ length: count }, (_, index) => `${index}`);

function addThread(channel, count: number) {
  const parent = channel.post("parent", daysAgo(9));
  const waiting = numbered(count);
  channel.fillThread(parent, count, () => waiting.shift(), daysAgo(8));
  return parent;
}

test.concurrent("a channel whose members cannot be listed is named, and the other channels' arrive", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["channel_members"]);
  const channels = numbered(12).map((name) =>
    workspace.addChannel(`team-${name}`, { members: ["U1", "U2", "U3"] }),
  );
  slack.env.GAPLESS_RETRY_SECONDS = "2";
  slack.server.fault = (request) =>
    argsOf(request).channel === channels[4].id
      ? { json: { ok: false, error: "fetch_members_failed" } }
      : undefined;
  const run = await sync();
  expect(run.records()).toHaveLength(33);
  expect(run.errors.map(({ message }) => message)).toEqual([
    expect.stringMatching(/#team-4.*fetch_members_failed/),
  ]);
  expect(run.statuses("channel_members").at(-1)).toBe("INCOMPLETE");
});

test.concurrent("a scope that only private channels need costs only those", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  workspace.addChannel("secret", { kind: "private_channel" }).post("private", daysAgo(9));
  workspace.addChannel("general").post("public", daysAgo(9));
  slack.scopes.delete("groups:history");
  const run = await sync({ include_private_channels: true });
  expect(texts(run)).toEqual(["public"]);
  expect(run.errors.map(({ message }) => message)).toEqual([
    expect.stringMatching(/#secret.*groups:history/),
  ]);
  slack.scopes.add("groups:history");
  expect(texts(await sync({ include_private_channels: true }))).toEqual(["private"]);
});

test.concurrent("a thread whose large pages fail is read in smaller ones", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  const parent = addThread(channel, 850);
  slack.env.GAPLESS_RETRY_SECONDS = "8";
  slack.server.fault = (request) => {
    const { ts, limit, oldest = "" } = argsOf(request);
    const left = channel.replies.get(parent.ts).filter((reply) => reply.ts > oldest).length;
    return ts && Math.min(Number(limit), left) > 200 ? EMPTY_500 : undefined;
  };
  const run = await sync();
  expect([texts(run), run.exitCode]).toEqual([["parent", ...numbered(850)], 0]);
});

test.concurrent("every other listing is read in smaller pages too, files through a run of ties", async (context) => {
  const streams = ["users", "channels", "channel_members", "channel_messages", "threads", "files"];
  const { slack, workspace, sync } = await fixture(context, streams);
  const members = numbered(300).map((name) => workspace.addUser(name));
  const channel = workspace.addChannel("general", { members });
  const start = daysAgo(9);
  for (let index = 0; index < 600; index++) {
    channel.post(`${index}`, start + index);
    workspace.addFile("f", start + Math.max(index, 400) * 1000);
  }
  slack.server.fault = (request) => {
    const { limit, count, page } = argsOf(request);
    // A page of files that follows another is heavier still, so the size changes between two numbered pages.
    return Number(limit ?? count) > (Number(page) > 1 ? 100 : 130) ? EMPTY_500 : undefined;
  };
  const run = await sync();
  expect([run.errors, run.exitCode]).toEqual([[], 0]);
  expect(streams.map((stream) => run.records(stream).length)).toEqual([300, 1, 300, 600, 600, 600]);
  expect(new Set(run.records("files").map(({ id }) => id)).size).toBe(600);
});

test.concurrent("a thread costs a request for each 1,000 replies", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["threads"]);
  addThread(workspace.addChannel("general"), 2000);
  expect(texts(await sync())).toEqual(["parent", ...numbered(2000)]);
  expect(slack.calls("conversations.replies")).toHaveLength(2);
});

test.concurrent("a thread that is listed from its newest end arrives whole", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  const parent = addThread(channel, 40);
  slack.server.fault = (request) => {
    const { ts, oldest, latest = "9" } = argsOf(request);
    const within = channel.replies.get(parent.ts).filter((reply) => reply.ts > oldest && reply.ts < latest);
    return ts
      ? { json: { ok: true, messages: [parent, ...within.slice(-15)], has_more: within.length > 15 } }
      : undefined;
  };
  expect(texts(await sync()).sort()).toEqual(["parent", ...numbered(40)].sort());
});

test.concurrent("a stamp or a count in another type costs no message, and is still understood", async (context) => {
  const { workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  addThread(channel, 2).reply_count = "2";
  const message = channel.post("odd", daysAgo(7), { edited: { ts: 1_700_000_000 }, latest_reply: false });
  const first = await sync();
  expect([texts(first), first.exitCode]).toEqual([["odd", "parent", "0", "1"], 0]);
  Object.assign(message, { text: "edited", edited: { ts: Math.floor(Date.now() / 1000) } });
  expect(texts(await sync())).toEqual(["edited"]);
});

test.concurrent("a message without a ts is named in each sync, and arrives alone once it has one", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  const channel = workspace.addChannel("general");
  const messages = numbered(5).map((text) => channel.post(text, daysAgo(9) + Number(text) * 1000));
  messages[2].toJSON = () => ({ text: "2" });
  for (const expected of [["4", "3", "1", "0"], []]) {
    const run = await sync();
    expect([texts(run), run.warnings]).toEqual([
      expected,
      [expect.stringMatching(/#general without a readable ts/)],
    ]);
  }
  expect(slack.calls("conversations.history").length).toBeLessThan(10);
  messages[2].toJSON = undefined;
  expect(texts(await sync())).toEqual(["2"]);
});

test.concurrent("a user without an id is named, and the list is not complete", async (context) => {
  const { workspace, sync } = await fixture(context, ["users"]);
  for (const name of ["ann", "odd", "bob"]) workspace.addUser(name);
  workspace.users[1].id = null;
  const run = await sync();
  expect(run.records().map(({ name }) => name)).toEqual(["ann", "bob"]);
  expect(run.errors.map(({ message }) => message)).toEqual([
    expect.stringContaining("an entry of the list of users"),
  ]);
  expect(run.statuses("users").at(-1)).toBe("INCOMPLETE");
});
