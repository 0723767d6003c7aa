// Private folders that last as long as one query.
import { lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

const PREFIX = "gapless-query-";
/** One that is older was left by a query that was killed. */
const STALE_MS = 24 * 3_600_000;

export class Scratch {
  readonly #folders: string[] = [];

  make(parent: string): string {
    const folder = mkdtempSync(join(parent, PREFIX));
    this.#folders.push(folder);
    const own = lstatSync(folder);
    for (const name of readdirSync(parent).filter((each) => each.startsWith(PREFIX))) {
      const other = lstatSync(join(parent, name), { throwIfNoEntry: false });
      if (other?.uid === own.uid && own.mtimeMs - other.mtimeMs > STALE_MS) remove(join(parent, name));
    }
    return folder;
  }

  clear(): void {
    for (const folder of this.#folders.splice(0)) remove(folder);
  }
}

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
