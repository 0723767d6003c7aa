import { daysAgo } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fixture, idsOf, messageIds, texts } from "./fixture.ts";
import { Guild, userOf } from "./stand-in/guild.ts";
import { route } from "./stand-in/routes.ts";

const INTERNAL_ERROR = { status: 500, json: { message: "500: Internal Server Error", code: 0 } };

const errorsOf = (run) => run.errors.map(({ message }) => message);
const failing = (ending: string) => (request) => (request.path.endsWith(ending) ? INTERNAL_ERROR : undefined);

/** Gives the stand-in's own answer to requests whose path ends so, after `change` has altered it. */
function altering(account, ending: string, change) {
  return ({ path, query }) =>
    path.endsWith(ending) ? { json: change(route(account, path.replace("/api/v10", ""), query)) } : undefined;
}

async function briefFixture(context, streams?: string[]) {
  const discord = await fixture(context, streams);
  discord.env.GAPLESS_RETRY_SECONDS = "2";
  return discord;
}

test.concurrent("a channel whose history keeps failing is named, and costs no other channel", async (context) => {
  const { guild, server, sync } = await briefFixture(context);
  const broken = guild.addChannel("bot-output");
  broken.fill(3, daysAgo(9));
  for (const name of ["general", "random"]) guild.addChannel(name).fill(350, daysAgo(9));
  server.fault = failing(`/channels/${broken.id}/messages`);
  const first = await sync();
  expect([first.records().length, errorsOf(first)]).toEqual([700, [expect.stringContaining("#bot-output")]]);
  server.fault = undefined;
  const next = await sync();
  expect([texts(next), next.exitCode]).toEqual([["bot-output 3", "bot-output 2", "bot-output 1"], 0]);
});

test.concurrent("a channel that is still failing when the time limit ends a sync is named", async (context) => {
  const { guild, server, sync } = await fixture(context);
  const [broken, good] = ["bot-output", "general"].map((name) => guild.addChannel(name));
  for (const channel of [broken, good]) channel.fill(3, daysAgo(9));
  server.fault = failing(`/channels/${broken.id}/messages`);
  const run = await sync({ max_minutes_per_sync: 0.1 });
  expect(texts(run)).toEqual(["general 3", "general 2", "general 1"]);
  expect([...errorsOf(run), ...run.warnings]).toEqual([expect.stringContaining("#bot-output")]);
});

test.concurrent("a server that fails is named in each stream, and the one beside it is read", async (context) => {
  const streams = ["messages", "threads", "channels", "audit_log"];
  const { guild, account, server, sync } = await briefFixture(context, streams);
  const annex = new Guild("Annex");
  account.guilds.unshift(annex);
  for (const each of [guild, annex]) {
    each.addChannel("general").addThread("plans", daysAgo(9));
    each.audit("change", daysAgo(9));
  }
  server.fault = ({ path }) => (path.includes(`/guilds/${annex.id}`) ? INTERNAL_ERROR : undefined);
  const counts = (run) => streams.map((stream) => run.records(stream).length);
  const first = await sync();
  expect([counts(first), first.exitCode]).toEqual([[2, 1, 1, 1], 1]);
  for (const stream of streams) expect(errorsOf(first).join("\n")).toMatch(new RegExp(`${stream}: .*Annex`));
  const second = await sync();
  expect([counts(second), second.exitCode]).toEqual([[0, 1, 1, 0], 0]);
  expect(second.warnings).toEqual(streams.map(() => expect.stringContaining("Annex")));
  server.fault = undefined;
  const mended = await sync();
  expect([counts(mended), mended.warnings, mended.exitCode]).toEqual([[2, 2, 2, 1], [], 0]);
});

test.concurrent.for(["the active threads", "a named thread", "a joined archive"])(
  "when %s cannot be read, the server's channels still are",
  async (what, context) => {
    const { guild, server, sync } = await briefFixture(context);
    const [general, other] = ["general", "other"].map((name) => guild.addChannel(name));
    general.fill(2, daysAgo(9));
    guild.botRole.permissions = 0n;
    const thread = (what === "a named thread" ? other : general).addThread("secret", daysAgo(8), {
      isPrivate: true,
      isJoined: true,
    });
    thread.fill(1, daysAgo(7));
    if (what !== "the active threads") thread.archive(daysAgo(6));
    const [ending, name] = {
      "the active threads": ["/threads/active", "the active threads of Workshop"],
      "a named thread": [`/channels/${thread.id}`, `${thread.id} of channel_ids`],
      "a joined archive": ["/threads/archived/private", "#general private archive"],
    }[what];
    const config = { channel_ids: what === "a named thread" ? [general.id, thread.id] : [general.id] };
    server.fault = failing(ending);
    const first = await sync(config);
    expect([texts(first), errorsOf(first)]).toEqual([
      ["general 2", "general 1"],
      [expect.stringContaining(name)],
    ]);
    server.fault = undefined;
    expect(texts(await sync(config))).toEqual(["secret 1"]);
  },
);

