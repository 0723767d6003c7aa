// The command's use of the folder for temporary files.
import { lstatSync, readdirSync, type Stats } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { ConfigError, codeOf } from "@gapless/core";

const WHY_UNWRITABLE: Record<string, string> = {
  ENOENT: "it does not exist",
  ENOTDIR: "it is no folder",
  EACCES: "this user may not write there",
  EROFS: "it is read-only",
  ENOSPC: "its disk is full",
  EDQUOT: "this user's quota is used up",
  EFBIG: "a file would be over the limit that ulimit -f sets",
};

/** Runs work that writes there, and blames the folder if the system refuses. */
export function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = resolve(tmpdir());
  try {
    return work(folder);
  } catch (error) {
    const code = codeOf(error);
    if (!code) throw error;
    throw new ConfigError(
      `Temporary files cannot be written in ${folder}: ${WHY_UNWRITABLE[code] ?? code}. Correct that, or point TMPDIR at a folder with room, and run again.`,
    );
  }
}

/** Anyone can make a folder of any name there, so only this user's are given. */
export function ownTemporaryFolders(prefix: string): { path: string; name: string; status: Stats }[] {
  return namesIn(tmpdir())
    .filter((name) => name.startsWith(prefix))
    .flatMap((name) => {
      const path = join(tmpdir(), name);
      const status = lstatSync(path, { throwIfNoEntry: false });
      const isOwn = status?.isDirectory() && status.uid === (process.getuid?.() ?? status.uid);
      return status && isOwn ? [{ path, name, status }] : [];
    });
}

/** A folder may be writable and not listable. One that is missing is reported by whatever writes there. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
