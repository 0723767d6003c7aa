import { ConfigError, type ConfiguredStream, once } from "@gapless/core";
import type { Content, ListedObject, ObjectStore } from "@gapless/storage";
import pLimit from "p-limit";
import type { Layout } from "./layout.ts";
import { isReplaced, tagsOf } from "./overwrite.ts";
import type { KeyFamily } from "./patterns.ts";

const CONCURRENT_DELETES = 8;
/** Keys that are found taken although no listing showed them. So many are no coincidence. */
const MAX_CONFLICTS = 100;

/** One stream's objects in the store: it adds this run's, and removes those that they replace. */
export class StreamObjects {
  readonly #store: ObjectStore;
  readonly #stream: ConfiguredStream;
  readonly #layout: Layout;
  readonly #written = new Set<string>();
  readonly #taken = new Set<string>();
  readonly #firstPart = once(() => this.#findFirstPart());
  #parts = 0;

  constructor(store: ObjectStore, stream: ConfiguredStream, layout: Layout) {
    this.#store = store;
    this.#stream = stream;
    this.#layout = layout;
  }

  /** Numbers the next part now, so that the numbers follow the records however long each upload takes. It gives the key. */
  nextPart(contentType: string, resumable: boolean): (content: Content) => Promise<string> {
    const index = this.#parts++;
    const options = { contentType, tags: tagsOf(this.#stream, this.#layout, resumable) };
    return async (content) => {
      const part = (await this.#firstPart()) + index;
      for (let copy = 0, conflicts = 0; conflicts < MAX_CONFLICTS; copy++) {
        const key = this.#layout.key(part, copy);
        if (this.#taken.has(key)) continue;
        this.#taken.add(key);
        if (await this.#store.upload(key, content, options)) {
          this.#written.add(key);
          return key;
        }
        conflicts++;
      }
      throw new ConfigError(
        `No free name was found beside ${this.#store.address(this.#layout.key(part, 0))}. Put {timestamp} in "file_name_pattern".`,
      );
    };
  }

  /** Gives the number of objects deleted. */
  async deleteReplaced(): Promise<number> {
    const older = (await this.#list(this.#layout.all)).filter(({ key }) => !this.#written.has(key));
    const deleted = await pLimit(CONCURRENT_DELETES).map(older, async ({ key, tags }) => {
      const replaced = isReplaced(this.#stream, this.#layout, await tags());
      if (replaced) await this.#store.delete(key);
      return replaced;
    });
    return deleted.filter(Boolean).length;
  }

  async #findFirstPart(): Promise<number> {
    const family = this.#layout.reused;
    if (!family) return 0;
    let next = 0;
    // Without its extension, the prefix also finds the numbered copies of a fixed name.
    for await (const { key } of this.#store.list(family.prefix.replace(/\.[a-z.]+$/, ""))) {
      this.#taken.add(key);
      const part = Number(family.expression.exec(key)?.groups?.part);
      if (Number.isSafeInteger(part)) next = Math.max(next, part + 1);
    }
    return next;
  }

  async #list({ prefix, expression }: KeyFamily): Promise<ListedObject[]> {
    const found: ListedObject[] = [];
    for await (const object of this.#store.list(prefix)) if (expression.test(object.key)) found.push(object);
    return found;
  }
}
