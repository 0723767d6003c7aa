// Fetching by thread, and headers alone: the same records for less quota.
import { seeded } from "@gapless/testkit";
import { apiError, googleErrors } from "@gapless/testkit/google";
import { expect, test } from "vitest";
import { idsOf, syncs } from "./syncs.ts";

const DAY = 86_400_000;
const isThreadGet = ({ path }) => path.includes("/threads/");
const comparable = (records) =>
  records.map(({ _ab_cdc_updated_at, ...record }) => record).sort((a, b) => (a.id < b.id ? -1 : 1));
const thread = (mailbox, count, mail = {}) => mailbox.fill(count, { threadId: "aa", ...mail });

test("threads of five mails on average, spread over days, cost under half of 60 units a mail", async () => {
  const { mailbox, server, saved, sync, batches } = await syncs(["messages_details"], { num_workers: 10 });
  const mails = mailbox.fillThreads(250, seeded(1));
  expect(mails.length / 250).toBeCloseTo(5, 0);
  const run = await sync();
  expect(run.units / mails.length).toBeLessThan(23);
  const threadGets = run.requests.filter(isThreadGet).map(({ path }) => path);
  expect(new Set(threadGets).size).toBe(threadGets.length);

  saved.state = [];
  const inBatches = await batches(500);
  expect(inBatches.map(({ length }) => length)).toEqual([500, 500, mails.length - 1000]);
  expect(comparable(inBatches.flat())).toEqual(comparable(run.records()));

  saved.state = [];
  server.fault = (request) => (isThreadGet(request) ? googleErrors.notFound() : undefined);
  const singly = await sync();
  expect([singly.fetches, comparable(singly.records())]).toEqual([mails.length, comparable(run.records())]);
  expect(singly.requests.filter(isThreadGet).length).toBeLessThan(20);
});

test("a thread is fetched from three listed mails on, and gives only those", async () => {
  const { mailbox, sync } = await syncs(["messages_details"], {
    start_date: "2020-01-01",
    exclude_drafts: true,
  });
  const listed = [...thread(mailbox, 3), ...thread(mailbox, 2, { threadId: "bb" })];
  for (const threadId of ["aa", "bb"]) {
    for (const label of ["SPAM", "TRASH", "DRAFT"]) mailbox.add({ threadId, labelIds: [label] });
    mailbox.add({ threadId, at: Date.UTC(2019, 0, 1) });
  }
  const run = await sync();
  expect([idsOf(run.records()), run.fetches, run.requests.filter(isThreadGet).length]).toEqual([
    idsOf(listed),
    2,
    1,
  ]);
});

test.each([
  ["new mail", { at: Date.now() }, false, 120 + 20],
  ["an import", { at: Date.now() - 400 * DAY }, false, 40 + 120 + 20],
  ["mail after expired history", { at: Date.now() - 400 * DAY }, true, 40 + 120 + 30],
])("%s comes by thread too, without the thread's earlier mail", async (_, mail, expires, mostUnits) => {
  const { mailbox, sync } = await syncs();
  thread(mailbox, 2);
  await sync();
  const fresh = thread(mailbox, 6, { ...mail, everyMs: 1 });
  if (expires) mailbox.expireHistory();
  const run = await sync();
  expect(idsOf(run.records())).toEqual(idsOf(fresh));
  expect(run.units).toBeLessThanOrEqual(mostUnits);
});

test("a sync that ends inside a window has paid only for the threads that it delivers", async () => {
  const { mailbox, sync } = await syncs();
  for (let index = 0; index < 30; index++) thread(mailbox, 5, { threadId: `a${index}` });
  const limits = {
    max_requests_per_second: undefined,
    quota_units_per_minute: 1240,
    max_minutes_per_sync: 0.5,
  };
  const first = await sync(limits);
  expect(first.records()).toHaveLength(50);
  expect(idsOf([...first.records(), ...(await sync()).records()])).toEqual([...mailbox.mail.keys()].sort());
});

