// What a sync does in an archive that has erased someone, beyond leaving their records out.

import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { daysAgo, scratchFolder } from "@gapless/testkit";
import { googleScope } from "@gapless/testkit/google";
import { expect, type TestContext, test } from "vitest";
import { startGmail } from "../../../../connectors/source-gmail/test/stand-in/index.ts";
import { startCalendar } from "../../../../connectors/source-google-calendar/test/stand-in/index.ts";
import { startTelegram } from "../../../../connectors/source-telegram/test/stand-in/index.ts";
import { machine } from "../fixture.ts";
import { ADDRESS, THEIRS } from "./accounts.ts";
import { contentsOf } from "./contents.ts";

function archiveOf({ onTestFinished }: TestContext, standIn, connection: object) {
  onTestFinished(standIn.close);
  const here = machine({ ...standIn.env, GAPLESS_CACHE_DIR: scratchFolder(), GAPLESS_RETRY_SECONDS: "1" });
  const connect = (more = {}) =>
    here.write("a.yaml", { config: standIn.config, to: "out", ...connection, ...more });
  connect();
  return {
    ...here,
    connect,
    sync: (...flags: string[]) => here.json("sync", "a.yaml", ...flags),
    async syncAndForget(person: string) {
      expect(await here.json("sync", "a.yaml")).toMatchObject({ outcome: "succeeded" });
      expect(await here.json("forget", "a.yaml", "--person", person, "--yes")).toMatchObject({ errors: [] });
    },
    text: async (folder = "") =>
      (await contentsOf(join(here.folder, "out", folder))).map(({ text }) => text).join(),
  };
}

test.concurrent("an erased account still keeps other accounts out of its archive", async (context) => {
  const calendar = await startCalendar();
  const team = calendar.addCalendar("team@example.com");
  const archive = archiveOf(context, calendar, { source: "google-calendar" });
  await archive.syncAndForget("me@example.com");
  team.add({ summary: "Planning", creator: { email: "colleague@example.com" } });
  expect(await archive.sync()).toMatchObject({ outcome: "succeeded", warnings: [] });
  expect(await archive.run("check", "a.yaml")).toMatchObject({ code: 0 });
  expect(await archive.text()).toContain("planning");

  calendar.rename("me@example.com", "other@example.com");
  const refusal = "belongs to an account that was erased";
  expect((await archive.sync()).errors.join()).toContain(refusal);
  expect((await archive.run("check", "a.yaml")).stderr).toContain(refusal);
  expect(await archive.text()).not.toContain("me@example.com");
});

test.concurrent("the chat with them keeps its progress and its deletions, and no message names them", async (context) => {
  const telegram = await startTelegram();
  const { account } = telegram;
  const chat = account.addChat("private", "Leaver");
  const [own] = [account.me, chat.members[1]].map((from) => chat.post("Hello", daysAgo(30), { from }));
  const config = { ...telegram.config, track_changes: true };
  const archive = archiveOf(context, telegram, { source: "telegram", config, streams: ["messages"] });
  await archive.syncAndForget(chat.markedId);
  expect((await archive.sync()).streams).toMatchObject([{ records: 0, gaps: 0 }]);
  chat.delete(own.id);
  expect((await archive.sync()).streams).toMatchObject([{ records: 1 }]);

  chat.post("Again", Date.now(), { from: account.me });
  chat.refusal = "PEER_ID_INVALID";
  expect((await archive.sync()).warnings.join()).toContain("(erased)");
  expect(await archive.text("_gapless")).not.toMatch(new RegExp(`leaver|${chat.markedId}`));
});

