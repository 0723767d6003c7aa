import { JsonCursor } from "@gapless/core/destination";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseDate, parseTimestamp, readUtcTimestamp } from "./temporals.ts";

function readQuickly(text: string): bigint | undefined {
  const cursor = new JsonCursor();
  cursor.moveTo(Buffer.from(`"${text}"`), 0);
  return readUtcTimestamp(cursor);
}

test("both ways of reading a timestamp agree with Date, to the microsecond", async () => {
  const dates = fc.date({ min: new Date("1700-01-01"), max: new Date("2250-01-01"), noInvalidDate: true });
  const property = fc.property(dates, fc.integer({ min: 100, max: 999 }), (date, micros) => {
    const text = date.toISOString().replace("Z", `${micros}Z`);
    const expected = BigInt(date.getTime()) * 1000n + BigInt(micros);
    expect([readQuickly(text), parseTimestamp(text)]).toEqual([expected, expected]);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  "2023-02-29T00:00:00Z",
  "2023-13-01T00:00:00Z",
  "2023-01-01T24:00:00Z",
  "2023-01-01T00:00:00.Z",
  "now",
])("%s is no timestamp", (text) =>
  expect([readQuickly(text), parseTimestamp(text)]).toEqual([undefined, undefined]),
);

test("dates before the year 100 and before Christ keep their year", () => {
  expect([parseDate("0001-01-01"), parseDate("0001-12-31 BC")]).toEqual([-719_162, -719_163]);
});
