import { seeded } from "@gapless/testkit";
import { expect, test } from "vitest";
import { syncs } from "./syncs.ts";

const FILTERS = [
  [
    { label_ids: ["INBOX", "STARRED"] },
    ({ labelIds }) => labelIds.includes("INBOX") || labelIds.includes("STARRED"),
  ],
  [{ query: "is:starred" }, ({ labelIds }) => labelIds.includes("STARRED")],
  [{}, () => true],
];

// Each seed takes the next filter, so that all three run.
test.each([1, 2, 3])(
  "under random changes, expiries and batch sizes, all selected mail arrives (seed %i)",
  async (seed) => {
    const [filter, passes] = FILTERS[seed % FILTERS.length];
    const { mailbox, quirks, pages, sync } = await syncs(
      ["messages", "messages_details", "threads_details"],
      filter,
    );
    const random = seeded(seed);
    const edge = () => random.pick(["inclusive", "exclusive"]);
    Object.assign(quirks, { edges: { after: edge(), before: edge() }, disorderMs: 20_000 });
    pages.shorten = (size) => Math.min(size, random.below(20));
    const someMail = () => random.pick([...mailbox.mail.values()]);
    const label = () => random.pick(["INBOX", "STARRED", "SPAM"]);
    const longAgo = () => Date.UTC(2024, 0, 1) + random.below(30_000);
    const changes = [
      () => mailbox.add({ labelIds: [label()] }),
      () => mailbox.add({ labelIds: [label()], at: longAgo() }),
      () => mailbox.add({ labelIds: [label()], at: longAgo(), threadId: someMail().threadId }),
      () => mailbox.relabel(someMail().id, { add: [label()] }),
      () => mailbox.relabel(someMail().id, { remove: [label()] }),
      () => mailbox.delete(someMail().id),
    ];
    for (let count = 0; count < 40; count++) changes[count < 20 ? 1 : 2]();

    const runs = [];
    for (let round = 0; round < 5; round++) {
      runs.push(await sync({ max_records_per_sync: 1 + random.below(8) }));
      for (let count = random.below(8); count > 0; count--) random.pick(changes)();
      if (random.below(4) === 0) mailbox.expireHistory();
    }
    runs.push(await sync());

    const selected = [...mailbox.mail.values()].filter(
      (mail) => passes(mail) && !mail.labelIds.includes("SPAM"),
    );
    expect(selected).not.toEqual([]);
    for (const stream of ["messages", "messages_details", "threads_details"]) {
      const latest = new Map(runs.flatMap((run) => run.records(stream)).map((record) => [record.id, record]));
      const live = [...latest.values()].filter((record) => !record._ab_cdc_deleted_at);
      const archived = live.flatMap((record) => record.messages ?? record).map(({ id }) => id);
      expect(archived, stream).toEqual(expect.arrayContaining(selected.map(({ id }) => id)));
    }
  },
);
