import { expect, test } from "vitest";
import { epochClock, timeline } from "../src/index.ts";
import { runStream } from "./harness.ts";
import { type Item, key, Model, modelOf, ordered } from "./model.ts";

const versioned = (version = (item: Item): string | undefined => `${item.editedAt}`, settleMs = 0) =>
  timeline({ ...ordered, clock: epochClock(1000), key, version, settleMs });

test("an item that turns up inside a closed range arrives once, and alone", async () => {
  const model = modelOf(10);
  const first = await runStream(versioned(), model);
  const shared = model.add(5);
  const second = await runStream(versioned(), model, { state: first.state });
  const third = await runStream(versioned(), model, { state: second.state });
  expect([second.records, third.records]).toEqual([[shared], []]);
});

test("a version that was delivered is not delivered again from a new position", async () => {
  const model = new Model();
  const [moved, edited] = [model.add(1), model.add(2)];
  const { state } = await runStream(versioned(), model);
  moved.position = 3;
  Object.assign(edited, { position: 4, editedAt: 4000 });
  expect((await runStream(versioned(), model, { state })).records).toEqual([edited]);
});

test("every one of 3,000 new versions arrives", async () => {
  const model = Object.assign(modelOf(3000), { pageSize: 500 });
  const { state } = await runStream(versioned(), model);
  for (const item of model.items) Object.assign(item, { position: item.position + 3000, editedAt: 1 });
  expect((await runStream(versioned(), model, { state })).records).toHaveLength(3000);
});

test("items without a version add nothing to state", async () => {
  const model = Object.assign(modelOf(500), { pageSize: 100 });
  const untracked = versioned(() => undefined);
  const { state } = await runStream(untracked, model);
  expect(JSON.stringify(state).length).toBeLessThan(500);
  expect((await runStream(untracked, model, { state })).records).toEqual([]);
});

test("an item that changes under the same version before it has settled arrives again", async () => {
  const model = new Model();
  const item = model.add(100);
  const stream = versioned((each) => `${each.position}`, 5000);
  const first = await runStream(stream, model, { now: 101_000 });
  item.hiddenAt = 102_000;
  const second = await runStream(stream, model, { state: first.state, now: 200_000 });
  const third = await runStream(stream, model, { state: second.state, now: 300_000 });
  expect([first.records.length, second.records, third.records]).toEqual([1, [item], []]);
});
