import { seeded } from "@gapless/testkit";
import { expect, test } from "vitest";
import { fill, fixture, ids } from "./fixture.ts";
import { breakParts, populate, turnOnQuirks } from "./stand-in/index.ts";

test("answers that fall back to an older layer are asked for again in ours", async (context) => {
  const { account, sync, switches, calls, counts, env } = await fixture(context);
  env.GAPLESS_RETRY_SECONDS = "1.5";
  fill(account.addChat("channel", "News"), 250);
  switches.losesLayer = ({ request }) =>
    request.offsetId >= 1 && request.offsetId <= 199 && calls("GetHistory").length === 2;
  const run = await sync();
  expect([ids(run).length, run.exitCode, counts.connections]).toEqual([250, 0, 1]);
  expect(calls("GetHistory").map(({ request }) => request.limit)).toEqual([100, 100, 100, 100]);
});

test("an answer that no layer cures costs only its chat, and the network is not blamed", async (context) => {
  const { account, sync, env } = await fixture(context);
  env.GAPLESS_RETRY_SECONDS = "1.5";
  const undecodable = { getBytes: () => Buffer.from("e9bbfd96", "hex") };
  account.addChat("channel", "Odd").post("Top");
  const odd = account.chats[0];
  odd.messages[0].fields = { media: undecodable };
  fill(odd, 1);
  fill(account.addChat("private", "Partner"), 3);
  const run = await sync();
  expect(
    run
      .records()
      .map(({ chat_id, id }) => `${chat_id === odd.markedId} ${id}`)
      .sort(),
  ).toEqual(["false 1", "false 2", "false 3", "true 2"]);
  expect(run.errors).toMatchObject([{ message: expect.stringMatching(/Odd.*0x96fdbbe9/) }]);
  expect(run.stdout).not.toContain("network");
});

test("a call that MTProto calls too old is sent again", async (context) => {
  const { account, sync, switches, calls } = await fixture(context);
  fill(account.addChat("channel", "News"), 3);
  switches.fault = ({ method }) => (calls(method).length === 1 ? "too old" : undefined);
  const run = await sync();
  expect([ids(run), run.exitCode, run.warnings, calls("GetHistory").length]).toEqual([[3, 2, 1], 0, [], 2]);
});

test("an update that cannot be decoded does not cost the answer in its container", async (context) => {
  const { account, sync, switches, requests, counts } = await fixture(context);
  fill(account.addChat("channel", "News"), 150);
  switches.pushesUndecodable = true;
  expect([ids(await sync()).length, requests.length, counts.connections]).toEqual([150, 5, 1]);
});

test.for([
  ["USER_DEACTIVATED_BAN", "account is banned"],
  ["USER_DEACTIVATED", "account is deleted"],
])("%s is no reason to log in again", async ([name, said], context) => {
  const { sync, switches } = await fixture(context);
  switches.fault = () => [401, name];
  const run = await sync();
  expect(run.errors).toMatchObject([
    { failure_type: "config_error", message: expect.stringContaining(said) },
  ]);
  expect(run.stdout).not.toMatch(/log ?in/i);
});

test("a worn account gives everything once its broken parts are mended", async (context) => {
  const telegram = await fixture(context);
  telegram.env.GAPLESS_RETRY_SECONDS = "1";
  const chats = populate(telegram.account, { messages: 2000 });
  turnOnQuirks(telegram);
  const mend = breakParts(telegram, seeded(3));
  const broken = await telegram.sync();
  mend();
  const mended = await telegram.sync();
  expect([ids(broken).length > 0, ids(mended).length > 0, mended.exitCode]).toEqual([true, true, 0]);
  expect(ids(broken).length + ids(mended).length).toBe(chats.flatMap((chat) => chat.messages).length);
});
