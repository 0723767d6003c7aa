import { expect, test } from "vitest";
import { runStream } from "./harness.ts";
import { modelOf, streams } from "./model.ts";

const idsOf = (records: { id: number }[]) => records.map(({ id }) => id).sort((a, b) => a - b);

test.for(["unique", "loaded", "tied", "windowed"] as const)(
  "%s: a time limit ends each sync cleanly, and repeated syncs bring every item",
  async (form) => {
    const model = Object.assign(modelOf(60, ["a", "b"]), { requestMs: 10_000 });
    const delivered: { id: number }[] = [];
    let state: Record<string, unknown> | undefined;
    let syncs = 0;
    while (new Set(idsOf(delivered)).size < model.items.length) {
      expect(++syncs).toBeLessThan(40);
      const run = await runStream(streams[form], model, { state, settings: { max_minutes_per_sync: 1 } });
      expect(run.warnings).toEqual([]);
      expect(run.records.length).toBeGreaterThan(0);
      expect(run.records.length).toBeLessThan(model.items.length);
      // A page that was begun in time may still load its items.
      expect(run.elapsedMs).toBeLessThanOrEqual(60_000 + 2 * model.requestMs);
      delivered.push(...run.records);
      state = run.state;
    }
    // Where positions can tie, nothing shows that the last position of a page is complete.
    const allowedRepeats = form === "tied" ? syncs * model.channels.length : 0;
    expect(delivered.length - model.items.length).toBeLessThanOrEqual(allowedRepeats);
  },
);

test("heads that would take all the time do not starve a gap", async () => {
  const model = modelOf(1, [..."abcdefgh"]);
  for (let position = 2; position <= 20; position++) model.add(position, "a");
  const first = await runStream(streams.unique, model, { settings: { max_records_per_sync: 11 } });
  const settings = { max_minutes_per_sync: 1, max_requests_per_second: 0.1 };
  const second = await runStream(streams.unique, model, { state: first.state, settings });
  expect(second.records.slice(0, 4).map(({ position }) => position)).toEqual([16, 15, 14, 13]);
});

test("under a limit that holds one request, heads and gaps both get their turns", async () => {
  const model = modelOf(12, ["a", "b"]);
  let { state, records } = await runStream(streams.unique, model, { settings: { max_records_per_sync: 8 } });
  for (const channel of model.channels) model.add(13, channel);
  const settings = { max_minutes_per_sync: 0.1, max_requests_per_second: 0.1 };
  for (let left = 10; left > 0; left--) {
    const run = await runStream(streams.unique, model, { state, settings });
    records = [...records, ...run.records];
    state = run.state;
  }
  expect(idsOf(records)).toEqual(idsOf(model.items));
});

test("a full refresh ignores both limits", async () => {
  const model = Object.assign(modelOf(40), { requestMs: 10_000 });
  const run = await runStream(streams.unique, model, {
    settings: { max_minutes_per_sync: 0.1, max_records_per_sync: 1 },
    configured: { sync_mode: "full_refresh" },
  });
  expect(run.records).toHaveLength(40);
});
