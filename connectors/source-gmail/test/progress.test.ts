import { expect, test } from "vitest";
import { idsOf, syncs } from "./syncs.ts";

test("after expired history, new mail arrives although listing the mailbox outlasts the time limit", async () => {
  const { mailbox, project, sync } = await syncs(["messages"]);
  mailbox.fill(5000);
  await sync();
  const fresh = mailbox.add();
  mailbox.expireHistory();
  project.latencyMs = 150;
  const records = [];
  for (let left = 5; left > 0 && records.length === 0; left--)
    records.push(...(await sync({ max_minutes_per_sync: 0.02 })).records());
  expect(idsOf(records)).toEqual([fresh.id]);
});

test("mailboxes that wait for their own quota hold up no other", async () => {
  const { addMailbox, actFor, quota, sync } = await syncs();
  const users = Array.from({ length: 24 }, (_, index) => `user${index}@example.com`);
  for (const user of users) addMailbox(user).fill(15);
  actFor(users);
  // Ten mails and their listing.
  quota.rule = { unitsPerMinute: 630 };
  const run = await sync({
    max_requests_per_second: undefined,
    quota_units_per_minute: 630,
    max_minutes_per_sync: 0.7,
  });
  const byMailbox = Map.groupBy(run.records(), ({ mailbox }) => mailbox);
  expect([users.map((user) => byMailbox.get(user)?.length), quota.refusals]).toEqual([Array(24).fill(10), 0]);
});
