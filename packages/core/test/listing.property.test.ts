import * as fc from "fast-check";
import { expect, test } from "vitest";
import { epochClock, field, Refusal, timeline } from "../src/index.ts";
import { outcomeOf, runStream } from "./harness.ts";
import { Remote } from "./remote.ts";

interface Thread {
  id: string;
  items: number[];
  dormantAt?: number | undefined;
  isRefused?: boolean;
}

/** Threads that wake and go dormant. One counter gives every position, as a clock would. */
class Forum extends Remote {
  threads: Thread[] = [];
  now = 0;
  pageSize = 4;
  onRequest = () => {};

  act([action, index]: readonly [string, number]) {
    if (action === "create") this.threads.push({ id: `t${this.threads.length}`, items: [++this.now] });
    const thread = action === "create" ? this.threads.at(-1) : this.threads[index % this.threads.length];
    if (!thread) return;
    if (action === "post" || action === "bump") thread.items.push(++this.now);
    if (action === "post" || action === "wake") thread.dormantAt = undefined;
    if (action === "archive") thread.dormantAt ??= ++this.now;
    if (action === "bump" || (action === "create" && index % 4 > 0)) thread.dormantAt = ++this.now;
    if (action === "refuse") thread.isRefused = !thread.isRefused;
  }

  request<T>(label: string, answer: () => T) {
    return this.send({ label }, () => {
      this.onRequest();
      return answer();
    });
  }

  get awakeNow() {
    return this.threads.filter((thread) => thread.dormantAt === undefined).map(partitionOf);
  }

  awake() {
    return this.request("awake", () => this.awakeNow);
  }
}

const clock = epochClock(1000);

function partitionOf(thread: Thread) {
  const newest = thread.items.at(-1) ?? 0;
  return {
    id: thread.id,
    thread,
    listing: "dormant",
    newest: { position: BigInt(newest), time: newest * 1000 },
  };
}

const stream = timeline({
  name: "items",
  description: "",
  record: field.object({ id: field.integer }),
  primaryKey: ["id"],
  cursorField: "id",
  pageSize: 4,
  clock,
  partitions: (forum: Forum) => forum.awake(),
  page: (forum, { thread }, { olderThan }) =>
    forum.request("page", () => {
      if (thread.isRefused) throw new Refusal(`${thread.id} is refused`);
      const all = thread.items.filter((item) => item < (olderThan ?? Infinity));
      return { items: all.slice(-forum.pageSize), end: all.length <= forum.pageSize };
    }),
  position: (item: number) => BigInt(item),
  records: (id) => [{ id }],
  listings: {
    clock,
    all: async () => [{ id: "dormant" }],
    awake: (forum) => forum.awake(),
    page: (forum, _listing, { olderThan }) =>
      forum.request("listing", () => {
        const all = forum.threads
          .filter(({ dormantAt }) => dormantAt !== undefined && dormantAt < (olderThan ?? Infinity))
          .map((thread) => ({ partition: partitionOf(thread), position: BigInt(thread.dormantAt ?? 0) }))
          .sort((a, b) => Number(b.position - a.position));
        return { entries: all.slice(0, forum.pageSize), end: all.length <= forum.pageSize };
      }),
  },
});

const actionOf = (...names: string[]) => fc.tuple(fc.constantFrom(...names), fc.nat(50));
const action = actionOf("create", "create", "post", "bump", "wake", "archive");
const idsOf = (run: { records: { id: number }[] }) => run.records.map((record) => record.id);
const itemsOf = (forum: Forum) => forum.threads.flatMap((thread) => thread.items);
const ascending = (numbers: number[]) => numbers.toSorted((a, b) => a - b);

