// Values of a connection file that would be accepted, and then mean something else than their writer meant.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { ConfigError, type JsonObject } from "@gapless/core";
import { pathFrom } from "../paths.ts";
import { leavesOf } from "./fields.ts";
import type { SecretsFile } from "./secrets.ts";

/** As a Unix shell or Windows would expand it. */
const SHELL_VARIABLE = /(?<![^\\/])\$([A-Za-z_]\w*)|\$([A-Z_][A-Z\d_]+)|%([A-Za-z_]\w+)%/;
const BROKEN_SCHEME = /^(?:gs|gcs|s3|https?)(?:\s+:|\s*;)?[\\/]{2,}|^:[\\/]{2}/i;

/** Refuses a `to`, as it was typed, that would make a folder with an odd name. */
export function expectPlace(to: string, path: string): void {
  const problem = problemOf(to);
  // An archive that is there already goes on, whatever its folder is called.
  if (problem && !existsSync(join(pathFrom(dirname(path), to), "_gapless")))
    throw new ConfigError(`"to" ${problem}`);
}

function problemOf(to: string): string | undefined {
  const [variable, ...names] = SHELL_VARIABLE.exec(to) ?? [];
  if (variable) {
    return `holds ${variable}, which is not expanded. Write \${${names.join("")}}. If it is a folder's real name, put the whole place in a variable.`;
  }
  if (BROKEN_SCHEME.test(to))
    return `would be a local folder. For a bucket, write ${to.replace(BROKEN_SCHEME, "gs://")}.`;
  if (/\s\/\/(\s|$)/.test(to)) return "would take in the text after //. In YAML a comment starts with #.";
  return /^[“‘].*[”’]$/.test(to) ? "is in curly quotes. Type plain ones, or none." : undefined;
}

/** Refuses `$NAME` as a whole value where that variable is set. Any other `$` may be part of a password. */
export function expectBrackets(content: JsonObject, secrets: SecretsFile, path: string): void {
  for (const [key, value] of leavesOf(content)) {
    for (const item of [value].flat()) {
      const [, name] = /^\$([A-Za-z_]\w*)$/.exec(typeof item === "string" ? item : "") ?? [];
      if (name && key !== "to" && secrets.variable(name) !== undefined)
        throw new ConfigError(`In ${path}, "${key}" is $${name}, which is not expanded. Write \${${name}}.`);
    }
  }
}
