/** Some rows of one file, at a bit for each. */
export class Positions {
  size = 0;
  readonly #bits: Uint8Array;

  constructor(rows: number) {
    this.#bits = new Uint8Array(Math.ceil(rows / 8));
  }

  has(row: number): boolean {
    return ((this.#bits[row >>> 3] ?? 0) & (1 << (row & 7))) !== 0;
  }

  add(row: number): void {
    const byte = this.#bits[row >>> 3];
    if (byte === undefined || this.has(row)) return;
    this.#bits[row >>> 3] = byte | (1 << (row & 7));
    this.size++;
  }

  *[Symbol.iterator](): Generator<number> {
    for (let row = 0; row < this.#bits.length * 8; row++) if (this.has(row)) yield row;
  }
}
