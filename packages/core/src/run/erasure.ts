// Keeps the people whom an archive has erased out of one sync: out of its records, its states and its messages.
import type * as z from "zod";
import { digestOf } from "../digest.ts";
import { cleared } from "../erasing/clearing.ts";
import { Erased } from "../erasing/erased.ts";
import type { Handover } from "../erasing/handover.ts";
import { aliasOf, masked, withoutName } from "../erasing/masking.ts";
import type { People, StreamPeople } from "../erasing/people.ts";
import { hasTheirName, stateWithout } from "../erasing/state.ts";
import { isMention, itemsOf, removalOf, verdictOn } from "../erasing/verdict.ts";
import { ConfigError } from "../errors.ts";
import type { JsonObject } from "../json.ts";
import type { StreamState } from "../state/state.ts";
import type { Named } from "../streams/stream.ts";

export interface Surroundings {
  /** Hears of the digests of items that were not known as theirs. */
  onItems(digests: string[]): void;
  memory(name: string, streams: readonly string[]): Map<string, string>;
}

export interface Unknown {
  kind: string;
  key: readonly string[];
  /** Their states remember that it is someone else's. */
  streams: readonly string[];
}

// Each takes 20 characters of state. What a look-back reads again is among the latest.
const MOST_FOUND_OUT = 1000;

export class Erasure {
  /** What others wrote to or about one of them is left out too. */
  readonly hasMentions: boolean;
  readonly #everyone: string;
  readonly #people: People;
  readonly #erased: Erased;
  readonly #mentioned: Erased;
  readonly #surroundings: Surroundings;
  readonly #hiddenNames = new Set<string>();
  readonly #findingOut = new Map<string, Promise<void>>();

  constructor({ people, with_mentions, ...digests }: z.output<typeof Handover>, surroundings: Surroundings) {
    this.hasMentions = with_mentions.length > 0;
    this.#everyone = digestOf(`${digests.names} ${with_mentions}`);
    this.#people = people;
    this.#erased = new Erased(digests);
    this.#mentioned = new Erased({ salt: digests.salt, names: with_mentions, items: [] });
    this.#surroundings = surroundings;
  }

  /**
   * What is left of a record, or undefined where all of it goes. Core asks this of every record. A stream whose
   * records do not show their author first asks it of one that does, in the form that `stream` gives it.
   * The items that it `is` are then known, and with them all that `belongs_to` those.
   */
  sift<Row>(stream: string, record: Row): Row | undefined {
    const declared = this.declarationOf(stream);
    const { goes, clearing, items } = verdictOn(record, declared, this.#erased);
    this.#learn(items);
    if (goes) return undefined;
    const left = cleared(record, clearing) as Row;
    if (!this.hasMentions || !isMention(left, declared, this.#mentioned, this.#people.ids_in_text))
      return left;
    this.#learn(itemsOf(declared, record, this.#erased));
    const removal = removalOf(left, declared);
    return removal.goes ? undefined : (cleared(left, removal.clearing) as Row);
  }

  /** Whether this is the id or the address of an erased person. */
  isPerson(id: string): boolean {
    return this.#erased.isName(id);
  }

  hasItem(kind: string, key: readonly string[]): boolean {
    return this.#erased.hasItem(kind, key);
  }

  /** Calls `ask`, which is to fetch the item and sift it, unless it is known already whose the item is. */
  async findOut({ kind, key, streams }: Unknown, ask: () => Promise<unknown>): Promise<void> {
    const others = this.#surroundings.memory("others' items", streams);
    const digest = this.editionFor(this.#erased.digestOfItem(kind, key));
    if (this.hasItem(kind, key) || others.has(digest)) return;
    const remember = (): void => {
      if (!this.hasItem(kind, key)) others.set(digest, "");
      for (const [oldest] of others) if (others.size > MOST_FOUND_OUT) others.delete(oldest);
    };
    const asking =
      this.#findingOut.get(digest) ??
      ask()
        .then(remember)
        .finally(() => this.#findingOut.delete(digest));
    this.#findingOut.set(digest, asking);
    await asking;
  }

  /** A digest of a text that changes when one more person is erased, which voids what was found to be others'. */
  editionFor(text: string): string {
    return digestOf(this.#everyone + text);
  }

  /** What a memory's key may hold in place of an id. */
  aliasOf(id: string): string {
    return aliasOf(id, this.#erased);
  }

  // The rest is for the engine.

  declarationOf(stream: string): StreamPeople {
    const declared = this.#people.streams[stream];
    if (declared) return declared;
    throw new ConfigError(
      `This archive has erased someone, and the source's people.yaml does not say which fields of "${stream}" name a person. Declare that stream there, or leave it out.`,
    );
  }

  /** Those that are still read. From here on, no message has the names that are theirs. */
  toRead<Part extends Named>(parts: readonly Part[]): Part[] {
    for (const { id, name } of parts)
      if (name && hasTheirName(id, this.#people, this.#erased)) this.#hiddenNames.add(name);
    return parts.filter(({ id }) => !(this.#people.partitions_are_personal && this.isPerson(id)));
  }

  mask(text: string): string {
    return masked([...this.#hiddenNames].reduce(withoutName, text), this.#people, this.#erased);
  }

  stateWithout(state: JsonObject): JsonObject {
    return stateWithout(state, this.#people, this.#erased);
  }

  /** Gives the partitions that a state knows by an alias their ids back, for the length of the sync. */
  withIds(state: StreamState, listed: Iterable<string>): StreamState {
    const ids = new Map([...listed].filter((id) => this.isPerson(id)).map((id) => [this.aliasOf(id), id]));
    const idOf = (saved: string): string => ids.get(saved) ?? saved;
    return {
      ...state,
      partitions: state.partitions.map((partition) => ({ ...partition, id: idOf(partition.id) })),
      digests:
        state.digests &&
        Object.fromEntries(Object.entries(state.digests).map(([id, own]) => [idOf(id), own])),
    };
  }

  #learn(items: readonly string[]): void {
    const news = [...new Set(items)].filter((item) => !this.#erased.items.has(item));
    for (const item of news) this.#erased.items.add(item);
    if (news.length > 0) this.#surroundings.onItems(news);
  }
}
