// Judges stored records for the erasure of some people.
import {
  cleared,
  Erased,
  isMention,
  itemsOf,
  type People,
  removalOf,
  type StreamPeople,
  verdictOn,
} from "@gapless/core/erasing";
import { digestsOf, type ErasedPerson, type Erasures } from "./erasures.ts";
import type { Decision } from "./judge.ts";

/** Also keeps, in memory, a piece of the key behind each item's digest, for which bytes can be searched. */
class ErasedWithKeys extends Erased {
  readonly keys = new Map<string, string>();

  override digestOfItem(kind: string, key: readonly string[]): string {
    const digest = super.digestOfItem(kind, key);
    // A time in a key is not stored as text in every format.
    this.keys.set(digest, key.findLast((part) => !part.includes(":")) ?? "");
    return digest;
  }
}

export class Search {
  /** A record of theirs holds one of these. Undefined where only digests are known, so that every record must be decoded. */
  readonly names: readonly string[] | undefined;
  readonly #idsInText: RegExp | undefined;
  readonly #erased: Erased;
  readonly #noting: ErasedWithKeys;
  /** Those whose mentions go too. */
  readonly #mentioned: Erased;
  readonly #keys = new Set<string>();

  /** `known` has those of their names that are at hand. */
  constructor(
    erasures: Erasures,
    declared: People,
    people: readonly ErasedPerson[],
    known: readonly string[],
  ) {
    const withMentions = people.filter((person) => person.with_mentions);
    this.#idsInText = declared.ids_in_text;
    this.#erased = new Erased(digestsOf(erasures, people));
    this.#noting = new ErasedWithKeys({ ...digestsOf(erasures, people), items: [] });
    this.#mentioned = new Erased({ ...digestsOf(erasures, withMentions), items: [] });
    const areAllKnown =
      new Set(known.map((name) => this.#erased.digestOfName(name))).size === this.#erased.names.size;
    this.names = areAllKnown ? known.map((name) => name.replace(/^@/, "")) : undefined;
  }

  /** The digests of everyone's items, those of earlier erasures included. */
  get items(): string[] {
    return [...this.#erased.items];
  }

  /** With the keys of the items that were noted. */
  get namesAndKeys(): string[] | undefined {
    return this.names && [...this.names, ...this.#keys];
  }

  /** Learns which items a record shows to be theirs. All must be noted before any record is decided. */
  noteItems(record: unknown, rules: StreamPeople): void {
    const noting = this.#noting;
    const { goes, clearing, items } = verdictOn(record, rules, noting);
    const goesAsMention = !goes && this.#mentions(cleared(record, clearing), rules, this.#mentioned);
    for (const item of goesAsMention ? [...items, ...itemsOf(rules, record, noting)] : items) {
      this.#erased.items.add(item);
      this.#keys.add(noting.keys.get(item) ?? "");
    }
    noting.keys.clear();
  }

  decide(record: unknown, rules: StreamPeople): Decision {
    const verdict = verdictOn(record, rules, this.#erased);
    const rest = cleared(record, verdict.clearing);
    if (verdict.goes || !this.#mentions(rest, rules, this.#erased)) return verdict;
    return {
      ...(this.#mentions(rest, rules, this.#mentioned) ? removalOf(record, rules) : verdict),
      isMention: true,
    };
  }

  #mentions(record: unknown, rules: StreamPeople, whom: Erased): boolean {
    return whom.names.size > 0 && isMention(record, rules, whom, this.#idsInText);
  }
}
