import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { sourceName, writeSource } from "../../packages/cli/src/new-source/template.ts";

/** Writes a new source under `root`'s connectors, and gives its folder. */
export function generateSource(root: string, typedName: string): string {
  const name = sourceName(typedName);
  const folder = join(root, "connectors", `source-${name}`);
  if (existsSync(folder)) throw new Error(`${folder} exists already. Choose another name, or remove it.`);
  const documentation = `https://gapless.invalid/tree/main/connectors/source-${name}`;
  writeSource(folder, join(import.meta.dirname, "template"), { name, documentation, uuid: randomUUID() });
  return folder;
}
