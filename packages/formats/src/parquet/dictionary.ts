import { Block } from "../block.ts";
import { type Leaf, WIDTHS } from "./leaf.ts";

export interface Dictionary {
  /** The distinct values, in the PLAIN encoding. */
  page: Buffer;
  size: number;
  /** For each of the leaf's values. */
  indexes: Int32Array;
  /** Where each distinct value first lies in the leaf. */
  starts: number[];
}

/** Where this many values are nearly all different, the rest are not worth hashing. */
const TRIAL_VALUES = 4096;
const TRIAL_SHARE = 0.95;
/** Values that were made to collide would otherwise take quadratic time. */
const LONGEST_PROBE = 200;

/** Undefined where a dictionary would pass the limit, or would not halve the values' size. */
export function dictionaryOf(leaf: Leaf, limitBytes: number): Dictionary | undefined {
  const { bytes, length } = leaf.values;
  const indexes = new Int32Array(leaf.valueCount);
  // A hash table of indexes plus one, at most half full.
  const mostEntries = Math.min(leaf.valueCount, limitBytes / WIDTHS[leaf.type]);
  const slots = new Int32Array(2 ** (33 - Math.clz32(mostEntries)));
  const starts: number[] = [];
  const page = new Block();
  for (let value = 0, at = 0; at < length; value++) {
    const end = leaf.endOfValue(at);
    let slot = hash(bytes, at, end) & (slots.length - 1);
    let index = (slots[slot] ?? 0) - 1;
    for (let probes = 0; index >= 0 && !repeats(bytes, starts[index] ?? 0, at, end); probes++) {
      if (probes === LONGEST_PROBE) return undefined;
      slot = (slot + 1) & (slots.length - 1);
      index = (slots[slot] ?? 0) - 1;
    }
    if (index < 0) {
      if (page.length + end - at > Math.min(limitBytes, length / 2)) return undefined;
      index = starts.push(at) - 1;
      slots[slot] = index + 1;
      page.copy(bytes, at, end);
    }
    if (value === TRIAL_VALUES && starts.length > TRIAL_SHARE * TRIAL_VALUES) return undefined;
    indexes[value] = index;
    at = end;
  }
  return starts.length > 0 ? { page: page.take(), size: starts.length, indexes, starts } : undefined;
}

/** FNV-1a, with the high bits folded into the low ones that pick a slot. */
function hash(bytes: Buffer, start: number, end: number): number {
  let value = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) value = Math.imul(value ^ (bytes[at] ?? 0), 0x01000193);
  return value ^ (value >>> 15);
}

/** Text starts with its length, so equal bytes are equal values. */
function repeats(bytes: Buffer, earlier: number, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[earlier + at - start] !== bytes[at]) return false;
  return true;
}
