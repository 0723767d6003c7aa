// Over many syncs, the filters select what one fresh sync would.
import { runConnector } from "@gapless/testkit";
import { describe, expect, test } from "vitest";
import { dependenciesOf } from "../src/query.ts";
import { idsOf, syncs } from "./syncs.ts";

const [HOUR, DAY] = [3_600_000, 86_400_000];

describe("query", () => {
  test.each([
    ["older_than:30d", ["older_than:30d"]],
    ["from:a {OLDER_THAN:1y -newer_than:2m}", ["older_than:1y", "-newer_than:2m"]],
    ["-(from:a OR newer_than:2d)", ["-newer_than:2d"]],
    ["-{a -older_than:(1d)} newer_than:1y", ["older_than:1d"]],
    ['newer_than:2d -older_than:1d "older_than:3d"', []],
  ])("mail can age into %s by %j", (query, terms) => {
    expect(dependenciesOf(query).ageing).toEqual(terms);
  });

  test.each([
    ["l:work", true],
    ["-category:promotions", true],
    ["has:nouserlabels", true],
    ["{from:a is:(read starred)}", true],
    ['has:attachment subject:"in:box"', false],
  ])("labels can let mail into %s: %s", (query, expected) => {
    expect(dependenciesOf(query).isOfLabels).toBe(expected);
  });

  test.each([
    ["older_than:30d", "inclusive"],
    ["subject:mail -(newer_than:30d)", "exclusive"],
  ])("mail that ages into %s comes once, and keeps to the batch (after: is %s)", async (query, after) => {
    const { mailbox, quirks, sync, batches } = await syncs(["messages_details"], { query });
    quirks.edges.after = after;
    const old = mailbox.fill(2, { at: Date.now() - 30 * DAY - HOUR });
    const ageing = mailbox.fill(5, { at: Date.now() - 30 * DAY + HOUR, everyMs: 1000 });
    mailbox.fill(2);
    expect(idsOf((await sync()).records())).toEqual(idsOf(old));
    quirks.clockAheadMs = 2 * HOUR;
    const runs = await batches(3);
    expect([runs.map(({ length }) => length), idsOf(runs.flat())]).toEqual([[3, 2], idsOf(ageing)]);
    const idle = await sync();
    expect([idle.records(), idle.warnings]).toEqual([[], []]);
    expect(idle.units).toBeLessThan(40);
  });

  test("a label that is put on a mail, or renamed, lets it into the query", async () => {
    const { mailbox, sync } = await syncs(["messages"], { query: "{l:tax-2026 category:updates}" });
    const id = mailbox.addLabel("Receipts");
    const [filed, updated] = [mailbox.add({ labelIds: [id] }), ...mailbox.fill(2)];
    await sync();
    mailbox.relabel(updated.id, { add: ["CATEGORY_UPDATES"] });
    expect(idsOf((await sync()).records())).toEqual([updated.id]);
    mailbox.labels.at(-1).name = "Tax/2026";
    expect(idsOf((await sync()).records())).toContain(filed.id);
  });

  test("an operator whose changes Gmail may not report is named", async () => {
    const { sync } = await syncs(["messages", "messages_details"], { query: "is:muted OR has:red-bang" });
    expect((await sync()).warnings).toEqual(
      ["is:muted", "has:red-bang"].map((term) => expect.stringContaining(term)),
    );
  });

  test("mail that search does not know yet waits for it, in the first sync and as an import", async () => {
    const { mailbox, quirks, sync } = await syncs(["messages_details", "threads_details"], {
      query: "subject:bill",
    });
    quirks.indexLagMs = 60_000;
    const [early] = ["Bill", "Other"].map((subject) => mailbox.add({ subject }));
    expect((await sync()).records()).toEqual([]);
    const imported = mailbox.add({ subject: "Bill", at: Date.now() - 400 * DAY });
    const waiting = await sync();
    expect([waiting.records(), waiting.warnings.join()]).toEqual([
      [],
      expect.stringContaining("next sync reads it"),
    ]);
    quirks.indexLagMs = 0;
    expect(idsOf((await sync()).records())).toEqual(idsOf([early, early, imported, imported]));
  });
});

test("label_ids takes the names that Gmail shows, applies to drafts, and outlives a deleted label", async () => {
  const { mailbox, config, env, sync } = await syncs(["messages", "drafts"]);
  mailbox.labels.push({ id: "CATEGORY_PROMOTIONS", name: "CATEGORY_PROMOTIONS", type: "system" });
  const offer = mailbox.add({ labelIds: ["CATEGORY_PROMOTIONS"] });
  const draft = mailbox.saveDraft({});
  const label_ids = ["Promotions", "Deleted"];
  const run = await sync({ label_ids });
  expect([idsOf(run.records()), run.warnings]).toEqual([[offer.id], [expect.stringContaining('"Deleted"')]]);
  const check = await runConnector("source-gmail", "check", { config: { ...config, label_ids }, env });
  expect(check.connectionStatus.message).toContain('no label "Deleted"');
  expect(idsOf((await sync({ label_ids: ["Drafts"] })).records("drafts"))).toEqual([draft]);
});

test.each([true, false])(
  "exclude_drafts keeps drafts out of every stream, until they are sent or it is off (labels in history: %s)",
  async (labelsInHistory) => {
    const timelines = ["messages", "messages_details", "messages_headers", "attachments", "threads_details"];
    const streams = [...timelines, "threads", "drafts", "label_changes"];
    const { mailbox, quirks, sync } = await syncs(streams, { exclude_drafts: true });
    quirks.labelsInHistory = labelsInHistory;
    const files = [{ filename: "a.png", mimeType: "image/png", bytes: Buffer.from("png") }];
    const save = (mail) => mailbox.drafts.get(mailbox.saveDraft({ files, ...mail }));
    const mentions = (run, id) =>
      streams.filter((stream) => JSON.stringify(run.records(stream)).includes(id));
    const [received] = mailbox.fill(1);
    const drafts = [save({ threadId: received.id }), save({})];
    const first = await sync();
    expect(mentions(first, received.id)).toHaveLength(5);
    drafts.push(save({}), save({ at: Date.now() - 9 * DAY }));
    mailbox.relabel(drafts[0], { add: ["STARRED"] });
    const second = await sync();
    expect(drafts.flatMap((id) => [...mentions(first, id), ...mentions(second, id)])).toEqual([]);

    mailbox.relabel(drafts[0], { add: ["SENT"], remove: ["DRAFT"] });
    expect(mentions(await sync(), drafts[0])).toEqual([...timelines, "label_changes"]);
    expect(mentions(await sync({ exclude_drafts: false }), drafts[1])).toEqual([
      ...timelines,
      "threads",
      "drafts",
    ]);
  },
);

test("labels in one line are several, unless a label has that name, comma and all", async () => {
  const { mailbox, sync } = await syncs(["messages"]);
  mailbox.labels.push({ id: "Label_9", name: "Sent, old", type: "user" });
  const [old, sent, starred] = ["Label_9", "SENT", "STARRED"].map((id) => mailbox.add({ labelIds: [id] }).id);
  expect(idsOf((await sync({ label_ids: "Sent, old" })).records())).toEqual([old]);
  expect(idsOf((await sync({ label_ids: "SENT, STARRED" })).records()).sort()).toEqual(
    [sent, starred].sort(),
  );
});
