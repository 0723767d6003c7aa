import { expect, test } from "vitest";
import { destinationOf, escapesFormulas } from "./destination.ts";

test.each([
  [true, true],
  ["Yes", true],
  [" TRUE ", true],
  ["no", false],
  [undefined, false],
])("escape_formulas: %j is read as the destination reads it", (escape_formulas, isOn) => {
  expect(escapesFormulas(destinationOf("/out", "csv", { format: { escape_formulas } }))).toBe(isOn);
});
