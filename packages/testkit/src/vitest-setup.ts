import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Vitest ends its workers without running their exit handlers, so their scratch folders share one root. */
export function setup(): () => void {
  const root = mkdtempSync(join(tmpdir(), "gapless-tests-"));
  process.env.GAPLESS_TEST_SCRATCH = root;
  process.env.GAPLESS_CACHE_DIR = join(root, "cache");
  // Tests start the same few programs thousands of times.
  process.env.NODE_COMPILE_CACHE ??= join(root, "compiled");
  return () => rmSync(root, { recursive: true, force: true });
}
