import { hash } from "node:crypto";
import { ConfigError, describeIssue, isObject, jsonIn, TransientError } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import type * as z from "zod";

export interface DocumentKind<Content> {
  key: string;
  shape: z.ZodType<Content>;
  /** A sentence on what it costs to lose the document. */
  ifDeleted: string;
  /** For content that is kept in part as text. Where `read` gives undefined, the document is parsed whole. */
  asText?: { read(bytes: Buffer): unknown; write(content: Content): Buffer };
}

/** One small JSON object in the store, which is replaced only if nobody else has changed it. */
export class Document<Content> {
  content: Content;
  readonly #store: ObjectStore;
  readonly #kind: DocumentKind<Content>;
  #version: string | null;
  #saving: Promise<void> = Promise.resolve();
  #isSaveWaiting = false;
  #savedDigest: string;

  private constructor(
    store: ObjectStore,
    kind: DocumentKind<Content>,
    content: Content,
    version: string | null,
  ) {
    this.#store = store;
    this.#kind = kind;
    this.content = content;
    this.#version = version;
    this.#savedDigest = version === null ? "" : hash("sha256", this.#bytes());
  }

  static async open<Content>(
    store: ObjectStore,
    kind: DocumentKind<Content>,
    empty: Content,
  ): Promise<Document<Content>> {
    const { key, shape, ifDeleted, asText } = kind;
    const found = await store.read(key);
    if (!found) return new Document(store, kind, empty, null);
    const text = (): string => new TextDecoder().decode(found.bytes);
    const saved = asText?.read(found.bytes) ?? jsonIn(text());
    const content = shape.safeParse(saved);
    if (content.success) return new Document(store, kind, content.data, found.version);
    const version = isObject(saved) ? saved.format_version : undefined;
    if (typeof version === "number" && version > 1)
      throw new ConfigError(
        `${store.address(key)} has format ${version}, from a newer Gapless. Please upgrade.`,
      );
    const unparsed = text().trim() === "" ? "it is empty" : "it is not whole JSON";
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
        const bytes = this.#bytes();
        const digest = hash("sha256", bytes);
        if (digest === this.#savedDigest) return;
        const version = await this.#store.write(this.#kind.key, bytes, this.#version);
        if (version === undefined) {
          throw new TransientError(
            `Another run changed ${this.#store.address(this.#kind.key)}. Run again once it has ended.`,
          );
        }
        this.#version = version;
        this.#savedDigest = digest;
      });
    return this.#saving;
  }

  #bytes(): Buffer {
    return this.#kind.asText?.write(this.content) ?? Buffer.from(JSON.stringify(this.content));
  }
}
