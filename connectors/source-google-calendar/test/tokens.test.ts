// Calendars whose sync tokens never work.
import { expect, test } from "vitest";
import { idsOf, onDays, syncs } from "./syncs.ts";

const HOLIDAYS = "en.usa#holiday@group.v.calendar.google.com";
const CASES = [
  [HOLIDAYS, { refusesSyncTokens: true }],
  ["feed@import.calendar.google.com", { refusesSyncTokens: true }],
  ["plain@example.com", { givesSyncTokens: false }],
];

test.each(CASES)("three batches of 20 bring all 30 events of %s", async (id, quirk) => {
  const { addCalendar, sync } = await syncs();
  const events = onDays(Object.assign(addCalendar(id), quirk), 30);
  const batches = [];
  for (let left = 3; left > 0; left--) batches.push((await sync({ max_records_per_sync: 20 })).records());
  expect(Math.max(...batches.map(({ length }) => length))).toBe(20);
  expect([...new Set(idsOf(batches.flat()))]).toEqual(idsOf(events));
});

test.each(CASES)("from the third sync on, %s gives only its changes, and no warning", async (id, quirk) => {
  const { addCalendar, sync } = await syncs();
  const calendar = Object.assign(addCalendar(id), quirk);
  const [edited, deleted] = onDays(calendar, 30);
  await sync();
  await sync();
  const idle = await sync();
  expect([idle.records(), idle.warnings]).toEqual([[], []]);
  const added = calendar.add({ at: Date.UTC(2020, 0, 1) });
  calendar.edit(edited.id, { summary: "Renamed" });
  calendar.delete(deleted.id);
  const run = await sync();
  expect([run.records(), run.warnings]).toMatchObject([
    [{ summary: "Renamed" }, { id: added.id }, { id: deleted.id, _ab_cdc_deleted_at: expect.any(String) }],
    [],
  ]);
});

test("an event that vanishes without a trace is said once, and a token that works ends the comparing", async () => {
  const { addCalendar, sync } = await syncs();
  const calendar = Object.assign(addCalendar(HOLIDAYS), { refusesSyncTokens: true });
  const [vanished] = onDays(calendar, 30);
  await sync();
  calendar.entries.delete(vanished.id);
  const run = await sync();
  expect([run.records(), run.warnings]).toEqual([[], [expect.stringContaining("no longer lists 1 of")]]);
  calendar.refusesSyncTokens = false;
  const idle = await sync();
  expect([idle.records(), idle.warnings, JSON.stringify(idle.state)]).toEqual([
    [],
    [],
    expect.not.stringContaining("delivered"),
  ]);
});

test("a calendar that is too large to compare is read again whole when its token expires", async () => {
  const { primary, sync } = await syncs();
  await sync();
  for (let left = 20_001; left > 0; left--) primary.add();
  primary.expireSyncTokens();
  const run = await sync();
  expect([run.records().length, run.warnings.length]).toEqual([20_001, 1]);
  expect(JSON.stringify(run.state).length).toBeLessThan(1000);
});
