import { globSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

/** For each part, the parts that it imports, each with one import that shows it. */
type Imports = Map<string, Map<string, string>>;

const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*"(\.\.?\/[^"]+)"/g;

/** A part is a folder directly in `source`, or a file there. */
function importsBetweenParts(source: string): Imports {
  const imports: Imports = new Map();
  const partOf = (file: string): string => file.split(sep)[0] ?? file;
  for (const file of globSync("**/*.ts", { cwd: source }).sort()) {
    if (file.endsWith(".test.ts")) continue;
    const own = imports.get(partOf(file)) ?? new Map<string, string>();
    imports.set(partOf(file), own);
    for (const [, specifier = ""] of readFileSync(join(source, file), "utf8").matchAll(RELATIVE_IMPORT)) {
      const target = join(dirname(file), specifier);
      if (partOf(target) !== partOf(file)) own.set(partOf(target), `${file} imports ${target}`);
    }
  }
  return imports;
}

/** Each circle between the top-level folders and files of `source`, as the imports that close it. */
export function folderCircles(source: string): string[][] {
  const imports = importsBetweenParts(source);
  const circles: string[][] = [];
  const visited = new Set<string>();
  function walk(part: string, trail: { from: string; by: string }[]): void {
    const start = trail.findIndex(({ from }) => from === part);
    if (start >= 0) circles.push(trail.slice(start).map(({ by }) => by));
    if (visited.has(part)) return;
    visited.add(part);
    for (const [next, by] of imports.get(part) ?? []) walk(next, [...trail, { from: part, by }]);
  }
  for (const part of imports.keys()) walk(part, []);
  return circles;
}