test("no item is lost to batches, crashes, refusals, start dates, or threads that move during a run", async () => {
  const round = fc.record({
    actions: fc.array(fc.oneof({ arbitrary: action, weight: 12 }, actionOf("refuse")), {
      maxLength: 25,
      size: "max",
    }),
    // Before the request with this number. A thread moves at most once in a run.
    during: fc.array(fc.tuple(fc.nat(12), actionOf("post", "bump", "wake", "archive")), { maxLength: 4 }),
    batch: fc.option(fc.integer({ min: 1, max: 12 }), { nil: undefined, freq: 2 }),
    crashAt: fc.option(fc.nat(40), { nil: undefined, freq: 2 }),
    start: fc.option(fc.nat(60), { nil: undefined, freq: 2 }),
  });
  const rounds = fc.array(round, { minLength: 1, maxLength: 7 });
  const property = fc.asyncProperty(rounds, fc.integer({ min: 2, max: 6 }), async (history, pageSize) => {
    const forum = Object.assign(new Forum(), { pageSize, requestMs: 15_000 });
    const delivered = new Set<number>();
    let state: Record<string, unknown> | undefined;
    for (const { actions, during, batch, crashAt, start } of history) {
      for (const each of actions) forum.act(each);
      const moves = new Map(during.map((move) => [move[1][1] % forum.threads.length, move]));
      let answered = 0;
      forum.onRequest = () => {
        for (const [when, each] of moves.values()) if (when === answered) forum.act(each);
        answered++;
      };
      const settings = {
        max_records_per_sync: batch,
        start_date: start === undefined ? undefined : new Date(start * 1000),
      };
      const run = await runStream(stream, forum, { state, settings });
      expect(run.records.length).toBeLessThanOrEqual(batch ?? Infinity);
      const seen = outcomeOf(run.messages.slice(0, crashAt), state);
      for (const id of idsOf(seen)) delivered.add(id);
      state = seen.state;
    }

    forum.onRequest = () => {};
    for (const thread of forum.threads) thread.isRefused = false;
    const last = await runStream(stream, forum, { state });
    for (const id of idsOf(last)) delivered.add(id);
    expect(ascending([...delivered])).toEqual(ascending(itemsOf(forum)));
    forum.requests = [];
    expect((await runStream(stream, forum, { state: last.state })).records).toEqual([]);
    expect(forum.requests).toEqual(["awake", "listing"]);
  });
  await fc.assert(property, { seed: 2026, numRuns: 250 });
});

test("after whole syncs, each item arrives once and only the threads that are awake are remembered", async () => {
  const rounds = fc.array(fc.array(action, { maxLength: 25, size: "max" }), { minLength: 1, maxLength: 6 });
  const property = fc.asyncProperty(rounds, async (history) => {
    const forum = new Forum();
    const delivered: number[] = [];
    let state: Record<string, unknown> | undefined;
    for (const actions of history) {
      for (const each of actions) forum.act(each);
      const run = await runStream(stream, forum, { state });
      delivered.push(...idsOf(run));
      state = run.state;
      expect(ascending(delivered)).toEqual(ascending(itemsOf(forum)));
      expect(run.state.partitions.map(({ id }: { id: string }) => id).sort()).toEqual(
        ["dormant", ...forum.awakeNow.map(({ id }) => id)].sort(),
      );
    }
  });
  await fc.assert(property, { seed: 2026, numRuns: 150 });
});

test("batches of 1 get through tied positions, each item once", async () => {
  const forum = new Forum();
  for (let index = 0; index < 12; index++)
    forum.threads.push({ id: `t${index}`, items: [index], dormantAt: 100 + Math.floor(index / 3) });
  const delivered: number[] = [];
  let state: Record<string, unknown> | undefined;
  for (let left = 13; left > 0; left--) {
    const run = await runStream(stream, forum, { state, settings: { max_records_per_sync: 1 } });
    delivered.push(...idsOf(run));
    state = run.state;
  }
  expect(ascending(delivered)).toEqual(itemsOf(forum));
  expect(state?.partitions).toHaveLength(1);
});

test("a tie that outnumbers a page warns and stays open, and what lies below it is read", async () => {
  const forum = new Forum();
  for (let index = 0; index < 7; index++)
    forum.threads.push({ id: `t${index}`, items: [index], dormantAt: index === 0 ? 50 : 100 });
  const run = await runStream(stream, forum);
  expect(run.warnings).toEqual([expect.stringMatching(/gap stays open/)]);
  expect(idsOf(run)).toContain(0);
  forum.pageSize = 10;
  const next = await runStream(stream, forum, { state: run.state });
  expect(ascending([...idsOf(run), ...idsOf(next)])).toEqual(itemsOf(forum));
});

test("20,000 threads stay under 10 KB of state at every checkpoint", async () => {
  const forum = Object.assign(new Forum(), { pageSize: 100 });
  for (let index = 0; index < 20_000; index++) forum.act(["create", 1]);
  const run = await runStream(stream, forum);
  const sizes = run.messages.flatMap(({ state }) => (state ? JSON.stringify(state).length : []));
  expect([run.records.length, sizes.length]).toEqual([20_000, 21]);
  expect(Math.max(...sizes)).toBeLessThan(10_000);
});
