import { seeded } from "@gapless/testkit";
import { expect, test } from "vitest";
import { Ages } from "./ages.ts";
import { seriesEnd } from "./series.ts";
import { StreamJudge } from "./stream-judge.ts";
import { Things } from "./things.ts";

const LIMIT = Date.parse("2025-01-01T00:00:00Z");
const [OLD, YOUNG] = ["2020-01-01T00:00:00Z", "2026-01-01T00:00:00Z"];
const SERIES = { rules: "rules", start: "start", end: "end" };
const STREAM = {
  name: "rows",
  source_defined_primary_key: [["id"]],
  json_schema: { properties: { id: {}, page: {}, _gapless_replaces_page: {} } },
};

/** The rows that stay, of some that were synced in this order. */
function staying(declared: object, rows: object[]) {
  const judge = new StreamJudge(STREAM, Ages.parse({ rows: declared }).rows, new Things(new Set()), LIMIT);
  const records = rows.map((data, syncedAt) => ({ data, syncedAt }));
  for (const record of records) judge.learn(record);
  for (const record of records) judge.weigh(record);
  judge.settle();
  return records.filter((record) => !judge.decide(record).goes).map(({ data }) => data);
}

function view(rows) {
  const isCurrent = (row, index) =>
    !rows
      .slice(index + 1)
      .some((later) => later.id === row.id || (later._gapless_replaces_page && later.page === row.page));
  return rows.filter(isCurrent).filter((row) => !row._ab_cdc_deleted_at);
}

test.each([{}, { stays: "current" }])("erasing under %j never shows a hidden version again", (more) => {
  const { below } = seeded(20);
  for (let round = 0; round < 3000; round++) {
    const rows = Array.from({ length: 2 + below(7) }, () => {
      const id = below(4);
      const at = [OLD, OLD, YOUNG][below(3)];
      return {
        id,
        page: `p${id % 2}`,
        at,
        _gapless_replaces_page: below(4) === 0,
        _ab_cdc_deleted_at: below(5) === 0 ? at : null,
      };
    });
    const [before, left] = [view(rows), staying({ time: "at", ...more }, rows)];
    expect(
      view(left).filter((row) => !before.includes(row)),
      JSON.stringify(rows),
    ).toEqual([]);
    const mustStay = [...rows.filter(({ at }) => at === YOUNG), ...(more.stays ? before : [])];
    expect(mustStay.filter((row) => !left.includes(row))).toEqual([]);
  }
});

test("a record stays if any of its times is young or cannot be read, or if it has none", () => {
  const kept = [
    { at: OLD, edited: YOUNG },
    { at: OLD, edited: "soon" },
    { at: "2020-01-01T00:00:00" },
    {},
    { at: "2024-12-31" },
  ];
  const rows = [...kept, { at: OLD, edited: null }, { at: "2024-12-30" }].map((row, id) => ({ id, ...row }));
  expect(staying({ time: ["at", "edited"] }, rows)).toMatchObject(kept);
});

test("a long-deleted page goes, and so does an endless series that was ended long ago", () => {
  expect(
    staying({ time: "at", stays: "current" }, [
      { id: 1, at: OLD },
      { id: 1, _ab_cdc_deleted_at: OLD },
    ]),
  ).toEqual([]);
  const versions = ["", ";UNTIL=20210101T000000Z"].map((until) => ({
    id: 1,
    start: OLD,
    end: OLD,
    rules: [`RRULE:FREQ=DAILY${until}`],
  }));
  expect(staying({ time: "end", series: SERIES }, versions)).toEqual([]);
  expect(staying({ time: "end", series: SERIES }, versions.toReversed())).toEqual([versions[0]]);
});

// The last starts are counted in a calendar. 6 January 2020 was a Monday.
test.each([
  ["RRULE:FREQ=DAILY;COUNT=10", "2020-01-15", 4],
  ["RRULE:FREQ=WEEKLY;BYDAY=MO,WE;COUNT=5;INTERVAL=2", "2020-02-03", 17],
  ["RRULE:FREQ=DAILY;BYDAY=MO;COUNT=3", "2020-01-20", 10],
  ["RRULE:FREQ=MONTHLY;BYDAY=1MO;COUNT=12", "2020-12-07", 40],
  ["RRULE:FREQ=YEARLY;COUNT=3", "2022-01-06", 370],
  ["RRULE:FREQ=WEEKLY;UNTIL=20200601T235959Z", "2020-06-01", 3],
  ["RDATE;TZID=Etc/GMT+12:20200301T090000,20230301T090000", "2023-03-01", 3],
])("%s has ended soon after %s", (rule, lastDay, slackDays) => {
  const { series } = Ages.parse({ rows: { time: "end", series: SERIES } }).rows;
  const end = seriesEnd(
    { start: "2020-01-06T09:00:00Z", end: "2020-01-06T10:00:00Z", rules: [rule] },
    series,
  );
  const daysLate = (end - Date.parse(`${lastDay}T10:00:00Z`)) / 86_400_000;
  expect(daysLate).toBeGreaterThanOrEqual(0);
  expect(daysLate).toBeLessThanOrEqual(slackDays);
});

test.each([
  "RRULE:FREQ=WEEKLY",
  "RRULE:FREQ=MONTHLY;BYMONTHDAY=31;COUNT=9",
  "RRULE:FREQ=MONTHLY;BYDAY=5FR;COUNT=9",
  "RRULE:FREQ=MONTHLY;BYDAY=FR;BYMONTHDAY=13;COUNT=9",
  "RRULE:FREQ=DAILY;BYMONTH=1;COUNT=400",
  "RRULE:FREQ=DAILY;UNTIL=never",
  "nonsense",
])("%s is not taken to have ended", (rule) => {
  const { series } = Ages.parse({ rows: { time: "end", series: SERIES } }).rows;
  expect(seriesEnd({ start: OLD, end: OLD, rules: [rule] }, series)).toBe(Infinity);
});