test("a thread that keeps failing is read mail by mail, so that one bad mail costs only itself", async () => {
  const { mailbox, attempt, sync } = await syncs();
  const [bad, ...others] = [...thread(mailbox, 4), ...thread(mailbox, 4, { threadId: "bb" })];
  mailbox.failures.set(bad.id, googleErrors.failedPrecondition());
  mailbox.failures.set("thread bb", apiError(403, "forbidden", "Forbidden"));
  const run = await attempt({}, { GAPLESS_RETRY_SECONDS: "1" });
  expect([idsOf(run.records()), run.errors, run.warnings]).toMatchObject([
    idsOf(others),
    [{ message: expect.stringMatching(`message ${bad.id} in me@example.com is set aside`) }],
    [],
  ]);
  mailbox.failures.clear();
  expect(idsOf((await sync()).records())).toEqual([bad.id]);
});

test("a thread's answer that is huge, or that lacks a mail or its content, gives way to single gets", async () => {
  const { mailbox, server, sync } = await syncs();
  const [bare] = thread(mailbox, 3);
  const [large] = thread(mailbox, 3, { threadId: "bb" });
  const huge = { messages: [{ id: large.id, payload: {}, snippet: "x".repeat(33 * 2 ** 20) }] };
  server.fault = ({ path }) => {
    if (path.endsWith("/threads/aa")) return { json: { messages: [{ id: bare.id }, null] } };
    return path.endsWith("/threads/bb") ? { json: huge } : undefined;
  };
  const run = await sync();
  expect([run.records().map(({ text }) => text), run.fetches]).toEqual([Array(6).fill("Hello"), 6]);
});

test("threads_details puts a thread together that is too heavy for one answer", async () => {
  const { mailbox, server, saved, attempt, sync } = await syncs(["threads_details"]);
  thread(mailbox, 3);
  const whole = await sync();
  saved.state = [];
  server.fault = (request) =>
    isThreadGet(request) && request.query.get("format") === "full" ? googleErrors.backendError() : undefined;
  const run = await attempt({}, { GAPLESS_RETRY_SECONDS: "0.5" });
  expect([comparable(run.records()), run.errors]).toEqual([comparable(whole.records()), []]);
});

test("attachments shares the thread that messages_details fetches", async () => {
  const { mailbox, sync } = await syncs(["messages_details", "attachments"]);
  thread(mailbox, 3);
  thread(mailbox, 3, { files: [{ filename: "a.png", mimeType: "image/png", bytes: Buffer.from("png") }] });
  const run = await sync();
  expect([run.records("messages_details").length, run.records("attachments").length]).toEqual([6, 3]);
  expect(run.units).toBeLessThanOrEqual(2 * 120 + 3 * 20 + 30);
  expect(run.fetches).toBe(0);
});

test("messages_headers costs a third, follows the mailbox, and is free beside messages_details", async () => {
  const alone = await syncs(["messages_headers"]);
  const both = await syncs(["messages_details", "messages_headers"]);
  const at = Date.now() - DAY;
  for (const { mailbox } of [alone, both]) {
    mailbox.fill(30, { at, from: "Ann <ann@example.com>" });
    thread(mailbox, 5, { at });
  }
  const [first, shared] = [await alone.sync(), await both.sync()];
  const listing = 1 + 3 * 5;
  expect([first.units, shared.units]).toEqual([30 * 20 + 40 + listing, 30 * 60 + 120 + listing]);
  expect(comparable(shared.records("messages_headers"))).toEqual(comparable(first.records()));
  const [gone] = alone.mailbox.mail.values();
  const record = first.records().find(({ id }) => id === gone.id);
  expect(record).toMatchObject({
    subject: "Mail 0",
    from: { name: "Ann", address: "ann@example.com" },
    date: new Date(at - (at % 1000)).toISOString(),
  });
  expect(JSON.stringify(record)).not.toContain(gone.payload.body.data);

  const fresh = alone.mailbox.add({ subject: "New" });
  alone.mailbox.delete(gone.id);
  expect((await alone.sync()).records()).toMatchObject([
    { id: fresh.id, subject: "New" },
    { id: gone.id, _ab_cdc_deleted_at: expect.any(String) },
  ]);
});
