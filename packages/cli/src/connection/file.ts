import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Destination, destinationOf, FORMAT_CHOICES } from "@gapless/archive";
import {
  booleanIn,
  ConfigError,
  describeIssue,
  isObject,
  type JsonObject,
  likelyMeant,
  mapStrings,
  readTextFile,
} from "@gapless/core";
import * as z from "zod";
import { pathFrom } from "../paths.ts";
import type { Surroundings } from "../source/runner.ts";
import { type Source, sourceOf } from "../source/source.ts";
import { stringsIn } from "./fields.ts";
import { type Keep, parseKeep } from "./keep.ts";
import { expectBrackets, expectPlace } from "./mistakes.ts";
import { SecretsFile } from "./secrets.ts";
import { parseYaml } from "./yaml.ts";

const Fields = z.record(z.string(), z.unknown());
const Content = z.object({
  source: z.string(),
  config: Fields.default({}),
  streams: z
    .preprocess(
      (typed) => (typeof typed === "string" ? typed.split(",") : typed),
      z.array(z.string().trim()).min(1),
    )
    .optional(),
  files: z
    .preprocess(
      (typed) => (typeof typed === "string" ? (booleanIn(typed.trim()) ?? typed) : typed),
      z.boolean(),
    )
    .default(false),
  keep: z.unknown().optional(),
  to: z.string().trim().min(1),
  format: z.string().trim().toLowerCase().pipe(z.enum(FORMAT_CHOICES)).optional(),
  destination: Fields.default({}),
});

export interface Connection extends Surroundings {
  source: Source;
  sourceAsTyped: string;
  streams: string[] | undefined;
  /** The contents of files are stored too. */
  files: boolean;
  keep: Keep | undefined;
  destination: Destination;
  /** The same for an archive that knows the source by another name, under which its tables lie. */
  destinationFor(name: string): Destination;
  /** The source's config. It is read on demand, since only a sync needs the source's secrets. */
  config(): JsonObject;
}

export async function readConnection(path: string): Promise<Connection> {
  const secrets = await SecretsFile.beside(path);
  const { config, ...rest } = parseYaml(await readTextFile(path, "connection"), path);
  if (typeof rest.to === "string") expectPlace(rest.to.trim(), path);
  expectBrackets({ config, ...rest }, secrets, path);
  const expand = (value: unknown): unknown =>
    mapStrings(value, (text) => expandVariables(text, secrets, path));
  const known = Object.keys(Content.shape);
  for (const key of Object.keys(rest).filter((name) => !known.includes(name))) {
    const meant = likelyMeant(key, known);
    throw new ConfigError(
      `"${key}" in ${path} is not a key of a connection file. ` +
        (meant
          ? `Did you mean "${meant}"?`
          : `Its keys are ${known.join(", ")}; a source's own fields go under config.`),
    );
  }
  const given = Object.entries({ ...Fields.parse(expand(rest)), config }).filter(
    ([, value]) => value !== null,
  );
  const content = Content.safeParse(Object.fromEntries(given));
  if (!content.success) {
    throw new ConfigError(
      `${path} is not valid: ${describeIssue(content.error, Object.fromEntries(given))}.`,
    );
  }
  const { streams, files, keep, to, format, destination } = content.data;
  const folder = resolve(dirname(path));
  const source = sourceOf(content.data.source, folder);
  const destinationFor = (name: string): Destination =>
    destinationOf(placeOf(to, path), format, destination, name);
  return {
    source,
    sourceAsTyped: content.data.source,
    streams,
    files,
    keep: keep === undefined ? undefined : parseKeep(keep, `In ${path}, "keep"`),
    destination: destinationFor(source.name),
    destinationFor,
    folder,
    variables: variablesIn([config, rest.destination], secrets),
    secrets,
    config: () => Fields.parse(expand(content.data.config)),
  };
}

/** One field of the source's config, from a file that may not exist yet or lack its other secrets. */
export async function configuredText(
  path: string,
  field: string,
  secrets: SecretsFile,
): Promise<string | undefined> {
  const text = existsSync(path) ? await readTextFile(path, "connection") : "";
  if (!text.includes(field)) return undefined;
  const { config } = parseYaml(text, path);
  const value = (isObject(config) ? config[field] : undefined) ?? undefined;
  if (value === undefined || typeof value === "string") return value && expandVariables(value, secrets, path);
  throw new ConfigError(`In ${path}, config.${field} must be one line of text.`);
}

/** A folder is relative to the connection file, so that a sync can be run from anywhere. */
export function placeOf(to: string, path: string): string {
  return /^\w{2,}:/.test(to) ? to : pathFrom(dirname(path), to);
}

/** `${NAME}` is a variable, and `$${NAME}` is that text. The destination's own path variables are left to it. */
export function expandVariables(text: string, secrets: SecretsFile, path: string): string {
  return text.replace(VARIABLE, (whole: string, escaped: string, name: string) => {
    if (escaped) return whole.slice(1);
    if (PATH_VARIABLES.test(name)) return whole;
    const value = secrets.variable(name);
    if (value !== undefined) return value;
    throw new ConfigError(
      `${path} uses \${${name}}, which is not set. Export ${name}, or add it to ${secrets.path}.`,
    );
  });
}

/** The values of those variables in a JSON value that are set. */
export function variablesIn(value: unknown, secrets: SecretsFile): string[] {
  return stringsIn(value)
    .flatMap((text) => [...text.matchAll(VARIABLE)])
    .flatMap(([, escaped, name = ""]) => (!escaped && secrets.variable(name)) || []);
}

/** Text that `expandVariables` gives back as it is. */
export function withoutVariables(text: string): string {
  return text.replace(/\$\{[A-Za-z_]\w*\}/g, "$$$&");
}

const VARIABLE = /(\$?)\$\{([A-Za-z_]\w*)\}/g;
const PATH_VARIABLES =
  /^(NAMESPACE|STREAM_NAME|YEAR|MONTH|DAY|HOUR|MINUTE|SECOND|MILLISECOND|EPOCH|UUID|SYNC_ID)$/;
