import { describe, expect, test } from "vitest";
import { childrenOfUpdated, SystemError, updatedSince } from "../../src/index.ts";
import { DAY, Desk, HOUR, PAGE, pageByCursor, SECOND, STREAMS, shape } from "./desk.ts";

const { cursor, cap, children } = STREAMS;
const START = new Desk().nextSyncAt;
const daily = (count: number) => new Desk().fill(count, (index) => START - (index + 0.5) * DAY);
const sizeOf = (desk: Desk) => JSON.stringify(desk.state).length;

test("the first sync gives the last day first, and then the history", async () => {
  const desk = daily(6);
  expect((await desk.sync(cursor, { max_records_per_sync: 3 })).ids).toEqual(["r0", "r5", "r4"]);
  desk.put("new");
  expect((await desk.sync(cursor, { max_records_per_sync: 3 })).ids).toEqual(["new", "r3", "r2"]);
  expect((await desk.sync(cursor, { max_records_per_sync: 3 })).ids).toEqual(["r1"]);
});

test.for([HOUR, 30 * DAY])(
  "55 rows that share the last time, %d ms ago, come once in batches of 7",
  async (age) => {
    const desk = new Desk().fill(55, () => START - age);
    const ids = [];
    for (let left = 10; left > 0; left--)
      ids.push(...(await desk.sync(cursor, { max_records_per_sync: 7 })).ids);
    expect(ids.sort()).toEqual([...desk.rows.keys()].sort());

    // Once they have left the look-back they are neither listed nor remembered.
    await desk.sync(cursor, {}, 2 * DAY);
    expect((await desk.sync(cursor, {}, HOUR)).ids).toEqual([]);
    expect(desk.requests).toEqual(["check", "page"]);
    expect(sizeOf(desk)).toBeLessThan(400);
  },
);

test("a row that joins the last time, and a second edit within one second, both come", async () => {
  const desk = new Desk().fill(2, () => START);
  await desk.sync(cursor, { lookback_window: 0 });
  desk.put("a", START);
  desk.put("r1", START);
  expect((await desk.sync(cursor, { lookback_window: 0 })).ids).toEqual(["a", "r1"]);
});

test("a late row comes by the look-back, and an older one once that is widened", async () => {
  const desk = daily(5);
  await desk.sync(cursor);
  desk.put("late", START - 23 * HOUR);
  desk.put("later", START - 26 * HOUR);
  expect((await desk.sync(cursor, {}, HOUR)).ids).toEqual(["late"]);
  expect((await desk.sync(cursor, { lookback_window: 1.2 })).ids).toContain("later");
});

test("moving the start date earlier reads the difference", async () => {
  const desk = daily(6);
  const from = (days: number) => ({ start_date: new Date(START - days * DAY).toISOString() });
  expect((await desk.sync(cursor, from(3))).ids).toEqual(["r0", "r2", "r1"]);
  expect((await desk.sync(cursor, from(5))).ids).toEqual(["r4", "r3"]);
  expect((await desk.sync(cursor)).ids).toEqual(["r5"]);
});

test("a full refresh holds a row that is edited while it runs", async () => {
  const desk = daily(40);
  desk.meanwhile = () => desk.requests.length === 4 && desk.put("r2", Date.now());
  const { ids } = await desk.sync(cursor, {}, 0, { configured: { sync_mode: "full_refresh" } });
  expect(ids.sort()).toEqual([...desk.rows.keys()].sort());
});

test("a machine whose clock is a week ahead misses no late row", async () => {
  const desk = daily(3);
  desk.aheadMs = 7 * DAY;
  await desk.sync(cursor);
  desk.put("late", START - 20 * HOUR);
  expect((await desk.sync(cursor, {}, HOUR)).ids).toEqual(["late"]);
});

test("after a sync in which both clocks were a week ahead, new and late rows come", async () => {
  const desk = daily(3);
  await desk.sync(cursor, {}, 7 * DAY);
  desk.nextSyncAt = START + HOUR;
  desk.put("late", START - 20 * HOUR);
  desk.put("new");
  expect((await desk.sync(cursor)).ids).toEqual(expect.arrayContaining(["late", "new"]));
  expect((await desk.sync(cursor)).ids).toEqual([]);
});

test("a row dated in the future, or not at all, comes once and hides no other", async () => {
  const desk = daily(3);
  desk.put("future", START + 900 * DAY);
  desk.put("undated");
  const stream = updatedSince({
    ...shape,
    page: pageByCursor,
    updatedAt: ({ id, at }) => (id === "undated" ? NaN : at),
  });
  expect((await desk.sync(stream)).ids.sort()).toEqual(["future", "r0", "r1", "r2", "undated"]);
  desk.put("new");
  expect((await desk.sync(stream, {}, HOUR)).ids).toEqual(["new"]);
  expect((await desk.sync(stream, {}, 5 * DAY)).ids).toEqual([]);
});

test("a listing in another order is said, and nothing is taken as read", async () => {
  const desk = daily(5);
  const page = (service: Desk, { since, size }) => service.list(since, size, (rows) => rows.toReversed());
  const run = await desk.sync(updatedSince({ ...shape, page }));
  expect(run.errors).toMatchObject([{ message: expect.stringMatching(/not oldest first.*ascending/) }]);
  expect((await desk.sync(cursor)).ids).toEqual(["r4", "r3", "r2", "r1"]);
});

