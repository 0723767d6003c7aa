import { ConfigError, TransientError } from "@gapless/core";

/** Bytes that can be read in pieces, and more than once, so that an upload can start again. */
export interface Content {
  readonly size: number;
  /** Where the bytes are a file that nobody needs afterwards: gives it a further name, and answers whether it could. */
  linkTo?(path: string): Promise<boolean>;
  /** The result is shorter where the content ends. It may be the start of `room`, if that is given. */
  read(start: number, length: number, room?: Buffer): Promise<Buffer>;
}

/** An object's custom metadata: lower-case names, ASCII values. */
export type Tags = Record<string, string>;

export interface UploadOptions {
  contentType: string;
  tags: Tags;
  /** Takes the place of an object that has the key already. */
  replace?: boolean;
}

export interface ListedObject {
  key: string;
  /** May cost a request. */
  tags(): Promise<Tags>;
  /** Undefined where it has gone since it was listed. */
  size(): Promise<number | undefined>;
  /** As `crc32cOf` gives it, where the store keeps one. May cost a request. */
  crc32c(): Promise<string | undefined>;
  /** When it was written, in epoch milliseconds of the store's own clock. Undefined where that is not told. */
  writtenAt(): Promise<number | undefined>;
}

/**
 * Objects under one root: a folder, or a path in a bucket. Keys are relative to it and use `/`.
 * An object appears whole or not at all. Passing faults are retried inside each call.
 */
export interface ObjectStore {
  /** Where a key is, for people: a path or a `gs://` address. */
  address(key: string): string;
  /** Stores content of any size under a key. False, with nothing changed, where it is taken and `replace` is not set. */
  upload(key: string, content: Content, options: UploadOptions): Promise<boolean>;
  /** Reads a small object. Undefined where there is none. */
  read(key: string): Promise<{ bytes: Buffer; version: string } | undefined>;
  /** Reads one or more bytes of an object of any size, and fewer where it ends. Undefined where there is none. */
  readRange(key: string, start: number, length: number): Promise<Buffer | undefined>;
  /**
   * Writes a small object if its version is still `ifVersion` or, for null, if there is none yet.
   * Gives the new version, or undefined where the condition does not hold.
   */
  write(key: string, bytes: Buffer, ifVersion: string | null): Promise<string | undefined>;
  /** Does nothing where the object is gone, or has another version than `ifVersion`. */
  delete(key: string, ifVersion?: string): Promise<void>;
  /** The objects whose keys start with this text. A shallow listing leaves out those with a further slash. */
  list(prefix: string, depth?: "shallow"): AsyncIterable<ListedObject>;
  /**
   * Removes what a folder has besides objects: half-written files that a killed writer left, and empty folders, whose
   * names may say something. No other program may be writing there.
   */
  sweep?(folder: string): Promise<void>;
  /** Proves any permission that only large uploads need. */
  checkLargeUploads?(key: string): Promise<void>;
}

export function contentOf(bytes: Buffer): Content {
  return { size: bytes.length, read: async (start, length) => bytes.subarray(start, start + length) };
}

const wentAway = (address: string): Error =>
  new TransientError(`${address} changed or went away while it was read. Run again.`);

/** An object of a known size, as a content that is fetched by ranges. */
export function storedContent(store: ObjectStore, key: string, size: number, ifGone = wentAway): Content {
  return {
    size,
    async read(start, length) {
      const wanted = Math.min(length, size - start);
      const bytes = wanted > 0 ? await store.readRange(key, start, wanted) : Buffer.alloc(0);
      if (bytes?.length === Math.max(0, wanted)) return bytes;
      throw ifGone(store.address(key));
    },
  };
}

/** Part of a content, as a content of its own. */
export function sliceOf(content: Content, start: number, length: number): Content {
  const size = Math.min(length, content.size - start);
  return {
    size,
    read: (from, wanted, room) => content.read(start + from, Math.min(wanted, size - from), room),
  };
}

/** Each piece overwrites the one before it, so that a large file leaves no garbage behind. */
export async function* piecesOf(content: Content, pieceBytes: number): AsyncGenerator<Buffer> {
  const room = Buffer.allocUnsafe(Math.min(pieceBytes, content.size));
  for (let start = 0; start < content.size; start += pieceBytes)
    yield await content.read(start, pieceBytes, room);
}

/** It stops at the first object, where there may be millions. */
export async function hasAny(store: ObjectStore, prefix: string): Promise<boolean> {
  for await (const _ of store.list(prefix)) return true;
  return false;
}

/** Paths and URLs both resolve dots, which would lead out of the root. */
export function confined(key: string): string {
  if (!/(^|[/\\])\.\.?([/\\]|$)|\p{Cc}/u.test(key)) return key;
  throw new ConfigError(
    `The path ${JSON.stringify(key)} holds ".", ".." or a control character. Name each folder plainly.`,
  );
}
