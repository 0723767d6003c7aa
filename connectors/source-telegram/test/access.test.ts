import { expect, test } from "vitest";
import { parseSession } from "../src/session.ts";
import { fill, fixture, ids } from "./fixture.ts";
import type { Fault } from "./stand-in/index.ts";

test("a long flood wait checkpoints and says so, and the next sync goes on", async (context) => {
  const { account, sync, switches, calls } = await fixture(context);
  fill(account.addChat("channel", "News"), 150);
  switches.fault = () => (calls("GetHistory").length === 2 ? [420, "FLOOD_WAIT_86400"] : undefined);
  const run = await sync();
  expect(run.stdout).toMatch(/"type":"STATE".*"RATE_LIMITED"/s);
  expect(run.errors).toMatchObject([
    { failure_type: "transient_error", message: expect.stringContaining("rate limiting") },
  ]);
  expect([ids(run).length, ids(await sync()).length]).toEqual([100, 50]);
});

test("passing faults cost no record, and never make two connections", async (context) => {
  const { account, sync, switches, env, newSession } = await fixture(context);
  fill(account.addChat("channel", "News"), 450);
  const faults: Fault[] = ["reset", [500, "RPC_CALL_FAIL"], "hang", [420, "FLOOD_WAIT_1"], [-503, "Timeout"]];
  let seen = 0;
  Object.assign(switches, { endsDuplicates: true, fault: () => (seen++ % 2 ? undefined : faults.shift()) });
  env.GAPLESS_TIMEOUT_SECONDS = "2";
  const run = await sync({ session: newSession("signed in", "Telethon") });
  expect([run.errors, ids(run).length, faults]).toEqual([[], 450, []]);
});

test.for(["SESSION_REVOKED", "AUTH_KEY_DUPLICATED", "unknown"])(
  "a session that is %s says to log in again",
  async (name, context) => {
    const { account, sync, switches, calls, newSession } = await fixture(context, [
      "messages",
      "participants",
    ]);
    fill(account.addChat("group", "Family"), 1);
    switches.fault = () =>
      calls("GetDialogs").length > 0 ? [name === "SESSION_REVOKED" ? 401 : 406, name] : undefined;
    const run = await sync(name === "unknown" ? { session: newSession("unknown") } : {});
    expect(run.errors).toMatchObject([
      { failure_type: "config_error", message: expect.stringContaining("Log in again") },
    ]);
    expect(run.exitCode).toBe(1);
  },
);

test("a forbidden chat warns, the rest sync, and it catches up when it opens", async (context) => {
  const { account, sync } = await fixture(context);
  const closed = fill(account.addChat("supergroup", "Closed", { refusal: "CHANNEL_PRIVATE" }), 2);
  fill(account.addChat("channel", "Removed", { isForbidden: true }), 2);
  fill(account.addChat("group", "Open"), 3);
  const run = await sync();
  expect([ids(run).length, run.exitCode]).toEqual([3, 0]);
  expect(run.warnings.sort()).toEqual([
    expect.stringContaining("Closed"),
    expect.stringContaining("Removed"),
  ]);
  closed.refusal = undefined;
  expect(ids(await sync())).toEqual([2, 1]);
});

test("chats are found as people name them, and an unknown name is named", async (context) => {
  const { account, sync } = await fixture(context, ["chats"]);
  const wanted = [
    account.addChat("group", "Café"),
    account.addChat("private", "Partner", { username: "partner" }),
    account.addChat("supergroup", "Linked"),
    account.addChat("channel", "Not joined", { username: "public_news", isListed: false }),
  ];
  account.addChat("group", "Family");
  const run = await sync({
    chats: ["cafe\u0301", "@Partner", `t.me/c/${wanted[2].id}/5`, "https://t.me/public_news", "Famly"],
  });
  expect(
    run
      .records()
      .map(({ id }) => id)
      .sort(),
  ).toEqual(wanted.map((chat) => chat.markedId).sort());
  expect(run.warnings).toEqual([expect.stringMatching(/"Famly".*Did you mean "Family"/)]);
});

test("a session string that is cut short anywhere is refused", async (context) => {
  const { newSession } = await fixture(context);
  for (const session of [newSession(), newSession("signed in", "Telethon")]) {
    expect(parseSession(`${session.slice(0, 76)}\r\n${session.slice(76)}`)?.address).toBe("127.0.0.1");
    const bare = session.replace(/=+$/, "");
    expect([...bare].map((_, length) => bare.slice(0, length)).filter(parseSession)).toEqual([]);
  }
});

test("chats in one line are several, unless one has that title, comma and all", async (context) => {
  const { account, sync } = await fixture(context, ["chats"]);
  const [both, mum, dad] = ["Mum, Dad", "Mum", "Dad"].map(
    (title) => account.addChat("group", title).markedId,
  );
  const chosen = async (chats: string) => (await sync({ chats })).records().map(({ id }) => id);
  expect(await chosen("Mum, Dad")).toEqual([both]);
  expect((await chosen("Dad, Mum")).sort()).toEqual([mum, dad].sort());
});