test.concurrent("a batch is filled with others' records, and the history comes to its end", async (context) => {
  const telegram = await startTelegram();
  const from = telegram.account.addUser("Leaver");
  const chat = telegram.account.addChat("supergroup", "Partners", { members: [telegram.account.me, from] });
  for (let count = 0; count < 240; count++) chat.post(`Text ${count}`, daysAgo(30) + count * 1000);
  const archive = archiveOf(context, telegram, { source: "telegram", streams: ["messages"] });
  await archive.syncAndForget(String(from.id));
  const batches = await Array.fromAsync([["--reread"], [], []], async (flags) => {
    const [{ records, gaps }] = (await archive.sync("--max-records", "50", ...flags)).streams;
    return [records, gaps];
  });
  expect(batches).toEqual([
    [50, 1],
    [50, 1],
    [20, 0],
  ]);
});

test.concurrent("Gmail is asked who wrote a mail only once, and only where no other stream asks", async (context) => {
  const gmail = await startGmail();
  const { mailbox, server } = gmail;
  const write = () =>
    [ADDRESS, "colleague@example.com"].map((from) =>
      mailbox.add({ from, text: from === ADDRESS ? THEIRS : "heron" }),
    );
  write();
  const streams = ["messages_details", "messages_raw"];
  const archive = archiveOf(context, gmail, { source: "gmail", streams, files: true });
  async function fetchesOfSync(...flags: string[]) {
    server.requests.length = 0;
    expect(await archive.sync(...flags)).toMatchObject({ outcome: "succeeded" });
    return server.requests.flatMap(({ query }) => query.get("format") ?? []).sort();
  }
  await archive.syncAndForget(ADDRESS);
  write();
  expect(await fetchesOfSync()).toEqual(["full", "full", "raw"]);
  expect(await fetchesOfSync("--reread")).toEqual(["full", "full", "raw", "raw"]);

  mailbox.fill(201, { text: "heron" });
  write();
  archive.connect({ streams: ["threads"], files: false });
  expect(await fetchesOfSync()).toHaveLength(200);
  expect(await fetchesOfSync()).toHaveLength(5);
  expect(await fetchesOfSync()).toHaveLength(0);
  expect((await archive.text("threads")).match(/"snippet":"heron"/g)).toHaveLength(204);
  expect(await archive.text()).not.toContain(THEIRS);
});

test.concurrent("a source that has lost its people.yaml, or a stream in it, brings nobody back", async (context) => {
  const calendar = await startCalendar();
  calendar.primary.add({ summary: THEIRS, creator: { email: ADDRESS } });
  const archive = archiveOf(context, calendar, { source: "./own/dist/main.js", streams: ["events"] });
  const own = join(archive.folder, "own");
  for (const name of ["dist", "package.json", "people.yaml"])
    cpSync(
      join(import.meta.dirname, "../../../../connectors/source-google-calendar", name),
      join(own, name),
      { recursive: true },
    );
  await archive.syncAndForget(ADDRESS);

  archive.write("own/people.yaml", { streams: { colors: "nobody" } });
  expect((await archive.sync("--reread")).errors.join()).toContain('which fields of "events" name a person');
  rmSync(join(own, "people.yaml"));
  expect(await archive.run("sync", "a.yaml", "--reread")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("has no people.yaml, so a sync would bring them back"),
  });
  expect(await archive.text()).not.toContain(THEIRS);
});

test.concurrent.for(["signed in", "impersonated"])(
  "the only mailbox, %s, is no longer read once its owner is erased",
  async (how, context) => {
    const gmail = await startGmail();
    const { mailbox, accounts, server } = gmail;
    mailbox.add({ text: THEIRS });
    const service_account_info = accounts.createServiceAccount([googleScope("gmail.readonly")]);
    const credentials = { auth_type: "Service", service_account_info, users: [mailbox.address] };
    const config = { ...gmail.config, ...(how === "impersonated" && { credentials }) };
    const archive = archiveOf(context, gmail, { source: "gmail", config });
    await archive.syncAndForget(mailbox.address);
    server.requests.length = 0;
    expect(await archive.sync("--reread")).toMatchObject({ outcome: "succeeded", warnings: [] });
    expect(server.requests.filter(({ path }) => !/token|profile/.test(path))).toEqual([]);
    expect(await archive.text()).not.toMatch(new RegExp(`${THEIRS}|${mailbox.address}`));
  },
);
