// Compares what a store has with what it should have.
import { ConfigError, messageOf, TransientError } from "@gapless/core";
import { endingOf, storedFormat } from "@gapless/formats/stored";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import { type Content, crc32cOf, type ListedObject, type ObjectStore, storedContent } from "@gapless/storage";
import pLimit from "p-limit";
import type { Archive } from "../archive.ts";
import { lakeOf } from "../tables.ts";
import { isAddress, type Part, REQUESTS_AT_ONCE } from "./record.ts";

/**
 * Each does more than the one before. "listing" takes sizes, and a bucket's own checksums. "checksums" reads the
 * files of a folder, which keeps none. "reading" takes no store's word.
 */
export type Depth = "names" | "listing" | "checksums" | "reading";

export interface Expected extends Pick<Part, "stream" | "key" | "mark"> {
  size: number | undefined;
  crc32c: string | undefined;
}

export interface Damage {
  stream: string;
  key: string;
  fault: "missing" | "resized" | "altered" | "unreadable" | "table lost" | "table broken";
  /** Such as "has 10 bytes, and had 20". */
  detail: string;
}
type Finding = Pick<Damage, "fault" | "detail">;

interface Place {
  store: ObjectStore;
  /** In that store. */
  prefix: string;
}

const MISSING: Finding = { fault: "missing", detail: "is missing" };

/** One listing serves a whole folder, so the requests are few. */
export async function compare(
  archive: Archive,
  expected: readonly Expected[],
  depth: Depth,
): Promise<Damage[]> {
  const damage: Damage[] = [];
  const slot = pLimit(REQUESTS_AT_ONCE);
  for (const [folder, files] of Map.groupBy(expected, ({ key }) => folderAbove(key))) {
    const { store, prefix } = await placeOf(archive, folder);
    const unseen = new Map(files.map((file) => [prefix + file.key.slice(folder.length), file]));
    const listed: [Expected, ListedObject][] = [];
    for await (const object of store.list(prefix, folder.endsWith(FILES_FOLDER) ? undefined : "shallow")) {
      const file = unseen.get(object.key);
      if (file && depth !== "names") listed.push([file, object]);
      unseen.delete(object.key);
    }
    for (const { stream, key } of unseen.values()) damage.push({ stream, key, ...MISSING });
    await slot.map(listed, async ([file, object]) => {
      const finding = await examine(store, object, file, depth);
      if (finding) damage.push({ stream: file.stream, key: file.key, ...finding });
    });
  }
  return damage.sort((a, b) => (a.key < b.key ? -1 : 1));
}

/** Looks for a few files one by one, where listing their folder would cost more. */
export async function missingAmong(archive: Archive, files: readonly Expected[]): Promise<Damage[]> {
  const found = await pLimit(REQUESTS_AT_ONCE).map(files, async ({ stream, key }) => {
    const { store, prefix } = await placeOf(archive, key);
    return (await store.readRange(prefix, 0, 1)) ? [] : [{ stream, key, ...MISSING }];
  });
  return found.flat();
}

/** For a key or an address, or for the start of some that ends in a slash. */
export async function placeOf({ store, destination }: Archive, start: string): Promise<Place> {
  if (!isAddress(start)) return { store, prefix: start };
  const inside = await lakeOf(destination).stores.at(`${start}_`);
  return { store: inside.store, prefix: inside.key.slice(0, -1) };
}

/** Stored files lie in many small folders, and are listed from the one that holds them all. */
export function folderAbove(key: string): string {
  const files = key.indexOf(`/${FILES_FOLDER}`);
  return key.slice(0, files < 0 ? key.lastIndexOf("/") + 1 : files + 1 + FILES_FOLDER.length);
}

async function examine(
  store: ObjectStore,
  object: ListedObject,
  expected: Expected,
  depth: Depth,
): Promise<Finding | undefined> {
  const size = await object.size();
  if (size === undefined) return MISSING;
  if (size !== (expected.size ?? size))
    return { fault: "resized", detail: `has ${size} bytes, and had ${expected.size}` };
  const content = storedContent(store, object.key, size);
  const mayRead = depth !== "listing";
  const told = depth === "reading" ? undefined : await object.crc32c();
  const crc32c = told ?? (mayRead && expected.crc32c ? await crc32cOf(content) : undefined);
  if (crc32c && expected.crc32c && crc32c !== expected.crc32c)
    return { fault: "altered", detail: "has other bytes than were stored" };

  // Only its rows can show that a file is sound if it had no checksum from the start.
  const isUnproven = expected.mark === "found" || (!expected.crc32c && object.key.endsWith(".parquet"));
  return mayRead && isUnproven ? faultInRows(object.key, content) : undefined;
}

/** Reads all of a part's rows. Undefined where that succeeds, and for a name that tells no format. */
export async function faultInRows(key: string, content: Content): Promise<Finding | undefined> {
  const ending = endingOf(key);
  if (!ending) return undefined;
  return (await storedFormat(ending)).read(content, () => {}).then(() => undefined, unreadable);
}

/** An outage says nothing of the file. */
export function unreadable(error: unknown): Finding {
  if (error instanceof TransientError || error instanceof ConfigError) throw error;
  const cause = (error instanceof Error && error.cause) || error;
  return { fault: "unreadable", detail: `cannot be read (${messageOf(cause).slice(0, 200)})` };
}
