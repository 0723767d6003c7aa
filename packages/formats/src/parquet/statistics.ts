import { LENGTH_PREFIX, type Leaf, WIDTHS } from "./leaf.ts";

type Bound = bigint | boolean | number | Uint8Array;

/** The footer rounds longer bounds of text outwards. */
export const STATISTICS_BYTES = 64;

/** What lets a reader skip a row group. Where the places of the distinct values are known, only those are compared. */
export function boundsOf(
  leaf: Leaf,
  distinct: number[] | undefined,
): { min_value?: Bound; max_value?: Bound } {
  if (leaf.valueCount === 0 || holdsNaN(leaf)) return {};
  const isBelow = orderOf(leaf);
  let [lowest, highest] = [0, 0];
  const compare = (at: number): void => {
    if (isBelow(at, lowest)) lowest = at;
    else if (isBelow(highest, at)) highest = at;
  };
  if (distinct) distinct.forEach(compare);
  else for (let at = 0; at < leaf.values.length; at = leaf.endOfValue(at)) compare(at);
  return { min_value: boundAt(leaf, lowest, -0), max_value: boundAt(leaf, highest, 0) };
}

/** JSON has none, but a file that is being copied may, and NaN has no place in an order. */
function holdsNaN({ type, view, values }: Leaf): boolean {
  if (type !== "DOUBLE") return false;
  for (let at = 0; at < values.length; at += WIDTHS.DOUBLE)
    if (Number.isNaN(view.getFloat64(at, true))) return true;
  return false;
}

/** Compares the values at two places. */
function orderOf({ type, view, values: { bytes } }: Leaf): (a: number, b: number) => boolean {
  if (type === "INT64") return (a, b) => view.getBigInt64(a, true) < view.getBigInt64(b, true);
  if (type === "DOUBLE") return (a, b) => view.getFloat64(a, true) < view.getFloat64(b, true);
  if (type === "INT32") return (a, b) => view.getInt32(a, true) < view.getInt32(b, true);
  if (type === "BOOLEAN") return (a, b) => view.getUint8(a) < view.getUint8(b);
  return (a, b) => {
    const lengthA = view.getUint32(a, true);
    const lengthB = view.getUint32(b, true);
    const end = LENGTH_PREFIX + Math.min(lengthA, lengthB);
    for (let at = LENGTH_PREFIX; at < end; at++) {
      if (bytes[a + at] !== bytes[b + at]) return (bytes[a + at] ?? 0) < (bytes[b + at] ?? 0);
    }
    return lengthA < lengthB;
  };
}

/** The format wants a double's zero signed outwards. */
function boundAt(leaf: Leaf, at: number, zero: number): Bound {
  const { type, view } = leaf;
  if (type === "INT64") return view.getBigInt64(at, true);
  if (type === "DOUBLE") return view.getFloat64(at, true) || zero;
  if (type === "INT32") return view.getInt32(at, true);
  if (type === "BOOLEAN") return view.getUint8(at) === 1;
  // A copy, and longer than the footer keeps, so that it still sees which bounds it must round.
  const end = Math.min(leaf.endOfValue(at), at + 2 * STATISTICS_BYTES);
  return new Uint8Array(leaf.values.bytes.subarray(at + LENGTH_PREFIX, end));
}
