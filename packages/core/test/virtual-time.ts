// Runs asynchronous work on a clock that jumps to the next timer whenever nothing else can happen.
import { setImmediate as nextTurn } from "node:timers/promises";
import { vi } from "vitest";

const LONGEST_RUN_MS = 7 * 86_400_000;
const MOST_IDLE_TURNS = 1000;
const MOST_TURNS = 1_000_000;

/** A generator of numbers from 0 up to 1, which gives the same ones for the same seed. */
export function seededRandom(seed: number) {
  let count = Math.imul(seed, 0x2c1b3c6d);
  return () => {
    count = (count + 0x9e3779b9) | 0;
    let bits = Math.imul(count ^ (count >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** Moves the wall clock alone. Timers and `performance.now` go on as they were. */
export const stepWallClock = (ms: number) => void vi.setSystemTime(Date.now() + ms);

/** Time stands still until `work` calls `start`, so that reading real files takes none of it. */
export async function inVirtualTime<T>(
  { now, seed }: { now: number; seed: number },
  work: (start: () => void) => Promise<T>,
): Promise<T> {
  const realRandom = Math.random;
  Math.random = seededRandom(seed);
  vi.useFakeTimers({
    now,
    toFake: ["Date", "performance", "setTimeout", "clearTimeout", "setInterval", "clearInterval"],
  });
  try {
    const started = Promise.withResolvers<void>();
    let isDone = false;
    const result = work(started.resolve).finally(() => {
      isDone = true;
    });
    await Promise.race([started.promise, result]);
    result.catch(() => {});
    await runTimers(() => isDone);
    return await result;
  } finally {
    vi.useRealTimers();
    Math.random = realRandom;
  }
}

async function runTimers(isDone: () => boolean) {
  for (let turns = 0, idleTurns = 0; ; turns++) {
    await nextTurn();
    if (isDone()) return;
    const before = performance.now();
    if (before > LONGEST_RUN_MS || turns > MOST_TURNS) throw new Error("The work does not end.");
    idleTurns = vi.getTimerCount() === 0 ? idleTurns + 1 : 0;
    if (idleTurns > MOST_IDLE_TURNS) throw new Error("The work waits for something that cannot happen.");
    if (idleTurns > 0) continue;
    vi.advanceTimersToNextTimer();
    // In Node a timer takes at least 1 ms. Here a loop that waits for a fraction of one would never end.
    if (performance.now() === before) vi.advanceTimersByTime(1);
  }
}
