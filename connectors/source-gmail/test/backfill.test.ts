import { googleErrors } from "@gapless/testkit/google";
import { expect, test } from "vitest";
import { Backfill } from "../src/tracking/backfill.ts";
import { Follower } from "../src/tracking/follower.ts";
import { idsOf, isFullFetch, syncs } from "./syncs.ts";

const DAY = 86_400_000;

test("5,000 messages in batches of 500 come newest first, after new mail, for one fetch each", {
  timeout: 300_000,
}, async () => {
  const { mailbox, quirks, server, sync } = await syncs(["messages_details"], {
    max_records_per_sync: 500,
    num_workers: 10,
  });
  const mail = mailbox.fill(5000);
  const first = (await sync()).records();
  expect(first).toHaveLength(500);
  expect(Math.min(...first.map(({ internalDate }) => Number(internalDate)))).toBeGreaterThanOrEqual(
    mail[499].at - quirks.disorderMs,
  );

  const all = [...first];
  for (let run = 0; all.length < mailbox.mail.size; run++) {
    const fresh = run < 3 ? [mailbox.add(), mailbox.add()] : [];
    const records = (await sync()).records();
    expect(idsOf(records.slice(0, fresh.length))).toEqual(idsOf(fresh));
    expect(records).toHaveLength(Math.min(500, mailbox.mail.size - all.length));
    all.push(...records);
  }
  expect(idsOf(all)).toEqual([...mailbox.mail.keys()].sort());
  expect(server.requests.filter(isFullFetch)).toHaveLength(5006);

  const idle = await sync();
  expect([idle.records(), idle.units]).toEqual([[], 3]);
});

test("where the list is sorted, a small batch is exactly the newest mail", async () => {
  const { mailbox, quirks, batches } = await syncs();
  quirks.disorderMs = 0;
  const mail = mailbox.fill(12, { everyMs: 1000 });
  expect((await batches(5)).map(idsOf)).toEqual(
    [mail.slice(0, 5), mail.slice(5, 10), mail.slice(10)].map(idsOf),
  );
});

test.each([
  ["inclusive", "exclusive"],
  ["exclusive", "exclusive"],
  ["inclusive", "inclusive"],
  ["exclusive", "inclusive"],
])(
  "an unsorted list with tied seconds loses nothing when after: is %s and before: is %s",
  async (after, before) => {
    const { mailbox, quirks, batches } = await syncs(["messages"]);
    Object.assign(quirks, { edges: { after, before }, disorderMs: 10_000 });
    const mail = [
      ...mailbox.fill(25, { everyMs: 700 }),
      ...mailbox.fill(15, { everyMs: 0, at: Date.now() - 2 * DAY }),
    ];
    const ids = idsOf((await batches(11)).flat());
    expect(before === "exclusive" ? ids : [...new Set(ids)]).toEqual(idsOf(mail));
  },
);

test("a message that is deleted between being listed and being fetched is passed over", async () => {
  const { mailbox, server, sync } = await syncs();
  const [doomed, ...rest] = mailbox.fill(10);
  server.fault = (request) => void (request.path.endsWith(doomed.id) && mailbox.delete(doomed.id));
  expect(idsOf((await sync()).records())).toEqual(idsOf(rest));
  const next = await sync();
  expect([idsOf(next.records()), next.fetches]).toEqual([[doomed.id], 0]);
});

test("four of 25 fetches that answer 429 are retried, and nothing closes without them", async () => {
  const { mailbox, server, sync, attempt, saved } = await syncs();
  const mail = mailbox.fill(25);
  const isUnlucky = (request) => mail.slice(3, 7).some(({ id }) => request.path.endsWith(id));
  server.failNext(Array(4).fill(googleErrors.tooConcurrent()), isUnlucky);
  const run = await sync();
  expect([idsOf(run.records()), run.fetches]).toEqual([idsOf(mail), 29]);

  saved.state = [];
  server.fault = (request) => (isUnlucky(request) ? googleErrors.dailyLimit() : undefined);
  const failed = await attempt();
  expect(failed.errors).toMatchObject([{ failure_type: "transient_error" }]);
  server.fault = undefined;
  expect(idsOf([...failed.records(), ...(await sync()).records()])).toEqual(idsOf(mail));
});

