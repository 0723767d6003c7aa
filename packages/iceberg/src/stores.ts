// A table names its files by whole addresses, which may lead to a folder or to any bucket.
import { basename, dirname, isAbsolute } from "node:path";
import { ConfigError, messageOf, SystemError, TransientError } from "@gapless/core";
import { type Content, type ObjectStore, openStore } from "@gapless/storage";

/** A file that the table names is gone. Another writer's upkeep may just have removed it. */
export class MissingFile extends SystemError {
  readonly address: string;

  constructor(address: string) {
    super(
      `The table names the file ${address}, which is missing. Restore it, or roll the table back to a snapshot without it.`,
    );
    this.address = address;
  }
}

export interface StoredFile {
  address: string;
  /** In epoch milliseconds of the store's own clock. */
  writtenAt(): Promise<number | undefined>;
}

const IN_BUCKET = /^gs:\/\/([^/]+)\/?(.*)$/s;
const PIECE_BYTES = 2 ** 20;

/** One spelling for `/x`, `file:/x` and `file:///x/`. */
export function plainAddress(address: string): string {
  return address.replace(/^file:\/+/, "/").replace(/(?<=.)\/+$/, "");
}

/** Names the file in an error that a decoder throws. */
export async function decoding<T>(address: string, decode: () => Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    if (isExplained(error)) throw error;
    throw new SystemError(
      `The table's file ${address} cannot be read: ${messageOf(error).slice(0, 300)}. Restore it, or roll the table back to a snapshot without it.`,
      { cause: error },
    );
  }
}

function isExplained(error: unknown): boolean {
  return [ConfigError, SystemError, TransientError].some((kind) => error instanceof kind);
}

export class Stores {
  readonly #openBucket: (name: string) => Promise<ObjectStore>;
  readonly #buckets = new Map<string, Promise<ObjectStore>>();

  constructor(openBucket: (name: string) => Promise<ObjectStore>) {
    this.#openBucket = openBucket;
  }

  async at(address: string): Promise<{ store: ObjectStore; key: string }> {
    const [, name, key = ""] = IN_BUCKET.exec(address) ?? [];
    if (name) {
      const bucket = this.#buckets.get(name) ?? this.#openBucket(name);
      this.#buckets.set(name, bucket);
      return { store: await bucket, key };
    }
    const path = plainAddress(address);
    if (isAbsolute(path))
      return { store: await openStore({ destination_path: dirname(path) }), key: basename(path) };
    throw new ConfigError(
      `The table keeps its files at ${address}, and Gapless reaches only gs:// addresses and folders. Give the catalog a location in Cloud Storage.`,
    );
  }

  /** For a name that no other file can have. */
  async put(address: string, content: Content): Promise<void> {
    const { store, key } = await this.at(address);
    await store.upload(key, content, { contentType: "application/octet-stream", tags: {}, replace: true });
  }

  async readRange(address: string, start: number, length: number): Promise<Buffer> {
    const { store, key } = await this.at(address);
    const bytes = await store.readRange(key, start, length);
    if (!bytes) throw new MissingFile(address);
    return bytes;
  }

  /** For a file that never changes. A small one takes one request. */
  async read(address: string): Promise<Buffer> {
    const pieces: Buffer[] = [];
    do pieces.push(await this.readRange(address, pieces.length * PIECE_BYTES, PIECE_BYTES));
    while (pieces.at(-1)?.length === PIECE_BYTES);
    return Buffer.concat(pieces);
  }

  async delete(address: string): Promise<void> {
    const { store, key } = await this.at(address);
    await store.delete(key);
  }

  /** The files whose addresses start with this text, which must not end in a slash. */
  async list(prefix: string): Promise<StoredFile[]> {
    const { store, key } = await this.at(prefix);
    return Array.fromAsync(store.list(key), (object) => ({
      address: prefix + object.key.slice(key.length),
      writtenAt: object.writtenAt,
    }));
  }
}
