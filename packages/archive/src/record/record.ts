// The archive's own record of what it has stored. State is no proof that the data is still there.
import { randomUUID } from "node:crypto";
import { ConfigError } from "@gapless/core";
import { crc32cOf, type ObjectStore, storedContent } from "@gapless/storage";
import pLimit from "p-limit";
import * as z from "zod";
import { Document } from "../document.ts";
import type { Lease } from "../lease.ts";

const KEY = "_gapless/files.json";
export const PAGES_FOLDER = "_gapless/files/";
const FILES_IN_PAGE = 2000;
export const REQUESTS_AT_ONCE = 16;

const Recorded = z.object({
  stream: z.string(),
  /** A whole address for what lies outside the archive, as a catalog's tables may. */
  key: z.string(),
  size: z.number(),
  crc32c: z.string(),
});
export type Recorded = z.output<typeof Recorded>;

const Part = Recorded.extend({
  /**
   * "found" was in the store without a receipt, so it may have been damaged already. "whole", "partial" and
   * "empty" are copies of a list, whose rows are kept elsewhere too.
   */
  mark: z.enum(["found", "compacted", "whole", "partial", "empty"]).optional(),
});
export type Part = z.output<typeof Part>;

const Content = z.object({
  format_version: z.literal(1),
  parts: z.array(Part),
  /** The newest of the files that records point to. They can be millions, so the others are in pages. */
  files: z.array(Recorded),
  pages: z.array(z.string()),
  /** False while a sync stores such files, and after one has died. */
  has_all_files: z.boolean(),
  /** A table lists its own files. This tells whether it is still the table that was written to. */
  tables: z.array(
    z.object({ stream: z.string(), uuid: z.string(), sequence: z.number(), location: z.string().optional() }),
  ),
  /** A merge that was about to be uploaded. */
  merging: z.object({ into: Part, of: z.array(z.string()) }).optional(),
  /** What an erasure was about to upload in the place of the parts with these keys. */
  replacing: z.array(Part).optional(),
  /** No longer part of the archive, and perhaps not deleted yet. */
  deleting: z.array(z.string()),
});
type Content = z.output<typeof Content>;

const ifDeleted = `Without ${KEY}, the next sync records the files that are there, and cannot tell of any that went missing before.`;
const Page = z.object({ files: z.array(Recorded) });

export class FileRecord {
  readonly #store: ObjectStore;
  readonly #document: Document<Content>;
  readonly #inTurn = pLimit(1);

  private constructor(store: ObjectStore, document: Document<Content>) {
    this.#store = store;
    this.#document = document;
  }

  static async open(store: ObjectStore): Promise<FileRecord> {
    const lists = { parts: [], files: [], pages: [], tables: [], deleting: [] };
    const empty: Content = { format_version: 1, has_all_files: false, ...lists };
    return new FileRecord(store, await Document.open(store, { key: KEY, shape: Content, ifDeleted }, empty));
  }

  get content(): Content {
    return this.#document.content;
  }

  /** An archive of the first release has none. */
  get isStored(): boolean {
    return this.#document.isStored;
  }

  /** A later entry takes the place of an earlier one with its key. */
  addParts(parts: readonly Part[]): void {
    const keys = new Set(parts.map(({ key }) => key));
    this.content.parts = [...this.content.parts.filter(({ key }) => !keys.has(key)), ...parts];
  }

  async storedFiles(): Promise<Recorded[]> {
    const pages = await pLimit(REQUESTS_AT_ONCE).map(this.content.pages, async (key) => {
      const page = await Document.open(this.#store, { key, shape: Page, ifDeleted }, { files: [] });
      if (page.isStored) return page.content.files;
      throw new ConfigError(
        `${this.#store.address(key)} is missing. Restore it, or delete ${KEY}. ${ifDeleted}`,
      );
    });
    return [...new Map([...pages.flat(), ...this.content.files].map((file) => [file.key, file])).values()];
  }

  async forgetFiles(goes: (key: string) => boolean): Promise<void> {
    const { content } = this;
    content.files = (await this.storedFiles()).filter(({ key }) => !goes(key));
    content.deleting = content.deleting.concat(content.pages.splice(0));
  }

  /** The record goes first, so that a kill leaves nothing that looks lost. */
  async remove(keys: readonly string[], lease: Lease): Promise<void> {
    const { content } = this;
    const leaving = new Set(keys);
    content.parts = content.parts.filter(({ key }) => !leaving.has(key));
    content.deleting = content.deleting.concat(keys);
    await this.save();
    while (content.deleting.length > 0) {
      await lease.prove();
      await Promise.all(content.deleting.slice(0, REQUESTS_AT_ONCE).map((key) => this.#store.delete(key)));
      content.deleting = content.deleting.slice(REQUESTS_AT_ONCE);
    }
  }

  /** Ends whatever a writer that was killed had begun. */
  async settle(lease: Lease): Promise<void> {
    const { merging, replacing, deleting } = this.content;
    if (!merging && !replacing && deleting.length === 0) return;
    await this.catchUp();
    await this.remove([], lease);
  }

  /** A merge or a replacement counts once its part is there. This changes nothing in the store. */
  async catchUp(): Promise<void> {
    const { content } = this;
    const { merging, replacing = [] } = content;
    if (merging && (await this.#store.readRange(merging.into.key, 0, 1))) {
      const merged = new Set(merging.of);
      this.addParts([merging.into]);
      content.parts = content.parts.filter(({ key }) => !merged.has(key));
      content.deleting = content.deleting.concat(merging.of);
    }
    const areStored = await pLimit(REQUESTS_AT_ONCE).map(replacing, (part) => this.#isStored(part));
    if (replacing.length > 0) this.addParts(replacing.filter((_, index) => areStored[index]));
    content.merging = content.replacing = undefined;
  }

  save(): Promise<void> {
    return this.#inTurn(async () => {
      const { content } = this;
      while (content.files.length > FILES_IN_PAGE) {
        const key = `${PAGES_FOLDER}${randomUUID()}.json`;
        const files = content.files.slice(0, FILES_IN_PAGE);
        await this.#store.write(key, Buffer.from(JSON.stringify({ files })), null);
        content.files.splice(0, FILES_IN_PAGE);
        content.pages.push(key);
      }
      await this.#document.save();
    });
  }

  async #isStored({ key, size, crc32c }: Part): Promise<boolean> {
    const end = await this.#store.readRange(key, Math.max(0, size - 1), 2);
    return (
      end?.length === Math.min(size, 1) && (await crc32cOf(storedContent(this.#store, key, size))) === crc32c
    );
  }
}

export function isAddress(key: string): boolean {
  return /^(\/|gs:\/\/)/.test(key);
}

export function addressOf(store: ObjectStore, key: string): string {
  return isAddress(key) ? key : store.address(key);
}

/** The key under which the record has an address. */
export function keyOf(store: ObjectStore, address: string): string {
  const root = store.address("").replace(/[/\\]?$/, "/");
  return address.startsWith(root) ? address.slice(root.length) : address;
}