test.concurrent("archived posts without a date are read once, wherever they lie in the listing", async (context) => {
  const { guild, account, server, sync } = await fixture(context, ["messages", "threads"]);
  guild.addChannel("general").fill(350, daysAgo(9));
  const forum = guild.addChannel("help", "forum");
  const posts = Array.from({ length: 120 }, (_, index) =>
    forum.addThread(`post ${index}`, daysAgo(20) + index * 1000).archive(daysAgo(10) + index * 1000),
  );
  // The first, one in the middle, the last of a page, and the last of all.
  const undated = new Set([119, 70, 20, 0].map((index) => posts[index].id));
  server.fault = altering(account, "/threads/archived/public", (page) => {
    for (const thread of page.threads)
      if (undated.has(thread.id)) thread.thread_metadata.archive_timestamp = null;
    return page;
  });
  const first = await sync();
  expect(
    first
      .records("messages")
      .map(({ id }) => id)
      .sort(),
  ).toEqual(messageIds(guild));
  expect([first.records("threads").length, first.warnings, first.exitCode]).toEqual([120, [], 0]);
  expect((await sync()).records("messages")).toEqual([]);
  undated.add(forum.addThread("late").archive().id);
  expect((await sync()).records("messages").map(({ content }) => content)).toEqual(["late"]);
});

test.concurrent("a null list of emojis is an empty one", async (context) => {
  const { account, server, sync } = await fixture(context, ["emojis"]);
  server.fault = altering(account, "/emojis", () => null);
  const run = await sync();
  expect([run.records(), run.statuses("emojis").at(-1), run.exitCode]).toEqual([[], "COMPLETE", 0]);
});

test.concurrent("an odd date costs no message, and one without an id costs only itself", async (context) => {
  const { guild, account, server, sync } = await fixture(context);
  const messages = guild.addChannel("general").fill(5, daysAgo(9));
  messages[0].edited_timestamp = "yesterday";
  server.fault = altering(account, "/messages", (page) =>
    page.map((message) => (message.id === messages[2].id ? { ...message, id: null } : message)),
  );
  for (const numbers of [[5, 4, 2, 1], []]) {
    const run = await sync();
    expect(texts(run)).toEqual(numbers.map((number) => `general ${number}`));
    expect(run.warnings).toEqual([expect.stringContaining("#general without a readable id")]);
  }
  server.fault = undefined;
  expect(texts(await sync())).toEqual(["general 3"]);
});

test.concurrent("pages that are too heavy are read in smaller ones, and none of those passes for the end", async (context) => {
  const streams = ["messages", "threads", "members", "audit_log", "current_user_guilds"];
  const { guild, account, server, sync } = await fixture(context, streams);
  guild.addChannel("general").fill(130, daysAgo(9));
  const forum = guild.addChannel("help", "forum");
  for (let index = 0; index < 70; index++) {
    forum.addThread(`post ${index}`, daysAgo(20) + index * 1000).archive(daysAgo(10) + index * 1000);
    guild.users.push(userOf(`user-${index}`));
    guild.audit("change", daysAgo(9) + index);
    account.guilds.push(new Guild(`Other ${index}`));
  }
  server.fault = ({ query }) => (Number(query.get("limit")) > 31 ? INTERNAL_ERROR : undefined);
  const run = await sync({ guild_ids: [guild.id] });
  expect([run.errors, run.warnings, run.exitCode]).toEqual([[], [], 0]);
  expect(streams.map((stream) => run.records(stream).length)).toEqual([200, 70, 72, 70, 71]);
});

test.concurrent("a small page that one moment fills is asked for larger, so that no thread is skipped", async (context) => {
  const { guild, server, sync, asked } = await fixture(context, ["threads"]);
  const forum = guild.addChannel("help", "forum");
  const moment = daysAgo(10);
  const posts = Array.from({ length: 40 }, (_, index) =>
    forum.addThread(`${index}`, daysAgo(20) + index).archive(moment),
  );
  // The listing's first four tries fail, which leaves it at pages of 12.
  server.failNext([500, 500, 500, 500], ({ path }) => path.endsWith("/archived/public"));
  const run = await sync();
  expect([idsOf(run), run.warnings]).toEqual([posts.map(({ id }) => id).sort(), []]);
  expect(asked("/archived/").map(({ query }) => query.get("limit"))).toContain("12");
});
