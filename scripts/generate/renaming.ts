// Puts the owner's names in every file that names an image or links to the repository.
import { globSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import * as z from "zod";
import { type Names, UNOWNED } from "../images/names.ts";

// Not the whole checkout, which may also hold someone's archive.
const SEARCHED = ["*.md", "{.ci,.github,connectors,docker,docs,examples,packages,scripts}/**"];
const BUILT = ["node_modules", "dist", ".turbo"];
const DEFINES_THE_NAMES = join("scripts", "images", "names.ts");
export const BAKE_FILE: string = join("docker", "docker-bake.json");

const Default = z.object({ default: z.string() });
const Bake = z.object({ variable: z.object({ REGISTRY: Default, SOURCE_URL: Default }) });

/** The text of each of the project's own files, by its path from `root`. */
export function textFiles(root: string): Map<string, string> {
  const files = globSync(SEARCHED, {
    cwd: root,
    withFileTypes: true,
    exclude: ({ name }) => BUILT.includes(basename(name)),
  })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => [relative(root, path), readFileSync(path, "utf8")] as const);
  return new Map(files.filter(([, text]) => !text.includes("\0")));
}

/** The new text of each file that does not have `names` yet. The bake file, which is made anew, is left out. */
export function renamedFiles(root: string, names: Names): Map<string, string> {
  // The bake file remembers the names that were last written.
  const { variable } = Bake.parse(JSON.parse(readFileSync(join(root, BAKE_FILE), "utf8")));
  const registries = anyOf(UNOWNED.registry, variable.REGISTRY.default);
  const links = anyOf(UNOWNED.sourceUrl, variable.SOURCE_URL.default);
  const renamed = new Map<string, string>();
  for (const [path, text] of textFiles(root)) {
    if (path === DEFINES_THE_NAMES || path === BAKE_FILE) continue;
    const next = text.replace(registries, names.registry).replace(links, names.sourceUrl);
    if (next !== text) renamed.set(path, next);
  }
  return renamed;
}

/** Matches each name whole, and not as the start of a longer one. */
function anyOf(...names: string[]): RegExp {
  const escaped = names.map((name) => name.replaceAll(".", "\\."));
  return new RegExp(`(?:${escaped.join("|")})(?![\\w-]|\\.\\w)`, "g");
}
