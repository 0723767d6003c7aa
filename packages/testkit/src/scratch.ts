import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

let root: string | undefined;

/** A new empty folder, removed when the process ends. */
export function scratchFolder(): string {
  if (!root) {
    const created = mkdtempSync(join(process.env.GAPLESS_TEST_SCRATCH ?? tmpdir(), "gapless-test-"));
    process.on("exit", () => rmSync(created, { recursive: true, force: true }));
    root = created;
  }
  return mkdtempSync(join(root, "case-"));
}
