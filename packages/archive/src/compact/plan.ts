// Which parts are worth reading and merging. These decisions do no I/O.
import type { Part } from "../record/record.ts";

export interface ScannedPart {
  part: Part;
  /** Parts of one kind can be merged. Missing for one that is damaged. */
  kind: string | undefined;
  /** Among the rows of all the parts that were scanned with it. */
  firstRow: number;
  rows: number;
  repeats: number;
}

/** A large part is rewritten only if this share of it goes. */
const WORTHWHILE_SHARE = 0.1;

const isLarge = ({ size }: Part, largestBytes: number): boolean => size >= largestBytes / 2;
const bytesOf = (parts: readonly Part[]): number => parts.reduce((sum, { size }) => sum + size, 0);

/** Large parts that were compacted before are left unread, unless enough is new to repeat much of them. */
export function partsToScan(parts: readonly Part[], largestBytes: number): Set<Part> {
  const fresh = parts.filter(({ mark }) => mark !== "compacted");
  if (fresh.length === 0) return new Set();
  const settled = new Set(parts.filter((part) => part.mark === "compacted" && isLarge(part, largestBytes)));
  const mayRepeat = bytesOf(fresh) >= bytesOf([...settled]) * WORTHWHILE_SHARE;
  return new Set(parts.filter((part) => mayRepeat || !settled.has(part)));
}

/** Only neighbours are merged, since the order of rows decides between versions of the same millisecond. */
export function planMerges(scanned: readonly ScannedPart[], largestBytes: number): ScannedPart[][] {
  const merges: ScannedPart[][] = [];
  let bytes = Infinity;
  for (const next of scanned) {
    const { part, kind, rows, repeats } = next;
    if (kind === undefined || (isLarge(part, largestBytes) && repeats < rows * WORTHWHILE_SHARE)) {
      bytes = Infinity;
      continue;
    }
    const last = merges.at(-1);
    const fits = last?.[0]?.kind === kind && bytes + part.size <= largestBytes;
    if (fits) last.push(next);
    else merges.push([next]);
    bytes = (fits ? bytes : 0) + part.size;
  }
  return merges.filter((merge) => merge.length > 1 || merge.some(({ repeats }) => repeats > 0));
}

/** It sorts where its first part did, and starts as that did, so views that were printed before still find it. */
export function mergedKey(firstKey: string, isTaken: (key: string) => boolean): string {
  const { stem, merges, ending } = nameOf(firstKey);
  let number = merges + 1;
  while (isTaken(`${stem}-${number}${ending}`)) number++;
  return `${stem}-${number}${ending}`;
}

/**
 * Whether the rows of each part that has gone may lie in a present one. A merge takes neighbours and its first
 * part's place, so the nearest part before a merged one is the merge. A part that was deleted there looks the same.
 */
export function wereMerged(goneKeys: readonly string[], present: readonly { key: string }[]): boolean {
  const names = [
    ...present.map(({ key }) => ({ ...nameOf(key), isGone: false })),
    ...goneKeys.map((key) => ({ ...nameOf(key), isGone: true })),
  ].sort((a, b) => (a.stem === b.stem ? b.merges - a.merges : a.stem < b.stem ? -1 : 1));
  let nearest: PartName | undefined;
  return names.every((name) => {
    if (name.isGone)
      return nearest?.merges && nearest.folder === name.folder && nearest.ending === name.ending;
    // Until a merge has deleted its first part, that lies behind it.
    if (name.stem !== nearest?.stem) nearest = name;
    return true;
  });
}

interface PartName {
  folder: string;
  stem: string;
  merges: number;
  ending: string;
}

function nameOf(key: string): PartName {
  const [, stem = key, merges = "0", ending = ""] = /^(.*_\d+)(?:-(\d+))?(\.[a-z.]+)$/s.exec(key) ?? [];
  return { folder: key.slice(0, key.lastIndexOf("/") + 1), stem, merges: Number(merges), ending };
}
