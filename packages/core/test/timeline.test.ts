import { expect, test } from "vitest";
import { field, StaleToken, timeline } from "../src/index.ts";
import { runStream } from "./harness.ts";
import { Model, streams } from "./model.ts";

function modelOf(count: number, channels = ["a"]) {
  const model = Object.assign(new Model(), { channels });
  for (let position = 1; position <= count; position++)
    for (const channel of channels) model.add(position, channel);
  return model;
}

const positions = (run: { records: { position: number }[] }) => run.records.map((record) => record.position);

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
    const settings = { start_date: 7000, recheck_pages_per_sync: 0, lookback_window: 0 };
    const first = await runStream(streams[form], model, { settings });
    model.requests = [];
    const idle = await runStream(streams[form], model, { state: first.state, settings });
    expect(model.requests).toEqual(["page a"]);
    const second = await runStream(streams[form], model, {
      state: idle.state,
      settings: { start_date: 3000 },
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
  expect([second.warnings, positions(second)]).toEqual([["a is refused"], [2, 1]]);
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
  const model = modelOf(8);
  const refresh = { id: "7/2", mayResume: true };
  const whole = await runStream(streams.unique, model, { refresh, checkpointEvery: 3 });
  const midway = whole.messages.find((message) => message.state).state.stream.stream_state;
  const count = async (state: Record<string, unknown>, changes = {}) =>
    (await runStream(streams.unique, model, { state, refresh: { ...refresh, ...changes } })).records.length;
  expect(await count(midway)).toBe(5);
  expect([
    await count(midway, { id: "8/3" }),
    await count(midway, { mayResume: false }),
    await count(whole.state),
  ]).toEqual([8, 8, 8]);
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
  const run = await runStream(stream, undefined);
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
