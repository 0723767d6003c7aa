import { hash } from "node:crypto";

const KEY_BYTES = 5;
const FINGERPRINT_BYTES = KEY_BYTES + 1;

/**
 * Which version of an item was delivered, in six bytes. It is for the few listings in which an item
 * can turn up inside a closed range with no stamp to show it, such as an old page that is newly shared.
 */
export class Fingerprints {
  readonly #versions = new Map<number, number>();
  #text: string | undefined;

  constructor(saved: string | undefined) {
    const bytes = Buffer.from(saved ?? "", "base64");
    for (let at = 0; at + FINGERPRINT_BYTES <= bytes.length; at += FINGERPRINT_BYTES) {
      this.#versions.set(bytes.readUIntBE(at, KEY_BYTES), bytes.readUInt8(at + KEY_BYTES));
    }
  }

  has(key: string, version: string): boolean {
    return this.#versions.get(digest(key, KEY_BYTES)) === digest(version, 1);
  }

  /** Without a version, the item is forgotten. */
  set(key: string, version: string | undefined): void {
    if (version === undefined) this.#versions.delete(digest(key, KEY_BYTES));
    else this.#versions.set(digest(key, KEY_BYTES), digest(version, 1));
    this.#text = undefined;
  }

  get text(): string | undefined {
    if (this.#text !== undefined || this.#versions.size === 0) return this.#text;
    const bytes = Buffer.alloc(this.#versions.size * FINGERPRINT_BYTES);
    let at = 0;
    for (const [key, version] of this.#versions)
      at = bytes.writeUInt8(version, bytes.writeUIntBE(key, at, KEY_BYTES));
    this.#text = bytes.toString("base64");
    return this.#text;
  }
}

function digest(text: string, bytes: number): number {
  return hash("sha256", text, "buffer").readUIntBE(0, bytes);
}
