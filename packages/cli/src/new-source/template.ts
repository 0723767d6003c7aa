// Turns folders of .tpl files into a new source's files. `gapless new-source` and the repository's script share it.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ConfigError } from "@gapless/core";
import manifest from "../../../../package.json" with { type: "json" };
import { INSTALLED } from "../connectors.ts";

export const TEMPLATES: string = join(INSTALLED, "packages/cli/template");
const LONGEST_NAME = 40;

/** The name without any `source-` before it. */
export function sourceName(typed: string): string {
  const name = typed.replace(/^source-/, "");
  if (/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) && name.length <= LONGEST_NAME) return name;
  throw new ConfigError(
    `Name the source in up to ${LONGEST_NAME} lower-case letters, digits and dashes, with a letter first, such as acme-crm.`,
  );
}

/** Writes the source and its tests, and the files of `wrapping`. `{{key}}` stands for a value, or a package's version. */
export function writeSource(
  folder: string,
  wrapping: string,
  given: { name: string; documentation: string } & Record<string, string>,
): void {
  const title = given.name.replaceAll("-", " ").replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  const values: Record<string, string> = {
    ...manifest.devDependencies,
    version: manifest.version,
    title,
    ...given,
  };
  for (const template of [join(TEMPLATES, "source"), wrapping]) {
    for (const file of readdirSync(template, { recursive: true, encoding: "utf8" })) {
      if (!file.endsWith(".tpl")) continue;
      const target = join(folder, file.slice(0, -".tpl".length));
      const text = readFileSync(join(template, file), "utf8");
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(
        target,
        text.replace(/\{\{([\w@/]+)\}\}/g, (whole, key: string) => values[key] ?? whole),
      );
    }
  }
}
