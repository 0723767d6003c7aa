import { expect, test } from "vitest";
import { field, StaleToken, timeline } from "../src/index.ts";
import { outcomeOf, runStream } from "./harness.ts";
import { Model, modelOf, positions, streams } from "./model.ts";
import { Remote } from "./remote.ts";

test("every head is read before any gap, and gaps then take turns", async () => {
  const model = modelOf(12, ["a", "b"]);
  await runStream(streams.loaded, model, { settings: { max_records_per_sync: 100 } });
  expect(model.requests.filter((request) => request.startsWith("page")).join()).toBe(
    "page a,page b,".repeat(3).slice(0, -1),
  );
});

test("a batch that one busy channel fills starves no other", async () => {
  const model = modelOf(1, ["a", "b", "c"]);
  const served = new Set();
  for (let run = 1, state: Record<string, unknown> | undefined; run <= 3; run++) {
    for (let index = 0; index < 4; index++) model.add(run * 10 + index, "a");
    const result = await runStream(streams.unique, model, { state, settings: { max_records_per_sync: 2 } });
    for (const record of result.records) served.add(record.channel);
    state = result.state;
  }
  expect([...served]).toEqual(["a", "b", "c"]);
});

test("no item is loaded past the batch", async () => {
  const model = modelOf(20);
  await runStream(streams.loaded, model, { settings: { max_records_per_sync: 6 } });
  expect(model.requests.filter((request) => request.startsWith("load"))).toHaveLength(6);
});

test.for(["unique", "clockless"] as const)(
  "%s: an earlier start date backfills only the difference",
  async (form) => {
    const model = modelOf(10);
    const settings = { start_date: "1970-01-01T00:00:07Z", recheck_pages_per_sync: 0, lookback_window: 0 };
    const first = await runStream(streams[form], model, { settings });
    model.requests = [];
    const idle = await runStream(streams[form], model, { state: first.state, settings });
    expect(model.requests).toEqual(["page a"]);
    const second = await runStream(streams[form], model, {
      state: idle.state,
      settings: { start_date: "1970-01-01T00:00:03Z" },
    });
    expect([positions(first), positions(second)]).toEqual([
      [10, 9, 8, 7],
      [6, 5, 4, 3],
    ]);
  },
);

test("a refused or vanished channel keeps its state, and a new one gets its whole history", async () => {
  const model = modelOf(2, ["a", "b", "c"]);
  model.channels = ["a", "b"];
  const first = await runStream(streams.unique, model);
  model.add(3, "a");
  model.add(3, "b");
  Object.assign(model, { channels: ["a", "c"], refused: new Set(["a"]) });
  const second = await runStream(streams.unique, model, { state: first.state });
  expect([second.warnings, positions(second)]).toEqual([
    [expect.stringMatching(/^No longer read.*: b\./), "a is refused"],
    [2, 1],
  ]);
  expect((await runStream(streams.unique, model, { state: second.state })).warnings).toEqual([
    "a is refused",
  ]);
  Object.assign(model, { channels: ["a", "b", "c"], refused: new Set() });
  expect(positions(await runStream(streams.unique, model, { state: second.state }))).toEqual([3, 3]);
});

test("a refused item leaves only its own position open", async () => {
  const model = modelOf(6);
  model.refused.add(3);
  const first = await runStream(streams.loaded, model);
  model.refused.clear();
  const second = await runStream(streams.loaded, model, { state: first.state });
  expect([positions(first), first.warnings, positions(second)]).toEqual([
    [6, 5, 3, 2, 1],
    ["3 is refused"],
    [4],
  ]);
});

test("ties that outnumber the batch all arrive", async () => {
  const model = modelOf(1);
  for (let index = 0; index < 11; index++) model.add(5);
  const first = await runStream(streams.tied, model, { settings: { max_records_per_sync: 2 } });
  expect(positions(first)).toEqual(Array(11).fill(5));
  expect(positions(await runStream(streams.tied, model, { state: first.state }))).toEqual([1]);
});

