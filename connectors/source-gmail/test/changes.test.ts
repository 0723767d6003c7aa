import { expect, test } from "vitest";
import { idsOf, syncs } from "./syncs.ts";

const YEAR = 365 * 86_400_000;
const deleted = (id) => expect.objectContaining({ id, _ab_cdc_deleted_at: expect.stringMatching(/^20.*Z$/) });

test("an import with an old date, a label change and a deletion each show in the next sync", async () => {
  const { mailbox, sync } = await syncs(["messages", "messages_details", "threads_details", "label_changes"]);
  const [read, gone] = mailbox.fill(5, { labelIds: ["INBOX", "UNREAD"] });
  await sync();
  const imported = mailbox.add({ at: Date.now() - 9 * YEAR, subject: "From the old server" });
  mailbox.relabel(read.id, { add: ["STARRED"], remove: ["UNREAD"] });
  mailbox.delete(gone.id);

  const run = await sync();
  for (const stream of ["messages", "messages_details", "threads_details"]) {
    expect(run.records(stream)).toEqual([expect.objectContaining({ id: imported.id }), deleted(gone.id)]);
  }
  expect(run.records("label_changes")).toMatchObject([
    { message_id: read.id, labels_added: ["STARRED"], labels_removed: ["UNREAD"] },
  ]);
  expect(run.fetches).toBe(1);
  expect((await sync()).records()).toEqual([]);
});

test("refetch_on_label_change gives one new record for any number of changes", async () => {
  const { mailbox, sync } = await syncs(["messages_details"], { refetch_on_label_change: true });
  const [mail] = mailbox.fill(2);
  await sync();
  mailbox.relabel(mail.id, { add: ["STARRED"] });
  mailbox.relabel(mail.id, { remove: ["INBOX"] });
  expect((await sync()).records()).toMatchObject([{ id: mail.id, labelIds: ["STARRED"], subject: "Mail 0" }]);
});

test("a backlog of history keeps to the batch, across its pages, and spam or replaced drafts cost no fetch", async () => {
  const { mailbox, pages, server, sync, batches } = await syncs();
  await sync();
  pages.shorten = (size) => Math.min(size, 7);
  const draft = mailbox.saveDraft({});
  const replaced = mailbox.drafts.get(draft);
  mailbox.saveDraft({}, draft);
  mailbox.add({ labelIds: ["SPAM"] });
  const fresh = mailbox.fill(10, { at: Date.now(), everyMs: 1 });
  const runs = await batches(5);
  expect(runs.map(({ length }) => length)).toEqual([5, 5, 2]);
  expect(idsOf(runs.flat())).toEqual([...idsOf(fresh), replaced, mailbox.drafts.get(draft)].sort());
  expect(server.requests.filter(({ path }) => /messages\/\w+$/.test(path))).toHaveLength(11);
});

test("a thread comes again when it gains or loses a message", async () => {
  const { mailbox, sync } = await syncs(["threads_details"]);
  const [first] = mailbox.fill(1);
  await sync();
  const replies = [mailbox.add({ threadId: first.id }), mailbox.add({ threadId: first.id })];
  expect((await sync()).records().map(({ messages }) => idsOf(messages))).toEqual([
    idsOf([first, ...replies]),
  ]);
  mailbox.delete(first.id);
  expect((await sync()).records().map(({ messages }) => idsOf(messages))).toEqual([idsOf(replies)]);
});

