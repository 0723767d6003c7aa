import { ConfigError, describeIssue, isObject, jsonIn, TransientError } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import type * as z from "zod";

export interface DocumentKind<Content> {
  key: string;
  shape: z.ZodType<Content>;
  /** A sentence on what it costs to lose the document. */
  ifDeleted: string;
}

/** One small JSON object in the store, which is replaced only if nobody else has changed it. */
export class Document<Content> {
  content: Content;
  readonly #store: ObjectStore;
  readonly #key: string;
  #version: string | null;
  #saving: Promise<void> = Promise.resolve();
  #isSaveWaiting = false;
  #savedText: string;

  private constructor(store: ObjectStore, key: string, content: Content, version: string | null) {
    this.#store = store;
    this.#key = key;
    this.content = content;
    this.#version = version;
    this.#savedText = version === null ? "" : JSON.stringify(content);
  }

  static async open<Content>(
    store: ObjectStore,
    { key, shape, ifDeleted }: DocumentKind<Content>,
    empty: Content,
  ): Promise<Document<Content>> {
    const found = await store.read(key);
    if (!found) return new Document(store, key, empty, null);
    const text = new TextDecoder().decode(found.bytes);
    const saved = jsonIn(text);
    const content = shape.safeParse(saved);
    if (content.success) return new Document(store, key, content.data, found.version);
    const version = isObject(saved) ? saved.format_version : undefined;
    if (typeof version === "number" && version > 1)
      throw new ConfigError(
        `${store.address(key)} has format ${version}, from a newer Gapless. Please upgrade.`,
      );
    const unparsed = text.trim() === "" ? "it is empty" : "it is not whole JSON";
    const fault = saved === undefined ? unparsed : describeIssue(content.error, saved);
    throw new ConfigError(
      `${store.address(key)} is damaged: ${fault}. Restore an earlier copy, or delete it. ${ifDeleted}`,
    );
  }

  get isStored(): boolean {
    return this.#version !== null;
  }

  /** Saves run one after another, and each writes the content as it is by then. One that is waiting serves for all. */
  save(): Promise<void> {
    if (this.#isSaveWaiting) return this.#saving;
    this.#isSaveWaiting = true;
    this.#saving = this.#saving
      .catch(() => {})
      .then(async () => {
        this.#isSaveWaiting = false;
        const text = JSON.stringify(this.content);
        if (text === this.#savedText) return;
        const version = await this.#store.write(this.#key, Buffer.from(text), this.#version);
        if (version === undefined) {
          throw new TransientError(
            `Another run changed ${this.#store.address(this.#key)}. Run again once it has ended.`,
          );
        }
        this.#version = version;
        this.#savedText = text;
      });
    return this.#saving;
  }
}
