// Which program a connection's `source` stands for, and what it is called.
import { existsSync, readdirSync } from "node:fs";
import { ConfigError, likelyMeant } from "@gapless/core";
import { CONNECTORS, fileOf, installedProgram, type Program } from "../connectors.ts";
import { pathFrom } from "../paths.ts";

export interface Source {
  /** Lower-case letters, digits and hyphens, for the names of files, variables and datasets. */
  name: string;
  program: Program;
  /** It comes with Gapless, and was given by its name. */
  isBuiltIn: boolean;
}

/** Names of files and folders that any project may have. */
const SAYS_NOTHING =
  /^(main|index|run|start|cli|entrypoint|source|connector|airbyte|dist|build|bin|src|lib|out|target|release|debug|scripts|v?env|node-modules|current|latest|v?[\d-]*)$/;

export function isPath(typed: string): boolean {
  return typed.includes("/");
}

/** A path is relative to `folder`. The program need not exist. */
export function sourceOf(typed: string, folder: string): Source {
  if (!isPath(typed)) {
    const name = findSource(typed);
    return { name, program: installedProgram(`source-${name}`), isBuiltIn: true };
  }
  const path = pathFrom(folder, typed.trim());
  return { name: shortName(path), program: { label: path, path }, isBuiltIn: false };
}

/** The last part of a path that says what the program is: `acme` in `source-acme-1.2/dist/main.js`. */
function shortName(path: string): string {
  const names = path
    .replace(/\.[a-z]{1,4}$/i, "")
    .split(/[\\/]/)
    .map((part) =>
      part
        .normalize("NFKD")
        .replace(/\p{M}/gu, "")
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .replace(/^-|-$/g, "")
        .replace(/^((airbyte|gapless|source)-)+|(-(source|connector|v?\d+))+$/g, ""),
    );
  return names.findLast((name) => !SAYS_NOTHING.test(name)) ?? "source";
}

export function sourceNames(): string[] {
  return readdirSync(CONNECTORS)
    .filter((folder) => folder.startsWith("source-") && existsSync(fileOf(folder, "dist/main.js")))
    .map((folder) => folder.slice("source-".length));
}

/** The name of a built-in source, from the way that a person typed it. */
export function findSource(typed: string): string {
  const names = sourceNames();
  const name = typed
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-")
    .replace(/^source-/, "");
  if (names.includes(name)) return name;
  const meant = likelyMeant(name, names);
  const others = isPath(typed) ? "" : ", or give a program's path with a / in it, such as ./source.js";
  throw new ConfigError(
    `There is no source "${typed}". ${meant ? `Did you mean "${meant}"?` : `Choose from: ${names.join(", ")}${others}.`}`,
  );
}
