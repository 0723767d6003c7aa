// Calendar's event_occurrences against Python's dateutil, which shares no code with the connector or its stand-in.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startCalendar } from "../../connectors/source-google-calendar/test/stand-in/index.ts";
import { syncsOf } from "../../packages/testkit/src/index.ts";
import { TOOLS } from "./pinned-tools.ts";

const EXPAND = `
import json, sys
from datetime import datetime, timezone
from dateutil import rrule, tz
job = json.load(sys.stdin)
horizon = datetime.fromtimestamp(job["horizon"] / 1000, timezone.utc)
lines = []
for series in job["series"]:
    start, rules = series["start"], "\\n".join(series["recurrence"])
    if "date" in start:
        first, last = datetime.fromisoformat(start["date"]), horizon.replace(tzinfo=None)
    else:
        first, last = datetime.fromisoformat(start["dateTime"]).astimezone(tz.gettz(start["timeZone"])), horizon
    for time in rrule.rrulestr(rules, dtstart=first, forceset=True):
        if time >= last:
            break
        text = time.strftime("%Y-%m-%d") if "date" in start else time.astimezone(timezone.utc).strftime("%Y-%m-%dT%H:%M")
        lines.append(series["id"] + " " + text)
print(json.dumps(sorted(lines)))
`;

const DAY = 86_400_000;

function timed(id, dateTime, timeZone, ...recurrence) {
  const end = new Date(Date.parse(dateTime) + 1_800_000).toISOString();
  return { id, start: { dateTime, timeZone }, end: { dateTime: end, timeZone }, recurrence };
}

test("occurrences agree with dateutil across changes to summer time, also after the series change", async ({
  onTestFinished,
}) => {
  const python = join(await TOOLS.dateutil(), "python");
  const google = await startCalendar();
  onTestFinished(google.close);
  const { primary } = google;
  const { sync } = syncsOf("source-google-calendar", google, ["event_occurrences"]);
  const rows = new Map();
  async function compared() {
    const horizon = (Math.floor(Date.now() / DAY) + 366) * DAY;
    for (const row of (await sync()).records()) rows.set(row.id, row);
    const standing = [...rows.values()]
      .filter((row) => !row._ab_cdc_deleted_at)
      .map(
        ({ recurringEventId, start }) =>
          `${recurringEventId} ${start.date ?? new Date(start.dateTime).toISOString().slice(0, 16)}`,
      );
    const input = JSON.stringify({ horizon, series: primary.list() });
    expect(standing.sort()).toEqual(
      JSON.parse(execFileSync(python, ["-c", EXPAND], { input, encoding: "utf8" })),
    );
    return standing;
  }

  primary.timeZone = "Pacific/Auckland";
  for (const series of [
    timed("berlin", "2026-03-02T09:00:00+01:00", "Europe/Berlin", "RRULE:FREQ=WEEKLY;BYDAY=MO,TH"),
    timed(
      "york",
      "2026-03-01T23:30:00-05:00",
      "America/New_York",
      "RRULE:FREQ=DAILY;COUNT=20",
      "EXDATE;TZID=America/New_York:20260309T233000",
    ),
    timed("sydney", "2026-01-30T08:00:00+11:00", "Australia/Sydney", "RRULE:FREQ=MONTHLY;BYDAY=-1FR"),
    {
      id: "days",
      start: { date: "2026-09-20" },
      end: { date: "2026-09-21" },
      recurrence: ["RRULE:FREQ=DAILY"],
    },
  ])
    primary.add(series);
  // Berlin's clocks go forward on 29 March.
  expect(await compared()).toEqual(
    expect.arrayContaining(["berlin 2026-03-26T08:00", "berlin 2026-03-30T07:00"]),
  );

  primary.edit("berlin", { recurrence: ["RRULE:FREQ=WEEKLY;BYDAY=MO,TH;UNTIL=20260322T225959Z"] });
  primary.add(timed("later", "2026-03-23T10:00:00+01:00", "Europe/Berlin", "RRULE:FREQ=WEEKLY"));
  primary.edit(
    "sydney",
    timed("sydney", "2026-01-30T08:00:00+10:00", "Australia/Brisbane", "RRULE:FREQ=MONTHLY;BYDAY=-1FR"),
  );
  primary.delete("york");
  await compared();
});
