import { expect, test } from "vitest";
import { fill, fixture, ids } from "./fixture.ts";
import { accessHashOf } from "./stand-in/account.ts";

/** A channel that is not joined, and a private chat, with three messages each. */
async function following(context) {
  const telegram = await fixture(context, ["messages", "chats"]);
  const { account, switches } = telegram;
  telegram.env.GAPLESS_RETRY_SECONDS = "1";
  const channel = fill(account.addChat("channel", "Daily", { username: "daily_news", isListed: false }), 3);
  const chat = fill(account.addChat("private", "Partner"), 3);
  return {
    ...telegram,
    channel,
    chat,
    sync: (config = {}) => telegram.sync({ chats: ["@daily_news", chat.markedId], ...config }),
    fail(ending: string, fault) {
      switches.fault = ({ method }) => (method.endsWith(ending) ? fault : undefined);
    },
  };
}

test.for(["both states", "the state of messages alone"])(
  "a username is looked up once, given %s",
  async (kept, context) => {
    const { sync, channel, chat, fail, calls, saved } = await following(context);
    const first = await sync();
    if (kept !== "both states")
      saved.state = saved.state.filter(({ stream }) => stream.stream_descriptor.name === "messages");
    fill(channel, 3);
    fill(chat, 3);
    fail("ResolveUsername", [420, "FLOOD_WAIT_66230"]);
    const run = await sync();
    expect([ids(run).sort(), run.exitCode, calls("ResolveUsername")]).toEqual([[4, 4, 5, 5, 6, 6], 0, []]);
    expect(
      run
        .records("chats")
        .map(({ title }) => title)
        .sort(),
    ).toEqual(["Daily", "Partner"]);

    const [[, sealed]] = saved.state[0].stream.stream_state.memory.usernames;
    const readable = first.stdout + run.stdout + Buffer.from(sealed, "base64url").toString("latin1");
    expect(readable).not.toContain(String(accessHashOf(channel.id)));
  },
);

test("a new session, or a saved peer that is refused, costs one look-up", async (context) => {
  const { sync, channel, calls, newSession } = await following(context);
  await sync();
  const session = newSession();
  const counts = [];
  for (const hashChanges of [0n, 0n, 1n, 1n]) {
    fill(channel, 1).hashChanges = hashChanges;
    counts.push([ids(await sync({ session })).length, calls("ResolveUsername").length]);
  }
  expect(counts).toEqual([
    [1, 1],
    [1, 0],
    [1, 1],
    [1, 0],
  ]);
});

test("a wait for look-ups holds up no other chat, and is not asked about twice", async (context) => {
  const { sync, chat, fail, calls } = await following(context);
  fail("ResolveUsername", [420, "FLOOD_WAIT_1800"]);
  const run = await sync({ chats: ["@daily_news", "@other_news", chat.markedId] });
  expect([ids(run), calls("ResolveUsername").length]).toEqual([[3, 2, 1], 1]);
  expect(run.errors[0].message).toMatch(
    /@daily_news, @other_news.*rate limiting contacts.ResolveUsername until/,
  );
});

test("a channel whose details fail still gives its messages, but no lesser row", async (context) => {
  const { sync, channel, fail, calls } = await following(context);
  await sync();
  fill(channel, 1);
  fail("GetChannels", [500, "RPC_CALL_FAIL"]);
  const run = await sync();
  expect([ids(run), run.statuses("messages").at(-1), calls("ResolveUsername")]).toEqual([
    [4],
    "COMPLETE",
    [],
  ]);
  expect([run.records("chats").length, run.statuses("chats").at(-1)]).toEqual([1, "INCOMPLETE"]);
});

test("known channels share a request, a vacant username is not asked for again, and a new one is said", async (context) => {
  const { account, sync, channel, calls } = await following(context);
  fill(account.addChat("channel", "Weekly", { username: "weekly", isListed: false }), 1);
  fill(account.addChat("private", "Helper", { username: "helper", isListed: false }), 1);
  const chats = ["@daily_news", "t.me/Daily_News", "@weekly", "@helper", "@vacant"];
  await sync({ chats });
  expect(calls("ResolveUsername")).toHaveLength(4);
  channel.username = "nightly_news";
  const run = await sync({ chats });
  expect([run.records("chats").length, calls("ResolveUsername").length, calls("GetChannels").length]).toEqual(
    [3, 0, 1],
  );
  expect(run.warnings).toEqual([
    expect.stringContaining('"@vacant"'),
    expect.stringContaining("was @daily_news"),
  ]);
});

test("a channel that refuses the account is not looked up in every sync, and is read once it opens", async (context) => {
  const { sync, channel, calls } = await following(context);
  await sync();
  fill(channel, 1).refusal = "CHANNEL_PRIVATE";
  await sync();
  const refused = await sync();
  expect([calls("ResolveUsername"), refused.exitCode]).toEqual([[], 0]);
  expect(refused.warnings).toEqual([expect.stringMatching(/Daily.*private/)]);
  channel.refusal = undefined;
  expect([ids(await sync()), calls("ResolveUsername")]).toEqual([[4], []]);
});
