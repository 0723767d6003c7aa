import { expect, test } from "vitest";
import { DigestTable, rowDigest } from "./digest-table.ts";

test("among 100,000 digests, each has its own last value and no other is found", () => {
  const digestAt = (index: number) => rowDigest(String(index));
  const table = new DigestTable();
  const indexes = Array.from({ length: 100_000 }, (_, index) => index);
  for (const index of indexes) table.set(digestAt(index % 60_000), index);
  const expected = (index: number) => (index >= 60_000 ? undefined : index < 40_000 ? index + 60_000 : index);
  expect(indexes.filter((index) => table.get(digestAt(index)) !== expected(index))).toEqual([]);
  expect([table.size, [...table.entries()].length]).toEqual([60_000, 60_000]);
});
