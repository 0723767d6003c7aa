// A source holds a few pages at a time, yet V8 would let their garbage grow to some 200 MB. A source
// mostly waits for its service, so collecting sooner is the better trade.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { collectGarbage } from "../garbage.ts";

const CHARACTERS_BETWEEN_LOOKS = 2 ** 17;
const LEAST_GARBAGE_BYTES = 10 * 2 ** 20;
/** A collection costs time by what is alive, so a large heap earns more room. */
const GARBAGE_PER_LIVE_BYTE = 0.5;

let collectAt = Infinity;
let characters = 0;

export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=20");
  // This compiler takes up to 40 MB some 500 pages into a sync, never returns it, and saves no time.
  setFlagsFromString("--no-maglev");
  allowGarbage();
}

/** Counts text that a source has written, and collects once enough garbage has come of it. */
export function tidyHeapAfter(written: number): void {
  characters += written;
  if (characters < CHARACTERS_BETWEEN_LOOKS) return;
  characters = 0;
  if (usedBytes() < collectAt) return;
  collectGarbage();
  allowGarbage();
}

function allowGarbage(): void {
  const live = usedBytes();
  collectAt = live + Math.max(LEAST_GARBAGE_BYTES, live * GARBAGE_PER_LIVE_BYTE);
}

function usedBytes(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}
