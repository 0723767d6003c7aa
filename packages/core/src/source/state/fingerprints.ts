import { hash } from "node:crypto";

// In characters of base64. A shared key costs only a repeat; the 72 bits of the digest are the proof.
const KEY_LENGTH = 8;
const DIGEST_LENGTH = 12;

/**
 * Which version of an item was delivered. It is for the few listings in which an item can turn up
 * inside a closed range with no stamp to show it, such as an old page that is newly shared.
 */
export class Fingerprints {
  readonly #digests = new Map<string, string>();

  constructor(saved = "") {
    for (let at = 0; at < saved.length; at += KEY_LENGTH + DIGEST_LENGTH) {
      const digestAt = at + KEY_LENGTH;
      this.#digests.set(saved.slice(at, digestAt), saved.slice(digestAt, digestAt + DIGEST_LENGTH));
    }
  }

  has(key: string, version: string): boolean {
    return this.#digests.get(digest(key, KEY_LENGTH)) === digest(`${key}\n${version}`, DIGEST_LENGTH);
  }

  /** Without a version, the item is forgotten. */
  set(key: string, version: string | undefined): void {
    if (version === undefined) this.#digests.delete(digest(key, KEY_LENGTH));
    else this.#digests.set(digest(key, KEY_LENGTH), digest(`${key}\n${version}`, DIGEST_LENGTH));
  }

  get text(): string | undefined {
    return [...this.#digests].flat().join("") || undefined;
  }
}

function digest(text: string, length: number): string {
  return hash("sha256", text, "base64").slice(0, length);
}
