/** Below every position. */
export const BEGINNING = -1n;
/** Above every position. */
export const FUTURE: bigint = 2n ** 128n;

/** Stands for the time of the oldest item, where a range reaches the beginning without having dated any. */
export const UNDATED = 0;

/** An interval of positions that includes both of its ends. */
export interface Span {
  newest: bigint;
  oldest: bigint;
}

/** A span that was scanned, with the times of its ends in epoch milliseconds. */
export interface Range extends Span {
  newestTime: number;
  oldestTime: number;
}

export const higher = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const lower = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const newestFirst = (a: Span, b: Span): number => Number(b.newest - a.newest);

export const spanAt = (position: bigint): Span => ({ newest: position, oldest: position });

/** Adds a scanned range and merges whatever it touches. Ranges are kept newest first. */
export function complete(ranges: readonly Range[], scanned: Range): Range[] {
  const touches = (range: Range): boolean =>
    range.oldest <= scanned.newest + 1n && scanned.oldest <= range.newest + 1n;
  const merged = ranges.filter(touches).reduce(
    (a, b) => ({
      newest: higher(a.newest, b.newest),
      oldest: lower(a.oldest, b.oldest),
      newestTime: Math.max(a.newestTime, b.newestTime),
      oldestTime: Math.min(a.oldestTime, b.oldestTime),
    }),
    scanned,
  );
  return [...ranges.filter((range) => !touches(range)), merged]
    .filter((range) => range.oldest <= range.newest)
    .sort(newestFirst);
}

/** What is left to scan at or above `floor`, newest first. The first is the head, unless a feed covers that. */
export function gaps(covered: readonly Span[], floor: bigint): Span[] {
  const open: Span[] = [];
  let newest = FUTURE;
  for (const span of covered.toSorted(newestFirst)) {
    open.push({ newest, oldest: higher(span.newest + 1n, floor) });
    newest = lower(newest, span.oldest - 1n);
  }
  return [...open, { newest, oldest: floor }].filter((gap) => gap.oldest <= gap.newest);
}

export function covers(ranges: readonly Span[], position: bigint): boolean {
  return ranges.some((range) => range.oldest <= position && position <= range.newest);
}

export function overlap(a: Span, b: Span): Span | undefined {
  const shared = { newest: lower(a.newest, b.newest), oldest: higher(a.oldest, b.oldest) };
  return shared.oldest <= shared.newest ? shared : undefined;
}

/** Forgets that anything from `position` upwards was scanned. */
export function reopenFrom(ranges: readonly Range[], position: bigint, time: number): Range[] {
  return ranges
    .filter((range) => range.oldest < position)
    .map((range) =>
      range.newest < position ? range : { ...range, newest: position - 1n, newestTime: time },
    );
}
