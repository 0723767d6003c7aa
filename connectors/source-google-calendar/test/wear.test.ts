import { seeded } from "@gapless/testkit";
import { expect, test } from "vitest";
import { breakParts, turnOnQuirks } from "./stand-in/wear.ts";
import { onDays, syncs } from "./syncs.ts";

test.each([1])("worn calendars end whole once their failures are lifted (seed %i)", async (seed) => {
  const google = await syncs();
  const { primary, addCalendar, env, attempt, sync } = google;
  const random = seeded(seed);
  const calendars = [
    primary,
    addCalendar("team@example.com"),
    addCalendar("en#holiday@group.v.calendar.google.com"),
  ];
  const changes = [
    (calendar) => calendar.add(),
    (calendar) =>
      calendar.cancelOccurrence(calendar.add({ recurrence: ["RRULE:FREQ=DAILY"] }).id, "2027-01-06"),
    (calendar) => calendar.edit(random.pick(calendar.list()).id, { summary: "Edited" }),
    (calendar) => calendar.delete(random.pick(calendar.list()).id),
  ];
  for (const calendar of calendars) onDays(calendar, 20);
  turnOnQuirks(google);
  env.GAPLESS_RETRY_SECONDS = "0.5";
  const records = [];
  for (let round = 0; round < 3; round++) {
    const mend = breakParts(google, random);
    records.push(...(await attempt({ max_records_per_sync: random.pick([7, 30, undefined]) })).records());
    for (let count = 20; count > 0; count--) random.pick(changes)(random.pick(calendars));
    mend();
  }
  records.push(...(await sync()).records());
  const latest = new Map(
    records.map((record) => [record.id, record._ab_cdc_deleted_at ? "deleted" : record.etag]),
  );
  const expected = calendars.flatMap((calendar) =>
    [...calendar.entries.values()].map(({ event }) => [
      event.id,
      calendar.isDeleted(event) ? "deleted" : event.etag,
    ]),
  );
  expect(latest).toEqual(new Map(expected));
});