test("an item that joins the newest position after it was read still arrives", async () => {
  const model = modelOf(100);
  const first = await runStream(streams.settling, model, { now: 100_000 });
  const late = model.add(100);
  const second = await runStream(streams.settling, model, { state: first.state, now: 200_000 });
  expect(second.records).toContainEqual(late);
  expect((await runStream(streams.settling, model, { state: second.state, now: 200_000 })).records).toEqual(
    [],
  );
});

test("the look-back counts from the previous sync, however long ago that was", async () => {
  const day = 86_400;
  const model = new Model();
  const [old, young] = [model.add(8 * day), model.add(9.5 * day)];
  const settings = { recheck_pages_per_sync: 0 };
  const first = await runStream(streams.stamped, model, { now: 10 * day * 1000, settings });
  old.editedAt = young.editedAt = 11 * day * 1000;
  const second = await runStream(streams.stamped, model, {
    state: first.state,
    now: 50 * day * 1000,
    settings,
  });
  expect(second.records).toEqual([young]);
});

test("an expired feed is made up for by reading only the time since its last drain", async () => {
  const model = modelOf(30);
  const first = await runStream(streams.windowed, model, { now: 1e9 });
  const missed = model.add(1e6 + 5);
  model.oldestToken = model.log.length;
  const second = await runStream(streams.windowed, model, { state: first.state, now: 2e9 });
  expect([second.records, second.warnings]).toEqual([[missed], ["the feed expired"]]);
  expect(second.state.partitions[0].ranges.map((range: string[]) => range.slice(0, 2))).toEqual([
    ["future", "beginning"],
  ]);
});

test("a full refresh resumes only its own unfinished attempt", async () => {
  const model = Object.assign(modelOf(16), { requestMs: 16_000 });
  const configured = { sync_mode: "full_refresh", sync_id: 7, generation_id: 2 };
  const whole = await runStream(streams.unique, model, { configured });
  const midway = outcomeOf(whole.messages.slice(0, whole.messages.findIndex(({ state }) => state) + 1));
  const read = async (state: Record<string, unknown>, changes = {}) =>
    (await runStream(streams.unique, model, { state, configured: { ...configured, ...changes } })).records;
  const rest = await read(midway.state);
  expect(Math.min(midway.records.length, rest.length)).toBeGreaterThan(0);
  expect([...midway.records, ...rest]).toEqual(model.items.toReversed());
  expect(await read(midway.state, { sync_id: 8, generation_id: 3 })).toHaveLength(16);
  expect(await read(midway.state, { destination_sync_mode: "overwrite" })).toHaveLength(16);
  expect(await read(whole.state)).toHaveLength(16);
});

test.for([
  ["an empty page with no end mark", async () => ({ items: [] })],
  ["a token that repeats", async () => ({ items: [], token: "same" })],
  ["a token that is always refused", () => Promise.reject(new StaleToken("refused"))],
] as const)("%s leaves the gap open, with a warning", async ([, below]) => {
  const stream = timeline({
    name: "items",
    description: "",
    record: field.object({ id: field.integer }),
    primaryKey: ["id"],
    cursorField: "id",
    pageSize: 2,
    time: (id: number) => id,
    partitions: async () => [{ id: "a" }],
    page: async (_service, _partition, { olderThan }) => (olderThan ? below() : { items: [9, 8] }),
    position: (id) => BigInt(id),
    records: (id) => [{ id }],
  });
  const run = await runStream(stream, new Remote());
  expect(run.state.partitions[0].ranges).toEqual([["9", "8", 9, 8]]);
  expect(run.warnings).toEqual([expect.stringContaining("gap stays open")]);
});

test("a recheck budget that is large enough finds every edit in one sync, whenever each span was read", async () => {
  const model = modelOf(24);
  let state: Record<string, unknown> | undefined;
  for (const now of [1e9, 2e9, 3e9]) {
    ({ state } = await runStream(streams.stamped, model, {
      state,
      now,
      settings: { max_records_per_sync: 8 },
    }));
  }
  for (const item of model.items) item.editedAt = 4e9;
  expect((await runStream(streams.stamped, model, { state, now: 5e9 })).records).toHaveLength(24);
});