test("a throttle that names a time 15 minutes ahead is waited for, within the time limit", async () => {
  const { mailbox, server, sync } = await syncs();
  const mail = mailbox.fill(30);
  let fetches = 0;
  const throttle = (ms) => (request) =>
    isFullFetch(request) && ++fetches === 10
      ? googleErrors.throttledUntil(new Date(Date.now() + ms))
      : undefined;
  server.fault = throttle(15 * 60_000);
  const cut = await sync({ max_minutes_per_sync: 5 });
  expect(cut.records().length).toBeLessThan(30);

  fetches = 8;
  server.fault = throttle(1000);
  const rest = await sync();
  expect(idsOf([...cut.records(), ...rest.records()])).toEqual(idsOf(mail));
});

test("short pages, empty pages and refused page tokens lose nothing", async () => {
  const { mailbox, pages, server, sync } = await syncs(["messages", "threads"]);
  const mail = mailbox.fill(40);
  let page = 0;
  pages.shorten = () => (page++ % 3) * 4;
  server.fault = () => void (server.requests.length === 8 && pages.expireTokens());
  const run = await sync();
  expect([idsOf(run.records("messages")), idsOf(run.records("threads"))]).toEqual([idsOf(mail), idsOf(mail)]);
});

test("start_date is exact, and moving it earlier fetches only the difference", async () => {
  const { mailbox, sync } = await syncs();
  const start = Date.UTC(2024, 0, 1);
  const mail = mailbox.fill(5, { at: start + 2000, everyMs: 1000 });
  expect(idsOf((await sync({ start_date: "2024-01-01T00:00:00Z" })).records())).toEqual(
    idsOf(mail.slice(0, 3)),
  );
  mailbox.add({ at: start - DAY * 400 });
  const earlier = await sync({ start_date: "2023-06-01" });
  expect([idsOf(earlier.records()), earlier.fetches]).toEqual([idsOf(mail.slice(3)), 2]);
});

test("mail from just before the first sync arrives although search does not know it yet", async () => {
  const { mailbox, quirks, sync } = await syncs(["messages"], { start_date: "2020-01-01" });
  const old = mailbox.fill(3).map((mail) => Object.assign(mail, { addedAt: mail.at }));
  quirks.indexLagMs = 60_000;
  const fresh = mailbox.add();
  expect(idsOf((await sync()).records())).toEqual(idsOf([...old, fresh]));
});

test("a thread that spans many windows and batches is fetched once", async () => {
  const { mailbox, server, batches } = await syncs(["threads_details"]);
  const single = mailbox.fill(8, { everyMs: DAY });
  const [{ threadId }] = mailbox.fill(8, { everyMs: DAY, threadId: "long" });
  const threads = (await batches(4)).flat();
  expect(idsOf(threads)).toEqual([...idsOf(single), threadId]);
  expect(threads.find(({ id }) => id === threadId).messages).toHaveLength(8);
  expect(server.requests.filter(({ path }) => path.includes("/threads/"))).toHaveLength(9);
});

test("Airbyte's config and state are taken over without a new backfill", async () => {
  const { mailbox, config, saved, sync } = await syncs();
  const mail = mailbox.fill(20);
  const stream_state = {
    use_global_cursor: true,
    state: { internalDate: String(Math.floor(mail[3].at / 1000)) },
  };
  saved.state = [
    { type: "STREAM", stream: { stream_descriptor: { name: "messages_details" }, stream_state } },
  ];
  const { auth_type: _, ...olderShape } = config.credentials;
  const run = await sync({
    credentials: undefined,
    ...olderShape,
    include_spam_and_trash: false,
    num_workers: 2,
  });
  expect([idsOf(run.records()), run.warnings]).toEqual([idsOf(mail.slice(0, 4)), []]);
});

test("a mail that was fetched, but perhaps not written, is in its window when that is listed again", async () => {
  const window = { stubs: [{ id: "a" }], unindexed: [], odd: [], reached: 100 };
  const site = {
    gmail: { config: {}, context: {} },
    mailbox: { api: { shared: async () => window }, filter: {} },
  };
  const backfill = new Backfill(new Follower({ fetch: async (_, stub) => [stub] }, site));
  await backfill.page({ limit: 5 });
  await backfill.records({ id: "a" });
  expect((await backfill.page({ limit: 5, whole: true })).items).toEqual([{ id: "a" }]);
  expect((await backfill.page({ limit: 5, olderThan: 100n })).items).toEqual([]);
});
