// What reading keeps on this machine. It holds people's messages, so it is for its user alone.
import { hash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { setTimeout } from "node:timers/promises";
import { ConfigError, messageOf } from "@gapless/core";
import type { ReadableArchive } from "./readable.ts";

const PRIVATE = 0o700;
const LOCK_POLL_MS = 100;
const SQLITE_BUSY = 5;

function cacheRoot(): string {
  const { GAPLESS_CACHE_DIR, XDG_CACHE_HOME = "", LOCALAPPDATA } = process.env;
  if (GAPLESS_CACHE_DIR) return GAPLESS_CACHE_DIR;
  if (isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, "gapless");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "gapless", "cache");
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "gapless");
}

function ownFolder(store: ReadableArchive["store"]): string {
  return join(cacheRoot(), hash("sha256", store.address("")).slice(0, 24));
}

/** Deletes all that is kept of an archive. It waits for a command that is adding to it, which may have read it earlier. */
export async function discardCache(store: ReadableArchive["store"], onWait: () => void): Promise<void> {
  const [index, parts] = [join(ownFolder(store), "index"), join(ownFolder(store), "parts")];
  const mirrors = existsSync(parts)
    ? readdirSync(parts).map((name) => join(parts, name.replace(/\.lock$/, "")))
    : [];
  for (const folder of new Set([index, ...mirrors])) {
    if (!existsSync(dirname(folder))) continue;
    await withFolder(folder, onWait, async () => rmSync(folder, { recursive: true, force: true }));
  }
}

/** Makes one of an archive's folders in the cache. Each can be deleted at any time. */
export function cacheFolder({ store }: Pick<ReadableArchive, "store">, name: "index" | "parts"): string {
  const own = ownFolder(store);
  try {
    mkdirSync(join(own, name), { recursive: true, mode: PRIVATE });
    chmodSync(own, PRIVATE);
  } catch (error) {
    throw new ConfigError(
      `The cache cannot be kept in ${cacheRoot()} (${messageOf(error)}). Set GAPLESS_CACHE_DIR to a folder that you can write to.`,
    );
  }
  return join(own, name);
}

/** Runs `work` while no other process changes the folder. The system frees the lock of one that is killed. */
export async function withFolder<Result>(
  folder: string,
  onWait: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  // Nothing is ever written to it, so it needs no journal.
  const lock = new DatabaseSync(`${folder}.lock`);
  try {
    if (!tryLock(lock)) {
      onWait();
      do await setTimeout(LOCK_POLL_MS);
      while (!tryLock(lock));
    }
    return await work();
  } finally {
    lock.close();
  }
}

function tryLock(lock: DatabaseSync): boolean {
  try {
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return true;
  } catch (error) {
    if (sqliteCodeOf(error) === SQLITE_BUSY) return false;
    throw error;
  }
}

/** SQLite's primary result code, if the error is one of its own. */
export function sqliteCodeOf(error: unknown): number | undefined {
  return error instanceof Error && "errcode" in error ? Number(error.errcode) & 0xff : undefined;
}