test("expired history is made up for by listing, and only what changed is fetched", async () => {
  const { mailbox, sync, batches, server } = await syncs(["messages_details", "label_changes"]);
  const [old, starred] = mailbox.fill(200, { at: Date.now(), everyMs: 60_000 });
  await sync();
  const missed = [mailbox.add(), mailbox.add(), mailbox.add()];
  const backdated = [
    mailbox.add({ at: Date.now() - 5 * YEAR }),
    mailbox.add({ at: Date.now() - YEAR, threadId: old.threadId }),
  ];
  mailbox.relabel(starred.id, { add: ["STARRED"] });
  mailbox.expireHistory();

  server.requests.length = 0;
  const first = await sync({ max_records_per_sync: 2 });
  expect(first.warnings).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/deletions .* not reported/),
      expect.stringMatching(/label_changes lacks/),
    ]),
  );
  const later = mailbox.add();
  const records = [...first.records(), ...(await batches(20)).flat()];
  // Mail from the last hour in a changed thread is fetched without a closer look.
  expect(idsOf(records)).toEqual(idsOf([...missed, ...backdated, starred, old, later]));
  const idle = await sync();
  expect([idle.records(), idle.warnings, idle.units]).toEqual([[], [], 3]);
});

test("label_ids selects mail with any of the labels, by id or name, also when it gets one later", async () => {
  const { mailbox, sync, batches, attempt } = await syncs(["messages_details"], {
    label_ids: ["SENT", "rec\u0327us"],
  });
  const receipts = mailbox.addLabel("Reçus");
  const wanted = [["SENT"], [receipts], ["SENT", receipts]].flatMap((labelIds) =>
    mailbox.fill(3, { labelIds }),
  );
  const [filed] = mailbox.fill(3);
  mailbox.fill(1, { labelIds: [receipts, "TRASH"] });
  expect(idsOf((await batches(5)).flat())).toEqual(idsOf(wanted));

  mailbox.add();
  mailbox.relabel(filed.id, { add: [receipts] });
  const run = await sync();
  expect([idsOf(run.records()), run.fetches]).toEqual([[filed.id], 1]);
  expect((await sync({ label_ids: ["SENT"] })).records()).toEqual([]);
  expect((await sync({ label_ids: [] })).records()).toHaveLength(13);
  expect((await attempt({ label_ids: ["Recipts"] })).errors).toMatchObject([
    { failure_type: "config_error", message: expect.stringContaining('no label "Recipts"') },
  ]);
});

test("mail that is taken out of spam arrives, and include_spam_and_trash brings the rest", async () => {
  const { mailbox, sync } = await syncs(["messages"]);
  const [rescued, spam] = mailbox.fill(2, { labelIds: ["SPAM"] });
  expect((await sync()).records()).toEqual([]);
  mailbox.relabel(rescued.id, { remove: ["SPAM"] });
  expect(idsOf((await sync()).records())).toEqual([rescued.id]);
  expect(idsOf((await sync({ include_spam_and_trash: true })).records())).toContain(spam.id);
});

test("query applies to the backfill, to new mail and to imports, and waits for a late index", async () => {
  const { mailbox, quirks, sync, batches } = await syncs(["messages_details"], {
    query: "subject:bill OR from:bank",
  });
  const old = [...mailbox.fill(3, { subject: "Bill" }), ...mailbox.fill(2, { from: "bank@example.com" })];
  mailbox.fill(4);
  expect(idsOf((await batches(3)).flat())).toEqual(idsOf(old));

  const fresh = [Date.now(), Date.now() - YEAR].map(
    (at) => mailbox.add({ at }) && mailbox.add({ at, subject: "Bill" }),
  );
  const run = await sync();
  expect([idsOf(run.records()), run.fetches]).toEqual([idsOf(fresh), 2]);

  const late = mailbox.add({ subject: "Bill" });
  quirks.indexLagMs = 60_000;
  expect((await sync()).warnings).toEqual([expect.stringMatching(/next sync reads it/)]);
  quirks.indexLagMs = 0;
  expect(idsOf((await sync()).records())).toEqual([late.id]);
});

test("a first sync that dies has saved its place in the history, so its mail's deletions still come", async () => {
  const { mailbox, saved, sync } = await syncs();
  const [gone] = mailbox.fill(3);
  const { messages } = await sync();
  const beforeRecords = messages.slice(
    0,
    messages.findIndex(({ record }) => record),
  );
  saved.state = beforeRecords.flatMap(({ state }) => state ?? []);
  mailbox.delete(gone.id);
  expect((await sync()).records()).toContainEqual(deleted(gone.id));
});
