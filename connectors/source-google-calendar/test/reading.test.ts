import { expect, test } from "vitest";
import { repeatsText } from "../src/reading/repeats.ts";
import { mapping } from "../src/reading/streams.ts";
import { description } from "../src/reading/text.ts";

const { streams } = mapping;
const start = { dateTime: "2024-01-02T10:00:00+01:00", date: null };
const bare = { calendar_id: "me@example.com", id: "weekly", start };
const event = {
  ...bare,
  summary: "Planning",
  iCalUID: "weekly@google.com",
  organizer: { email: "Lead@Example.com" },
};

test("a description loses its markup, and a plain one stays as it is", () => {
  const html =
    '<p>Q1 &amp; <b>Q2</b></p>\n<ul><li><a href="https://example.com">Notes</a></li></ul>End<br><br><style>p{}</style>';
  expect(description(html)).toEqual([
    "Q1 & ",
    { text: "Q2", styles: ["bold"] },
    "\n• ",
    { text: "Notes", link: "https://example.com" },
    "\nEnd",
  ]);
  expect(description("Ask <lead@example.com>\nif a < b &amp;")).toBe(
    "Ask <lead@example.com>\nif a < b &amp;",
  );
});

// The rules are examples of RFC 5545.
test.each([
  ["FREQ=DAILY;COUNT=10", "Every day, 10 times"],
  [
    "FREQ=WEEKLY;INTERVAL=2;UNTIL=19971224T000000Z;WKST=SU;BYDAY=TU,TH",
    "Every 2 weeks on Tuesday, Thursday, until 1997-12-24",
  ],
  ["FREQ=MONTHLY;BYDAY=1SU,-1SU", "Every month on the first Sunday, the last Sunday"],
  ["FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-2", "Every month"],
])("%s", (rule, text) => expect(repeatsText(["EXDATE:20240101", `RRULE:${rule}`])).toBe(text));

test("a series, its moved first occurrence and a copy with only the times are one meeting", () => {
  const moved = {
    id: "weekly_20240102T090000Z",
    recurringEventId: "weekly",
    start: { dateTime: "2024-01-03T09:00:00Z" },
  };
  const copies = [
    streams.events({ ...bare, calendar_id: "other@example.com" }),
    streams.events({ ...event, recurrence: ["RRULE:FREQ=WEEKLY"] }),
    streams.event_occurrences({
      ...event,
      ...moved,
      originalStartTime: { dateTime: "2024-01-02T09:00:00.000Z" },
    }),
  ].map(([entry]) => entry);
  expect(new Set(copies.map(({ sameAs }) => sameAs)).size).toBe(1);
  expect(copies.map(({ detail }) => detail)).toEqual([0, 1, 2]);
});

test("an all-day event has midnights in UTC, and its attendees have their answers as roles", () => {
  const attendees = [
    { email: "Guest@Example.com", responseStatus: "tentative" },
    { email: "room@example.com", resource: true },
  ];
  const [entry, , ...people] = streams.events({
    ...event,
    start: { date: "2024-01-02" },
    end: { date: "2024-01-03" },
    attendees,
  });
  expect(entry).toMatchObject({
    time: Date.UTC(2024, 0, 2),
    author: "lead@example.com",
    meeting: { end: Date.UTC(2024, 0, 3), isAllDay: true },
    people: [{ role: "Maybe", email: "guest@example.com" }, { role: "Room" }],
  });
  expect(people.map(({ id }) => id)).toEqual(["lead@example.com", "guest@example.com"]);
});

test("a cancelled event is deleted, but not the series whose own id leaves event_occurrences", () => {
  const [{ id }] = streams.events(event);
  expect(streams.events({ ...bare, start: null, status: "cancelled" })).toEqual([
    { is: "deletion", entry: id },
  ]);
  const [deletion] = streams.event_occurrences({ ...bare, _ab_cdc_deleted_at: "2024-01-03T00:00:00Z" });
  expect(deletion.entry).toBe(streams.event_occurrences(event)[0].id);
  expect(deletion.entry).not.toBe(id);
});
