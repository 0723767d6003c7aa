import * as fc from "fast-check";
import { expect, test } from "vitest";
import { mergedKey, partsToScan, planMerges, wereMerged } from "./plan.ts";

const LARGEST = 100;
const part = (size: number, mark?: "compacted") => ({ stream: "s", key: "", size, crc32c: "", mark });

test("a merge takes neighbours of one kind, within the limit, and leaves no two small ones apart", async () => {
  const scanned = fc.record({
    size: fc.integer({ min: 1, max: 130 }),
    kind: fc.constantFrom("a", "a", "a", "b", undefined),
    repeats: fc.constantFrom(0, 0, 1, 50),
  });
  const property = fc.property(fc.array(scanned, { maxLength: 30 }), (given) => {
    const parts = given.map(({ size, ...rest }, firstRow) => ({
      ...rest,
      part: part(size),
      firstRow,
      rows: 100,
    }));
    const merges = planMerges(parts, LARGEST);
    for (const merge of merges) {
      const [{ firstRow, kind }] = merge;
      expect(merge).toEqual(parts.slice(firstRow, firstRow + merge.length));
      expect(merge.filter((each) => each.kind === undefined || each.kind !== kind)).toEqual([]);
      if (merge.length > 1)
        expect(merge.reduce((sum, each) => sum + each.part.size, 0)).toBeLessThanOrEqual(LARGEST);
    }
    const left = parts.filter(
      (each) => each.kind && each.part.size < LARGEST / 2 && !merges.flat().includes(each),
    );
    expect(
      left.filter(
        (each, at) =>
          each.repeats > 0 ||
          (left[at + 1]?.firstRow === each.firstRow + 1 && left[at + 1].kind === each.kind),
      ),
    ).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("large parts are read again only where enough is new", () => {
  const [large, small] = [part(90, "compacted"), part(20, "compacted")];
  const scanned = (...parts) => Array.from(partsToScan(parts, LARGEST), ({ size }) => size);
  expect([scanned(large, small), scanned(large, small, part(1)), scanned(large, small, part(10))]).toEqual([
    [],
    [20, 1],
    [90, 20, 10],
  ]);
});

test("a merged part takes a free name in its first part's place", () => {
  const taken = (key: string) => key.includes("-4");
  expect(
    ["a-1/2024_01_02_17_0.jsonl.gz", "s/2024_01_02_17_3-3.avro"].map((key) => mergedKey(key, taken)),
  ).toEqual(["a-1/2024_01_02_17_0-1.jsonl.gz", "s/2024_01_02_17_3-5.avro"]);
});

test.for([
  [["s/d_1_0.csv", "s/d_2_0.csv"], ["s/d_1_0-1.csv", "s/d_3_0.csv"], true],
  [["s/d_1_0-1.csv", "s/d_1_10.csv"], ["s/d_1_0-2.csv"], true],
  [["s/d_2_0.csv"], ["s/d_1_0.csv", "s/d_1_0-1.csv"], true],
  [[], [], true],
  [["s/d_2_0.csv"], ["s/d_1_0.csv", "s/d_3_0-1.csv"], false],
  [["s/d_3_0.csv"], ["s/d_1_0-1.csv", "s/d_2_0.csv"], false],
  [["s/d_1_0-2.csv"], ["s/d_1_0-1.csv"], false],
  [["s/d_2_0.avro"], ["s/d_1_0-1.csv"], false],
  [["t/d_2_0.csv"], ["s/d_1_0-1.csv"], false],
  [["s/mine.csv@17"], ["s/d_1_0-1.csv"], false],
] as const)("%j may have been merged into %j: %s", ([gone, present, expected]) => {
  expect(
    wereMerged(
      gone,
      present.map((key) => ({ key })),
    ),
  ).toBe(expected);
});
