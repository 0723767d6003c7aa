import { createHash, randomUUID } from "node:crypto";
import { type Stats, statSync } from "node:fs";
import { link, mkdir, open, readdir, readFile, rename, rm, rmdir, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ConfigError, codeOf, messageOf, SystemError, sleep } from "@gapless/core";
import * as z from "zod";
import {
  type Content,
  confined,
  contentOf,
  type ListedObject,
  type ObjectStore,
  piecesOf,
  type Tags,
  type UploadOptions,
} from "./store.ts";

/** Starts the name of everything here that is not an object. */
const OWN = ".gapless-";
const DRAFT = `${OWN}draft-`;
const PIECE_BYTES = 2 ** 20;
/** A lock is held for one rename, and a draft is written without pause: older ones were left by a crash. */
const STALE_LOCK_MS = 10_000;
const STALE_DRAFT_MS = 3_600_000;
const NO_HARD_LINKS = new Set<string | undefined>(["EPERM", "ENOTSUP", "ENOSYS", "EOPNOTSUPP"]);
const NOT_A_FOLDER = "Part of that path is a file; choose a folder";
const FIXES: Record<string, string> = {
  EACCES: "This user lacks permission there; grant it or choose another folder",
  EROFS: "The file system is read-only; choose another folder",
  ENOSPC: "The disk is full; free some space",
  ENOTDIR: NOT_A_FOLDER,
  EEXIST: NOT_A_FOLDER,
};
const StoredTags = z.record(z.string(), z.string());

/** Objects as files. Their tags, which few have, are kept in one hidden folder under the root. */
export class FolderStore implements ObjectStore {
  readonly #root: string;
  /** Only a writer clears drafts away, so that reading changes nothing. */
  #hasWritten = false;
  /** Those that this store is writing. */
  readonly #drafts = new Set<string>();

  constructor(root: string) {
    this.#root = root;
  }