test("refused page cursors cost requests, and are said only where no time lies between the pages", async () => {
  const desk = daily(80);
  desk.refusesTokens = true;
  expect(await desk.sync(cursor)).toMatchObject({ records: { length: 80 }, errors: [] });
  desk.fill(25, () => START, "tied");
  expect((await desk.sync(cursor)).errors).toMatchObject([
    { message: expect.stringMatching(/cursor has expired/) },
  ]);
  desk.refusesTokens = false;
  expect(await desk.sync(cursor)).toMatchObject({ records: { length: 25 - PAGE }, errors: [] });
});

test("a damaged token is said, and never restarts the stream", async () => {
  const desk = daily(3);
  await desk.sync(cursor);
  desk.state.partitions[0].feed.token = "a cursor";
  expect(await desk.sync(cursor)).toMatchObject({ ids: [], errors: [{ failure_type: "config_error" }] });
});

describe("with a cap and no cursor", () => {
  test.for([HOUR, 20 * DAY])(
    "more rows at one time than the cap, %d ms ago, are said until they can be read",
    async (age) => {
      const desk = daily(30).fill(PAGE + 2, () => START - age, "tied");
      const said = expect.stringMatching(
        `${new Date(START - age).toISOString()} in rows is .*10 or more rows share`,
      );
      const first = await desk.sync(cap);
      expect([first.ids.length, first.exitCode]).toEqual([30 + PAGE, 1]);
      expect(first.errors).toMatchObject([{ message: said }]);
      for (const later of [HOUR, 3 * DAY])
        expect(await desk.sync(cap, {}, later)).toMatchObject({ ids: [], warnings: [said], exitCode: 0 });

      for (const id of ["tied0", "tied1", "tied10"]) desk.rows.delete(id);
      const mended = await desk.sync(cap);
      expect([mended.warnings, mended.ids]).toEqual([[], expect.arrayContaining(["tied8", "tied9"])]);
    },
  );

  test("a service whose cap is lower than the stream's is still read to its end", async () => {
    const desk = daily(30);
    const page = async (service: Desk, request) => ({
      records: (await pageByCursor(service, request)).records.slice(0, 4),
    });
    expect((await desk.sync(updatedSince({ ...shape, capped: true, page }))).ids).toHaveLength(30);
  });

  test("a page that had to be halved is not taken for the end, nor for too many rows", async () => {
    const desk = daily(3).fill(7, () => START - 2 * DAY, "tied");
    desk.rules = { name: "Model", classify: () => ({ action: "retry" }) };
    let failures = 0;
    desk.meanwhile = () => {
      if (desk.requests.length > 3 && failures++ < 2) throw new Error("too heavy");
    };
    const run = await desk.sync(cap, { start_date: new Date(START - 2 * DAY).toISOString() });
    expect([new Set(run.ids).size, run.errors, failures > 2]).toEqual([9, [], true]);
  });

  test("a filter that the service ignores is said", async () => {
    const page = (service: Desk, { size }) => service.list(new Date(0), size);
    const run = await daily(30).sync(updatedSince({ ...shape, capped: true, page }));
    expect(run.errors).toMatchObject([{ message: expect.stringContaining("Check the name of its filter") }]);
  });
});

describe("children", () => {
  test("one cursor serves 2,000 parents, and only a changed one's are asked for", async () => {
    const desk = new Desk().fill(2000, (index) => START - 2 * DAY - index * HOUR);
    expect((await desk.sync(children)).ids).toHaveLength(2000);
    expect(sizeOf(desk)).toBeLessThan(400);
    desk.put("r700");
    expect((await desk.sync(children)).ids).toEqual(["r700"]);
    expect(desk.requests).toEqual(["check", "page", "children"]);
  });

  test("a child that changes in the very second in which its parent was read still comes", async () => {
    const desk = new Desk().fill(1, () => START);
    await desk.sync(children);
    desk.put("r0", START);
    expect((await desk.sync(children)).records).toEqual([desk.rows.get("r0")]);
    expect((await desk.sync(children, {}, SECOND)).records).toEqual([]);
  });

  test("a parent whose children fail is kept for another try, long after the look-back", async () => {
    const desk = daily(5);
    const failing = childrenOfUpdated({
      ...shape,
      page: pageByCursor,
      version: ({ id }) => id,
      parentId: ({ id }) => id,
      children: async (_desk, id) => (id === "r3" ? Promise.reject(new SystemError("Broken.")) : [{ id }]),
    });
    const first = await desk.sync(failing);
    expect(first).toMatchObject({
      ids: { length: 4 },
      errors: [{ message: expect.stringContaining("parent r3") }],
    });
    expect((await desk.sync(children, {}, 9 * DAY)).ids).toEqual(["r3"]);
  });
});

test("after a year of syncs, state holds only the look-back", async () => {
  const desk = new Desk();
  let delivered = 0;
  for (let day = 0; day < 365; day++) {
    desk.nextSyncAt += DAY;
    desk.fill(5, (index) => desk.nextSyncAt - index * HOUR, `day${day}-`);
    delivered += (await desk.sync(cursor)).ids.length;
  }
  expect(delivered).toBe(365 * 5);
  expect(sizeOf(desk)).toBeLessThan(500);
});
