import type { StoredRow } from "@gapless/formats/stored";
import { type Digest, DigestTable, rowDigest } from "../digest-table.ts";

/** Finds the rows that another repeats exactly. Of equal rows the latest stays, since it is the one that a view shows. */
export class Repeats {
  /** They count from 0, in the order in which they were added. */
  rows = 0;
  readonly #keyFields: readonly string[];
  readonly #latest = new DigestTable();
  /** By row: its time, or minus infinity once it is known as a repeat. */
  #times = new Float64Array(1024);

  /** Rows that lack all of the key's fields are not versions of one another, and all stay. */
  constructor(keyFields: readonly string[]) {
    this.#keyFields = keyFields;
  }

  /** Equal bytes are equal values only in files of one shape, so `shape` is a digest of that. */
  add(row: StoredRow, shape: Digest): void {
    const index = this.rows++;
    if (index === this.#times.length)
      this.#times = new Float64Array(this.#times.buffer.transfer(2 * this.#times.byteLength));
    this.#times[index] = row.time;
    if (this.#keyFields.length === 0) return;
    const [a, b, c] = rowDigest(row.data);
    const digest: Digest = [a ^ shape[0], b ^ shape[1], c ^ shape[2]];
    const other = this.#latest.get(digest);
    const isOlder = other !== undefined && row.time < (this.#times[other] ?? 0);
    if (other !== undefined && this.#keyFields.some((field) => row.has(field)))
      this.#times[isOlder ? index : other] = -Infinity;
    if (!isOlder) this.#latest.set(digest, index);
  }

  isRepeat(row: number): boolean {
    return this.#times[row] === -Infinity;
  }

  countAmong(firstRow: number, rows: number): number {
    let count = 0;
    for (let row = firstRow; row < firstRow + rows; row++) if (this.isRepeat(row)) count++;
    return count;
  }
}
