// What a cancelled event means depends neither on its page nor on fields that Google may leave out.
import { googleErrors } from "@gapless/testkit/google";
import { expect, test } from "vitest";
import { idsOf, syncs } from "./syncs.ts";

const WEEKLY = { id: "weekly", at: Date.UTC(2026, 0, 7, 9), recurrence: ["RRULE:FREQ=WEEKLY"] };

test.each([undefined, 10])(
  "a bare cancelled occurrence is no deletion (batch: %s)",
  async (max_records_per_sync) => {
    const { primary, sync } = await syncs();
    primary.add(WEEKLY);
    await sync();
    primary.bareOccurrences = true;
    for (const start of ["2027-01-06T09:00:00Z", "2027-01-13"]) primary.cancelOccurrence("weekly", start);
    const records = (await sync({ max_records_per_sync })).records().sort((a, b) => (a.id < b.id ? -1 : 1));
    expect(records).toMatchObject([
      {
        id: "weekly_20270106T090000Z",
        recurringEventId: "weekly",
        originalStartTime: { dateTime: "2027-01-06T09:00:00Z" },
      },
      { id: "weekly_20270113", recurringEventId: "weekly", originalStartTime: { date: "2027-01-13" } },
    ]);
    expect(records.filter((record) => "_ab_cdc_deleted_at" in record)).toEqual([]);
  },
);

test.each([
  ["in one sync", {}],
  ["with bare occurrences", { isBare: true }],
  ["in batches", { max_records_per_sync: 2 }],
  ["when a sync dies before the series", { pages: 2 }],
  ["when a sync dies after the series", { pages: 3 }],
])("a deleted series takes its occurrences along, on whichever page they are: %s", async (_, terms) => {
  const { primary, pages, server, attempt, sync } = await syncs();
  const { isBare = false, max_records_per_sync } = terms;
  const series = primary.add(WEEKLY);
  const changed = [1, 2, 3, 4].map((month) => primary.addException("weekly", `2027-0${month}-06T09:00:00Z`));
  await sync();
  primary.delete("weekly");
  primary.bareOccurrences = isBare;
  primary.rankOf = ({ id }) => (id === "weekly" ? "weekly_20270301" : id);
  pages.shorten = () => 1;
  let served = 0;
  server.fault = ({ path }) =>
    path.endsWith("/events") && ++served > terms.pages ? googleErrors.dailyLimit() : undefined;
  const records = (await attempt({ max_records_per_sync })).records();
  server.fault = undefined;
  for (let left = max_records_per_sync ? 2 : 1; left > 0; left--)
    records.push(...(await sync({ max_records_per_sync })).records());
  expect(idsOf(records)).toEqual(idsOf([series, ...changed]));
  expect(records.filter((record) => !record._ab_cdc_deleted_at)).toEqual([]);
});
