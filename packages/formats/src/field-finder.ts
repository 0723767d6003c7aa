import type { JsonCursor } from "@gapless/core/destination";
import type { Column } from "./column.ts";

export const UNDECLARED = -1;

/** Finds the column of a key. Records mostly repeat their key order, so few keys need decoding. */
export class FieldFinder {
  readonly #quoted: Buffer[];
  readonly #indexes: Map<string, number>;
  /** For each column, the one that followed it last time. The first entry is for the start of an object. */
  readonly #followers: number[];

  constructor(columns: readonly Column[]) {
    this.#quoted = columns.map(({ field }) => Buffer.from(JSON.stringify(field)));
    this.#indexes = new Map(columns.map(({ field }, index) => [field, index]));
    this.#followers = [0, ...columns.map((_, index) => index + 1)];
  }

  /** Gives the index of the cursor's key. `previous` is the last index found in this object, or -1. */
  find(cursor: JsonCursor, previous: number): number {
    const guess = this.#followers[previous + 1] ?? 0;
    const quoted = this.#quoted[guess];
    if (quoted && cursor.holds(quoted, cursor.keyStart, cursor.keyEnd)) return guess;
    const index = this.#indexes.get(cursor.key());
    if (index === undefined) return UNDECLARED;
    this.#followers[previous + 1] = index;
    return index;
  }
}
