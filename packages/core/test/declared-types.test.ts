import { expect, test } from "vitest";
import { toDeclaredTypes } from "../src/schema/declared-types.ts";
import { field, toRecordSchema } from "../src/schema/record.ts";

const { text, integer, number, flag, json, timestamp, list, object } = field;
const convert = toDeclaredTypes(
  toRecordSchema(
    object({ text, integer, number, flag, json, timestamp, rows: list(object({ count: integer })) }),
  ),
);

test("a value that a service sends in another type gets the declared one, at any depth", () => {
  const sent = {
    text: 7,
    integer: "-2",
    number: "1.5",
    flag: "false",
    rows: [{ count: "3" }, { count: "" }],
  };
  const before = structuredClone(sent);
  expect(convert(sent)).toEqual({
    text: "7",
    integer: -2,
    number: 1.5,
    flag: false,
    rows: [{ count: 3 }, { count: null }],
  });
  expect(sent).toEqual(before);
});

test.each([
  { integer: "007" },
  { integer: "9007199254740993" },
  { integer: "1.5" },
  { integer: " " },
  { number: "1.10" },
  { number: "Infinity" },
  { flag: "yes" },
  { text: { nested: 1 } },
  { timestamp: 1_700_000_000 },
  { json: { count: "1" }, undeclared: "1", rows: "none" },
])("what would lose something stays as it is: %j", (record) => {
  expect(convert(record)).toBe(record);
});
