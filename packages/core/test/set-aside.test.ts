import { expect, test } from "vitest";
import { epochClock, field, list, type ServiceRules, timeline } from "../src/index.ts";
import { attemptStream } from "./harness.ts";
import { type Item, Model, ordered, streams } from "./model.ts";

/** A model in which the requests that `fails` picks answer with a server error. */
class Failing extends Model {
  override rules: ServiceRules = { name: "Model", classify: () => ({ action: "retry" }) };
  fails = (_label: string) => false;

  override send<T>(request: { label: string }, answer: () => T) {
    return super.send(request, () => {
      if (this.fails(request.label)) throw new Error("HTTP 500");
      return answer();
    });
  }
}

function failing(count: number, fails: Failing["fails"], channels = ["a"]) {
  const model = Object.assign(new Failing(), { fails, channels, requestMs: 10 });
  for (let position = 1; position <= count; position++)
    for (const channel of channels) model.add(position, channel);
  return model;
}

const idsOf = (...runs: { records: Item[] }[]) =>
  runs.flatMap((run) => run.records.map(({ id }) => id)).sort((a, b) => a - b);
const upTo = (count: number) => Array.from({ length: count }, (_, id) => id);
const messagesOf = (run: { errors: { message: string }[] }) => run.errors.map(({ message }) => message);

test("the others go on at full speed while an item is retried, and it takes no room in the batch", async () => {
  const model = failing(40, (label) => label === "load 39");
  const run = await attemptStream(streams.loaded, model, { settings: { max_records_per_sync: 30 } });
  const times = run.messages.flatMap(({ record }) => record?.emitted_at ?? []);
  expect(idsOf(run)).toEqual(upTo(39).slice(9));
  expect(Math.max(...times) - Math.min(...times)).toBeLessThan(250);
  expect(messagesOf(run)).toEqual([expect.stringMatching(/item 40 in a is set aside.*HTTP 500/)]);
  expect(run.elapsedMs).toBeLessThan(31_000);
});

test("twenty failing partitions hold up no other, and make one message with a count", async () => {
  const channels = upTo(21).map((index) => `channel${1000 + index}`);
  const model = failing(8, (label) => /page channel10[01]/.test(label), channels);
  const startedAt = model.nextSyncAt;
  const run = await attemptStream(streams.unique, model);
  expect(run.messages.flatMap(({ record }) => (record ? record.emitted_at - startedAt < 250 : []))).toEqual(
    Array(8).fill(true),
  );
  expect(messagesOf(run)).toEqual([
    expect.stringMatching(/^items: 20 things are set aside: channel1000, .*channel1019\. For example/),
  ]);
});

test.for(["loaded", "windowed"] as const)(
  "%s: past the bound of what is remembered, nothing is lost and the rest arrives",
  async (form) => {
    const model = failing(2400, (label) => /^load \d*[0-7]$/.test(label));
    model.pageSize = 200;
    const first = await attemptStream(streams[form], model);
    const second = await attemptStream(streams[form], model, { state: first.state });
    expect(idsOf(first)).toEqual(upTo(2400).filter((id) => id % 10 > 7));
    expect([first.exitCode, second.exitCode, second.state.partitions[0].aside.length]).toEqual([1, 0, 1000]);
    expect(second.warnings).toEqual([
      expect.stringContaining("1000 things"),
      expect.stringMatching(/920 things are left open/),
    ]);
    model.fails = () => false;
    const third = await attemptStream(streams[form], model, { state: second.state });
    expect([...new Set(idsOf(first, third))]).toEqual(upTo(2400));
    expect([
      third.warnings,
      third.state.partitions[0].aside,
      third.state.partitions[0].ranges.length,
    ]).toEqual([[], undefined, 1]);
  },
);

test("an item that is read in part arrives once in part, again when more can be read, and once whole", async () => {
  let readable = 1;
  const stream = timeline({
    ...ordered,
    clock: epochClock(1000),
    size: () => 3,
    records: async () => ({
      records: upTo(readable).map((id) => ({ id })),
      missing: readable < 3 ? new Error("the rest is broken") : undefined,
    }),
  });
  const model = failing(1, () => false);
  const outcomes = [];
  let state: Record<string, unknown> | undefined;
  for (readable of [1, 1, 2, 2, 3, 3]) {
    const run = await attemptStream(stream, model, { state });
    outcomes.push([run.records.length, run.exitCode, run.warnings.length]);
    state = run.state;
  }
  expect(outcomes).toEqual([
    [1, 1, 0],
    [0, 0, 1],
    [2, 0, 1],
    [0, 0, 1],
    [3, 0, 0],
    [0, 0, 0],
  ]);
});

test.for([
  ["a timeline", streams.unique],
  [
    "a list",
    list({
      name: "items",
      description: "",
      record: field.object({ id: field.text }),
      primaryKey: ["id"],
      parents: async (model: Model) => model.channels,
      page: (model, _token, id) => model.send({ label: `page ${id}` }, () => ({ records: [{ id }] })),
    }),
  ],
] as const)(
  "a full refresh of %s that lacks a part is never complete, and is an error once",
  async ([, stream]) => {
    const model = failing(1, (label) => label === "page b", ["a", "b"]);
    const outcomes = [];
    let state: Record<string, unknown> | undefined;
    for (const isMended of [false, false, true]) {
      if (isMended) model.fails = () => false;
      const run = await attemptStream(stream, model, { state, configured: { sync_mode: "full_refresh" } });
      outcomes.push([
        run.records.length,
        run.exitCode,
        run.messages.at(-1).trace.stream_status.status,
        run.state.isIncomplete,
      ]);
      state = run.state;
    }
    expect(outcomes).toEqual([
      [1, 1, "INCOMPLETE", true],
      [1, 0, "INCOMPLETE", true],
      [2, 0, "COMPLETE", undefined],
    ]);
  },
);

test("a secret in a failure's cause does not reach the state", async () => {
  const stream = timeline({
    ...ordered,
    clock: epochClock(1000),
    records(_item, { service }) {
      service.context.addSecret("dummy-secret-value");
      throw new Error("cannot use dummy-secret-value");
    },
  });
  const run = await attemptStream(
    stream,
    failing(1, () => false),
  );
  expect(run.state.partitions[0].aside[0].failure.cause).toContain("cannot use");
  expect(JSON.stringify(run.messages)).not.toContain("dummy-secret-value");
});
