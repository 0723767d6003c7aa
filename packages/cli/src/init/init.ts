import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { ConfigError, isObject, type JsonObject, mapStrings } from "@gapless/core";
import { stringify } from "yaml";
import { destinationOf, FORMAT_CHOICES, type FormatChoice } from "../connection/destination.ts";
import { leavesOf, valueAt, withValue } from "../connection/fields.ts";
import { expandVariables, placeOf } from "../connection/file.ts";
import { SecretsFile, variableName } from "../connection/secrets.ts";
import { ask, fileOf, findSource, sourceNames } from "../connectors.ts";
import type { LoginOptions } from "../login/login.ts";
import { Prompts } from "../prompts.ts";
import { discover, selectStreams } from "../sync/streams.ts";
import { paint, print, printable } from "../terminal.ts";
import { askOptional, askRequired, checkPaths, type Interview } from "./interview.ts";

export interface InitOptions extends LoginOptions {
  file?: string;
  set: string[];
  streams?: string;
  to?: string;
  format?: FormatChoice;
  bigquerySafe?: boolean;
  secrets?: "file" | "env";
  check: boolean;
  force?: boolean;
  yes?: boolean;
}

const TABLES_HINT = "tables with the current version of each record, and no deleted ones";

const SECRET_PLACES = [
  { value: "file", label: "In a file that only I can read" },
  { value: "env", label: "In environment variables that I set" },
];

export async function init(typedSource: string | undefined, options: InitOptions): Promise<void> {
  const prompts = new Prompts(options.yes);
  const sources = sourceNames().map((value) => ({ value }));
  const source = findSource(
    typedSource ?? (await prompts.select("Which service?", "a source's name", sources)),
  );
  const connector = `source-${source}`;
  const file = options.file ?? `${source}.yaml`;
  if (existsSync(file) && !options.force && !(await prompts.confirm(`Replace ${file}?`, false))) {
    throw new ConfigError(`${file} exists. Give --force to replace it, or --file for another name.`);
  }
  // Printed bare, so that it can be copied.
  if (existsSync(fileOf(connector, "app-manifest.yaml")))
    print(readFileSync(fileOf(connector, "app-manifest.yaml"), "utf8"));

  const secrets = await SecretsFile.beside(file);
  const answers = new Map<string, unknown>(options.set.map(splitSetting));
  const interview: Interview = { source, prompts, secrets, answers, secretPaths: new Set(), login: options };
  const spec =
    (await ask(connector, "spec")).find((message) => message.spec)?.spec?.connectionSpecification ?? {};
  checkPaths(spec, answers.keys());
  await askRequired(interview, spec);
  await askOptional(interview, spec);
  const config = await checkedConfig(interview, spec, file, options.check);

  const all = await discover(source, config);
  const streamChoices = all.map(({ name, json_schema }) => ({
    value: name,
    hint: String(json_schema.description ?? ""),
  }));
  const suggested = selectStreams(
    source,
    all,
    options.streams?.split(",").map((name) => name.trim()),
  ).map(({ name }) => name);
  const streams = options.streams
    ? suggested
    : await prompts.several("Which streams?", streamChoices, suggested);
  const to =
    options.to ??
    (await prompts.text("Where to? A folder, or gs://bucket/path", "--to", `./archive/${source}`));
  const format =
    options.format ??
    (await prompts.select(
      "In which format?",
      "--format",
      FORMAT_CHOICES.map((value) => ({ value, ...(value === "iceberg" && { hint: TABLES_HINT }) })),
      "jsonl",
    ));
  const destination = destinationOf(placeOf(to, file), format === "iceberg" ? format : undefined, {}, source);
  const isForBigquery =
    format !== "iceberg" &&
    (options.bigquerySafe ??
      (destination.isInBucket &&
        (await prompts.confirm(
          "Will BigQuery read the files? Some columns then change to suit it.",
          false,
        ))));
  const further = isForBigquery ? { destination: { format: { bigquery_safe: true } } } : {};

  const variables = takeSecrets(interview);
  const names = Object.keys(variables);
  const place =
    names.length > 0 &&
    (options.secrets ??
      (await prompts.select("Where should secrets be kept?", "--secrets", SECRET_PLACES, "file")));
  if (place === "file") secrets.saveVariables(variables);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, stringify({ source, config: configOf(answers), streams, to, format, ...further }));

  // The answers are saved by now, so a bucket that needs fixing costs none of them.
  if (options.check && destination.isInBucket) {
    await ask(destination.connector, "check", destination.config).catch((error: Error) =>
      prompts.warn(printable(error.message)),
    );
  }
  if (format === "iceberg") prompts.say(`The archive will be ${TABLES_HINT}.`);
  if (place === "file") prompts.say(`Secrets are in ${secrets.path}. Keep that file out of version control.`);
  if (place === "env") prompts.say(`Set ${names.join(" and ")} before each sync.`);
  prompts.say(`Wrote ${file}. Next: ${paint("cyan", `gapless sync ${file}`)}`);
}

/** The config with its variables filled in, once the service has accepted it. */
async function checkedConfig(
  interview: Interview,
  spec: JsonObject,
  file: string,
  checks: boolean,
): Promise<JsonObject> {
  const { source, prompts, secrets, answers } = interview;
  for (;;) {
    const expanded = mapStrings(configOf(answers), (text) => expandVariables(text, secrets, file));
    const config = isObject(expanded) ? expanded : {};
    if (!checks) return config;
    const keepRotated = (rotated: JsonObject): void => {
      for (const [path, value] of leavesOf(rotated)) {
        if (JSON.stringify(value) !== JSON.stringify(valueAt(config, path))) answers.set(path, value);
      }
    };
    try {
      const messages = await ask(`source-${source}`, "check", config, keepRotated);
      for (const { log } of messages) if (log?.level === "WARN") prompts.warn(printable(log.message));
      prompts.say(`${paint("green", "Connected")} to ${source}.`);
      return config;
    } catch (error) {
      if (!(error instanceof ConfigError && prompts.isInteractive)) throw error;
      prompts.warn(printable(error.message));
      const choices = [
        { value: "again", label: "Check again" },
        { value: "answer", label: "Give the answers again" },
        { value: "skip", label: "Save it as it is" },
      ];
      const next = await prompts.select("What now?", "", choices);
      if (next === "skip") return config;
      if (next === "again") continue;
      answers.clear();
      await askRequired(interview, spec);
      await askOptional(interview, spec);
    }
  }
}

/** Puts a variable in each secret's place, and gives the secrets by those variables. */
function takeSecrets({ source, answers, secretPaths }: Interview): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const path of secretPaths) {
    const value = answers.get(path);
    if (typeof value !== "string" || /^\$\{\w+\}$/.test(value)) continue;
    variables[variableName(source, path)] = value;
    answers.set(path, `\${${variableName(source, path)}}`);
  }
  return variables;
}

function configOf(answers: Map<string, unknown>): JsonObject {
  return [...answers].reduce<JsonObject>((config, [path, value]) => withValue(config, path, value), {});
}

function splitSetting(setting: string): [path: string, value: string] {
  const [, path, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (path === undefined || value === undefined)
    throw new ConfigError("--set takes FIELD=VALUE, such as --set start_date=2024-01-01.");
  return [path.trim(), value.trim()];
}
