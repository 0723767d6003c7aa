import { expect, test } from "vitest";
import { outcomeOf, runStream } from "./harness.ts";
import { modelOf, streams } from "./model.ts";

const countsOf = (run: Awaited<ReturnType<typeof runStream>>) =>
  run.messages.flatMap(({ state }) => state?.sourceStats.recordCount ?? []);

test("a checkpoint follows every 1,000 records, also within a page, and covers exactly those", async () => {
  const model = Object.assign(modelOf(2500), { pageSize: 700 });
  const run = await runStream(streams.unique, model);
  expect(countsOf(run)).toEqual([1000, 1000, 500]);
  const { state } = outcomeOf(run.messages.slice(0, run.messages.findIndex(({ state }) => state) + 1));
  expect((await runStream(streams.unique, model, { state })).records).toEqual(run.records.slice(1000));
});

test.for(["unique", "loaded", "tied", "windowed"] as const)(
  "%s: a slow sync has a checkpoint every 30 seconds",
  async (form) => {
    const model = Object.assign(modelOf(100), { requestMs: 10_000 });
    const run = await runStream(streams[form], model);
    expect(run.records).toHaveLength(100);
    // Three pages, and the rest of the one in which the last checkpoint fell.
    expect(Math.max(...countsOf(run))).toBeLessThanOrEqual(4 * model.pageSize);
    expect(countsOf(run).length).toBeLessThanOrEqual(run.elapsedMs / 30_000 + 1);
  },
);
