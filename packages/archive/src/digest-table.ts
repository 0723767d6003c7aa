import { hash } from "node:crypto";

/** Among a billion rows, two that differ share 96 bits with a chance of one in 10^11. */
export const DIGEST_BYTES = 12;
const SLOT_BYTES = DIGEST_BYTES + 4;
const FIRST_SLOTS = 1024;

export function rowDigest(data: Uint8Array): Buffer {
  return hash("sha256", data, "buffer");
}

/** Whole numbers by digest. A `Map` takes several times the memory, and ends at 16 million entries. */
export class DigestTable {
  size = 0;
  /** Each slot has a digest, and its value plus one. */
  #slots = Buffer.alloc(FIRST_SLOTS * SLOT_BYTES);

  get(digest: Buffer): number | undefined {
    const stored = this.#slots.readUInt32LE(this.#placeOf(digest) + DIGEST_BYTES);
    return stored === 0 ? undefined : stored - 1;
  }

  set(digest: Buffer, value: number): void {
    const at = this.#placeOf(digest);
    if (this.#slots.readUInt32LE(at + DIGEST_BYTES) === 0) this.size++;
    digest.copy(this.#slots, at, 0, DIGEST_BYTES);
    this.#slots.writeUInt32LE(value + 1, at + DIGEST_BYTES);
    if (this.size * SLOT_BYTES > this.#slots.length * 0.75) this.#grow();
  }

  *entries(slots = this.#slots): Generator<[digest: Buffer, value: number]> {
    for (let at = 0; at < slots.length; at += SLOT_BYTES) {
      const stored = slots.readUInt32LE(at + DIGEST_BYTES);
      if (stored > 0) yield [slots.subarray(at, at + DIGEST_BYTES), stored - 1];
    }
  }

  #placeOf(digest: Buffer): number {
    const slots = this.#slots;
    for (
      let at = (digest.readUInt32LE(0) * SLOT_BYTES) % slots.length;
      ;
      at = (at + SLOT_BYTES) % slots.length
    ) {
      if (slots.readUInt32LE(at + DIGEST_BYTES) === 0) return at;
      if (digest.compare(slots, at, at + DIGEST_BYTES, 0, DIGEST_BYTES) === 0) return at;
    }
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = Buffer.alloc(old.length * 2);
    this.size = 0;
    for (const [digest, value] of this.entries(old)) this.set(digest, value);
  }
}
