import type * as z from "zod";
import { ConfigError } from "../errors.ts";
import { readJsonFile } from "../input/files.ts";
import { describeIssue } from "../input/issues.ts";
import { isObject, type JsonObject } from "../json.ts";
import type { Output } from "../protocol/output.ts";
import { toConnectionSpecification } from "../schema/spec.ts";
import { withKeep } from "./keep.ts";
import { type Findings, normalise } from "./normalise.ts";

export interface ConfigDefinition<Config> {
  config: z.ZodType<Config>;
  /** Rewrites older config shapes, Airbyte's included, into the current one. */
  upgradeConfig?(saved: JsonObject): JsonObject;
  /** Fields of other connectors' configs that have no effect here and need no warning. */
  ignoredFields?: readonly string[];
}

export interface LoadedConfig<Config> {
  config: Config;
  /** The config in its current shape, before defaults: what a CONTROL message builds on. */
  saved: JsonObject;
}

export async function readConfig<Config>(
  definition: ConfigDefinition<Config>,
  path: string,
  output: Output,
): Promise<LoadedConfig<Config>> {
  const { config, saved } = parseConfig(definition, await readJsonFile(path, "config"), {
    secret: (value) => output.secrets.add(value),
    unknownField: (name) => output.warn(`The config field "${name}" is unknown and has no effect.`),
  });
  return { config: withKeep(config), saved };
}

export function parseConfig<Config>(
  definition: ConfigDefinition<Config>,
  content: unknown,
  findings: Findings,
): LoadedConfig<Config> {
  if (!isObject(content)) throw new ConfigError("The config must be a JSON object, in curly brackets.");
  const saved = definition.upgradeConfig?.(content) ?? content;
  const normalised = normalise(saved, toConnectionSpecification(definition.config), {
    secret: findings.secret,
    unknownField: (name) => {
      // Airbyte injects fields of its own, which start with two underscores.
      if (!name.startsWith("__") && !definition.ignoredFields?.includes(name)) findings.unknownField(name);
    },
  });
  const parsed = definition.config.safeParse(normalised);
  if (parsed.success) return { config: parsed.data, saved };
  throw new ConfigError(
    `The config is not valid: ${describeIssue(parsed.error, normalised)}. Correct it; the spec command lists every field.`,
  );
}
