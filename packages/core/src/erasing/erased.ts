// Knows erased people again by salted digests, without knowing who they are.
import { digestOf } from "../digest.ts";

/** Its bounds keep a long run of letters, such as base64, from taking quadratic time. */
const ADDRESS =
  /(?<![\p{L}\p{N}_])[\p{L}\p{N}_][\p{L}\p{N}_.'%+=-]{0,63}@[\p{L}\p{N}-]{1,63}(?:\.[\p{L}\p{N}-]{1,63}){1,8}/gu;
/** A stream meets the same few people again and again. */
const MOST_REMEMBERED = 100_000;

/** In lower case. */
export function addressesIn(text: string): string[] {
  return text.includes("@") ? (text.toLowerCase().match(ADDRESS) ?? []) : [];
}

export function replaceAddresses(text: string, change: (address: string) => string): string {
  return text.includes("@") ? text.replace(ADDRESS, change) : text;
}

export interface Digests {
  salt: string;
  /** Of their ids, addresses and handles. */
  names: readonly string[];
  /** Of the keys of what they wrote. */
  items: readonly string[];
}

export class Erased {
  readonly names: ReadonlySet<string>;
  readonly items: Set<string>;
  readonly salt: string;
  readonly #answers = new Map<string, boolean>();

  constructor({ salt, names, items }: Digests) {
    this.salt = salt;
    this.names = new Set(names);
    this.items = new Set(items);
  }

  digestOfName(name: string): string {
    return digestOf(`${this.salt} name ${name.toLowerCase()}`);
  }

  digestOfItem(kind: string, key: readonly string[]): string {
    return digestOf(`${this.salt} ${kind} ${JSON.stringify(key)}`);
  }

  /** Whether a field's value is their id, or has their address in it, as a mail's header does. */
  isNamedBy(value: string): boolean {
    return this.isName(value) || addressesIn(value).some((address) => this.isName(address));
  }

  isName(name: string): boolean {
    const known = this.#answers.get(name);
    if (known !== undefined) return known;
    if (this.#answers.size >= MOST_REMEMBERED) this.#answers.clear();
    const answer = this.names.has(this.digestOfName(name));
    this.#answers.set(name, answer);
    return answer;
  }

  hasItem(kind: string, key: readonly string[]): boolean {
    return this.items.size > 0 && this.items.has(this.digestOfItem(kind, key));
  }
}
