import { hash } from "node:crypto";

/** Among a billion rows, two that differ share 96 bits with a chance of one in 10^11. */
export type Digest = readonly [number, number, number];
export const DIGEST_BYTES = 12;
const SLOT_WORDS = 4;
const FIRST_SLOTS = 1024;

export function rowDigest(data: Uint8Array | string): Digest {
  // Making a buffer for each row costs more than hashing it.
  const text = hash("sha256", data, "hex");
  const word = (index: number): number => Number.parseInt(text.slice(8 * index, 8 * index + 8), 16) | 0;
  return [word(0), word(1), word(2)];
}

export function readDigest(bytes: Buffer, at: number): Digest {
  return [bytes.readInt32BE(at), bytes.readInt32BE(at + 4), bytes.readInt32BE(at + 8)];
}

/** Gives where it ends. */
export function writeDigest(digest: Digest, bytes: Buffer, at: number): number {
  return digest.reduce((end, word) => bytes.writeInt32BE(word, end), at);
}

/** Whole numbers by digest. A `Map` takes several times the memory, and ends at 16 million entries. */
export class DigestTable {
  size = 0;
  /** Each slot has a digest, and its value plus one. */
  #slots = new Int32Array(FIRST_SLOTS * SLOT_WORDS);

  get(digest: Digest): number | undefined {
    const stored = this.#slots[this.#placeOf(digest) + 3];
    return stored ? stored - 1 : undefined;
  }

  set(digest: Digest, value: number): void {
    const at = this.#placeOf(digest);
    if (!this.#slots[at + 3]) this.size++;
    this.#slots.set(digest, at);
    this.#slots[at + 3] = value + 1;
    if (this.size * SLOT_WORDS > this.#slots.length * 0.75) this.#grow();
  }

  *entries(slots = this.#slots): Generator<[digest: Digest, value: number]> {
    for (let at = 0; at < slots.length; at += SLOT_WORDS) {
      const stored = slots[at + 3];
      if (stored) yield [[slots[at] ?? 0, slots[at + 1] ?? 0, slots[at + 2] ?? 0], stored - 1];
    }
  }

  #placeOf([a, b, c]: Digest): number {
    const slots = this.#slots;
    let at = ((a >>> 0) * SLOT_WORDS) % slots.length;
    while (slots[at + 3] && !(slots[at] === a && slots[at + 1] === b && slots[at + 2] === c))
      at = (at + SLOT_WORDS) % slots.length;
    return at;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(old.length * 2);
    this.size = 0;
    for (const [digest, value] of this.entries(old)) this.set(digest, value);
  }
}