  address(key: string): string {
    return join(this.#root, confined(key));
  }

  upload(key: string, content: Content, { tags, replace }: UploadOptions): Promise<boolean> {
    return this.#publish(key, content, async (draft, path) => {
      if (!replace && (await unlessMissing(stat(path)))) return false;
      // Tags come first, so that a crash cannot leave an object without them.
      await this.#saveTags(key, tags);
      const linked = replace ? undefined : await linkIfAbsent(draft, path);
      if (linked === undefined) await rename(draft, path);
      return linked ?? true;
    });
  }

  read(key: string): Promise<{ bytes: Buffer; version: string } | undefined> {
    return this.#explaining("read", key, async (path) => {
      const bytes = await unlessMissing(readFile(path));
      return bytes && { bytes, version: digest(bytes) };
    });
  }

  readRange(key: string, start: number, length: number): Promise<Buffer | undefined> {
    return this.#explaining("read", key, (path) => unlessMissing(rangeOf(path, start, length)));
  }

  async write(key: string, bytes: Buffer, ifVersion: string | null): Promise<string | undefined> {
    const written = await this.#publish(key, contentOf(bytes), async (draft, path) => {
      const linked = ifVersion === null ? await linkIfAbsent(draft, path) : undefined;
      return linked ?? this.#ifVersion(key, ifVersion, () => rename(draft, path));
    });
    return written ? digest(bytes) : undefined;
  }

  delete(key: string, ifVersion?: string): Promise<void> {
    return this.#explaining("delete", key, async (path) => {
      const remove = async (): Promise<void> => {
        await rm(path, { force: true });
        await this.#saveTags(key, {});
      };
      await (ifVersion === undefined ? remove() : unlessMissing(this.#ifVersion(key, ifVersion, remove)));
    });
  }

  async *list(prefix: string, depth?: "shallow"): AsyncGenerator<ListedObject> {
    const folder = prefix.slice(0, prefix.lastIndexOf("/") + 1);
    const entries = await this.#explaining("list", folder, (path) =>
      unlessMissing(readdir(path, { withFileTypes: true })),
    );
    for (const entry of entries ?? []) {
      const key = folder + entry.name;
      if (this.#hasWritten && entry.name.startsWith(DRAFT))
        await removeIfStale(join(this.#root, key), STALE_DRAFT_MS);
      if (entry.name.startsWith(OWN) || !key.startsWith(prefix) || /\p{Cc}/u.test(key)) continue;
      if (!entry.isDirectory()) yield this.#listed(key);
      else if (!depth) yield* this.list(`${key}/`);
    }
  }

  sweep(folder: string): Promise<void> {
    const sweepIn = async (path: string): Promise<void> => {
      for (const entry of (await unlessMissing(readdir(path, { withFileTypes: true }))) ?? []) {
        const inner = join(path, entry.name);
        if (entry.name.startsWith(DRAFT) && !this.#drafts.has(inner)) await rm(inner, { force: true });
        if (!entry.isDirectory() || entry.name.startsWith(OWN)) continue;
        await sweepIn(inner);
        if ((await readdir(inner)).length === 0) await rmdir(inner);
      }
    };
    return this.#explaining("clean", folder, sweepIn);
  }

  /** Writes the content beside its place, so that `place` can make it appear whole. */
  #publish(
    key: string,
    content: Content,
    place: (draft: string, path: string) => Promise<boolean>,
  ): Promise<boolean> {
    this.#hasWritten = true;
    return this.#explaining("write", key, async (path) => {
      await mkdir(dirname(path), { recursive: true });
      const draft = join(dirname(path), DRAFT + randomUUID());
      this.#drafts.add(draft);
      try {
        if (!(await content.linkTo?.(draft)))
          await writeFile(draft, piecesOf(content, PIECE_BYTES), { flush: true });
        const placed = await place(draft, path);
        await syncFolder(dirname(path));
        return placed;
      } finally {
        await rm(draft, { force: true });
        this.#drafts.delete(draft);
      }
    });
  }

  /** Files have no compare-and-swap, but only one process can make a folder. */
  async #ifVersion(key: string, version: string | null, change: () => Promise<void>): Promise<boolean> {
    const lock = join(this.#root, `${OWN}lock-${digest(key)}`);
    await makeLock(lock);
    try {
      if (((await this.read(key))?.version ?? null) !== version) return false;
      await change();
      return true;
    } finally {
      await unlessMissing(rmdir(lock));
    }
  }

  #listed(key: string): ListedObject {
    // A search asks for thousands of sizes, and a trip to the thread pool takes ten times as long as the call.
    const status = (): Promise<Stats | undefined> =>
      this.#explaining("read", key, async (path) => statSync(path, { throwIfNoEntry: false }));
    return {
      key,
      tags: () => this.#loadTags(key),
      size: async () => (await status())?.size,
      crc32c: async () => undefined,
      writtenAt: async () => (await status())?.mtimeMs,
    };
  }

  #tagsPath(key: string): string {
    return join(this.#root, `${OWN}tags`, digest(key));
  }

  async #saveTags(key: string, tags: Tags): Promise<void> {
    const path = this.#tagsPath(key);
    if (Object.keys(tags).length === 0) return rm(path, { force: true });
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, JSON.stringify(tags), { flush: true });
  }

  #loadTags(key: string): Promise<Tags> {
    return this.#explaining("read the tags of", key, async () =>
      StoredTags.parse(JSON.parse((await unlessMissing(readFile(this.#tagsPath(key), "utf8"))) ?? "{}")),
    );
  }

  async #explaining<T>(verb: string, key: string, work: (path: string) => Promise<T>): Promise<T> {
    const path = this.address(key);
    try {
      return await work(path);
    } catch (error) {
      if (error instanceof ConfigError || error instanceof SystemError) throw error;
      const fix = FIXES[codeOf(error) ?? ""] ?? `${messageOf(error)}. Check the folder`;
      throw new ConfigError(`Could not ${verb} ${path}. ${fix}.`, { cause: error });
    }
  }
}

async function rangeOf(path: string, start: number, length: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, (await file.stat()).size - start)));
    for (let filled = 0; filled < bytes.length; ) {
      const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, start + filled);
      if (bytesRead === 0) return bytes.subarray(0, filled);
      filled += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

function digest(content: Buffer | string): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}

async function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** A lock's age is how long it has been seen, since its date may come from a wrong clock. */
async function makeLock(path: string): Promise<void> {
  for (let madeAt: number | undefined, seenAt = 0; ; await sleep(10)) {
    try {
      return await mkdir(path);
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    }
    const found = (await unlessMissing(stat(path)))?.mtimeMs;
    if (found !== madeAt) [madeAt, seenAt] = [found, performance.now()];
    else if (found && performance.now() - seenAt > STALE_LOCK_MS) await unlessMissing(rmdir(path));
  }
}

async function removeIfStale(path: string, ageMs: number): Promise<void> {
  const status = await unlessMissing(stat(path));
  if (status && Date.now() - status.mtimeMs > ageMs) await rm(path, { recursive: true, force: true });
}

/** A link, unlike a rename, fails where the name is taken. Undefined where the file system has no links. */
async function linkIfAbsent(draft: string, path: string): Promise<boolean | undefined> {
  try {
    await link(draft, path);
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    if (!NO_HARD_LINKS.has(codeOf(error))) throw error;
    return undefined;
  }
  return true;
}

/** Makes a new name survive a power cut. Windows has no such call. */
async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const folder = await open(path);
  await folder.sync().finally(() => folder.close());
}
