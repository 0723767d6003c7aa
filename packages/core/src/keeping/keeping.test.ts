import { expect, test } from "vitest";
import { applyAgeing } from "../plan/ageing.ts";
import { epochClock } from "../ranges/clock.ts";
import { markPass, passAt } from "../ranges/passes.ts";
import { BEGINNING, complete } from "../ranges/ranges.ts";
import { KnownThreads } from "./known-threads.ts";

const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000];
const START = Date.UTC(2026, 0, 1);

test("a year of hourly syncs under keep leaves one range and one pass", () => {
  const traits = { clock: epochClock(1), seeksHidden: "never" };
  let state = {
    partitions: [
      { id: "c", ranges: [{ newest: BigInt(START), oldest: BEGINNING, newestTime: START, oldestTime: 0 }] },
    ],
  };
  for (let now = START; now < START + 365 * DAY_MS; now += HOUR_MS) {
    const from = now - 7 * DAY_MS;
    const [{ ranges, passes = [] }] = applyAgeing(
      state,
      { keptFrom: from, startDate: from },
      traits,
    ).partitions;
    const read = { newest: BigInt(now), oldest: BigInt(from), newestTime: now, oldestTime: from };
    const all = complete(ranges, read);
    state = { partitions: [{ id: "c", ranges: all, passes: markPass(passes, read, now, all) }] };
    expect([all, passAt(state.partitions[0].passes, read.newest)]).toEqual([[read], now]);
    expect(state.partitions[0].passes).toHaveLength(1);
  }
});

test("of 20,000 threads few are remembered, and young ones do not crowd out an old one that is active", () => {
  const memory = new Map();
  const threads = new KnownThreads(memory, START);
  threads.note({ partition: "c", id: "old", began: START - 90 * DAY_MS, lastActive: START + 9 * DAY_MS });
  for (let index = 0; index < 20_000; index++) {
    const began = START + index * HOUR_MS;
    threads.note({ partition: "c", id: String(index), began, lastActive: began + HOUR_MS });
  }
  expect(memory.size).toBeLessThanOrEqual(1200);
  expect(threads.get("c", "old")).toBeDefined();
});
