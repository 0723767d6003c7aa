import { expect, test } from "vitest";
import { timeWindows } from "../../src/index.ts";
import { DAY, Desk, HOUR, shape } from "./desk.ts";

const START = new Desk().nextSyncAt;
const stream = timeWindows({
  ...shape,
  windowMs: 2 * DAY,
  earliest: new Date(START - 100 * DAY),
  // Both edges belong to the window.
  window: (desk: Desk, { from, to }) =>
    desk.send({ label: "window" }, () => {
      expect(to - from).toBeLessThanOrEqual(2 * DAY);
      return [...desk.rows.values()].filter(({ at }) => from <= at && at <= to);
    }),
  time: (row) => row.at,
});

test("rows come newest first, and those on an edge come once", async () => {
  const desk = new Desk().fill(
    60,
    (index) => START - (1 + Math.floor(index / 3)) * DAY + 1000 * (2 - (index % 3)),
  );
  expect((await desk.sync(stream)).ids).toEqual([...desk.rows.keys()]);
});

test("empty windows are asked for once, however short the syncs and however long the account is idle", async () => {
  const desk = new Desk().fill(1, () => START - 90 * DAY);
  const ids = [];
  for (let left = 60; left > 0; left--)
    ids.push(...(await desk.sync(stream, { max_minutes_per_sync: 1e-6 })).ids);
  expect(ids).toEqual(["r0"]);
  await desk.sync(stream, {}, HOUR);
  expect(desk.requests).toEqual(["check", "window"]);
});

test("a machine whose clock is a week ahead closes nothing that is still to come", async () => {
  const desk = new Desk();
  desk.aheadMs = 7 * DAY;
  await desk.sync(stream);
  desk.put("new", START + HOUR);
  expect((await desk.sync(stream, {}, DAY)).ids).toEqual(["new"]);
});
