import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { destinationOf, FORMAT_CHOICES, type FormatChoice, labelOf } from "@gapless/archive";
import {
  ConfigError,
  FILE_STREAM,
  isObject,
  type JsonObject,
  mapStrings,
  messageOf,
  SystemError,
} from "@gapless/core";
import { stringify } from "yaml";
import { checkDestination } from "../check.ts";
import { withValue } from "../connection/fields.ts";
import { expandVariables, placeOf, variablesIn, withoutVariables } from "../connection/file.ts";
import { expectPlace } from "../connection/mistakes.ts";
import { SecretsFile } from "../connection/secrets.ts";
import { fileOf } from "../connectors.ts";
import type { LoginOptions } from "../login/login.ts";
import { Prompts } from "../prompts.ts";
import { SourceRunner } from "../source/runner.ts";
import { type Source, sourceNames, sourceOf } from "../source/source.ts";
import { mapLeaves } from "../source/spec.ts";
import { selectFiles, selectStreams } from "../sync/streams.ts";
import { clip, paint, print, printable } from "../terminal.ts";
import { askExtras, askKeep, EXTRA_FIELDS, type ExtraOptions } from "./extras.ts";
import { askConfig, type Interview, variableFor } from "./interview.ts";
import { readSettings } from "./settings.ts";

export interface InitOptions extends LoginOptions, ExtraOptions {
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

const LONGEST_HINT = 200;

const SECRET_PLACES = [
  { value: "file", label: "In a file that only I can read" },
  { value: "env", label: "In environment variables that I set" },
];

export async function init(typedSource: string | undefined, options: InitOptions): Promise<void> {
  const prompts = new Prompts(options.yes);
  const typed = (typedSource ?? (await askSource(prompts))).trim();
  const expanded = expandVariables(
    typed,
    await SecretsFile.beside(options.file ?? "source"),
    "The source's path",
  );
  const source = sourceOf(expanded, ".");
  const file = options.file ?? `${source.name}.yaml`;
  if (existsSync(file) && !options.force && !(await prompts.confirm(`Replace ${file}?`, false))) {
    throw new ConfigError(`${file} exists. Give --force to replace it, or --file for another name.`);
  }
  const manifest = fileOf(`source-${source.name}`, "app-manifest.yaml");
  // Printed bare, so that it can be copied.
  if (source.isBuiltIn && existsSync(manifest)) print(readFileSync(manifest, "utf8"));

  const secrets = await SecretsFile.beside(file);
  const folder = resolve(dirname(file));
  const runner = await SourceRunner.open(source, {
    folder,
    secrets,
    variables: variablesIn(options.set, secrets),
  });
  const interview = {
    runner,
    prompts,
    secrets,
    answers: readSettings(runner.spec, options.set),
    login: options,
  };
  await askConfig(interview);
  const files = await askExtras(interview, options);
  const keep = await askKeep(interview, options.keep);
  // The check then names any scope that files need.
  const checked = files && !runner.isForeign ? { use_file_transfer: true } : {};
  await configure(runner, interview, file, options.check ? checked : undefined);

  const catalog = await runner.discover();
  const streamChoices = catalog.streams
    .filter(({ name }) => runner.isForeign || name !== FILE_STREAM)
    .map((stream) => ({
      value: labelOf(stream),
      label: printable(labelOf(stream)),
      hint: clip(printable(String(stream.json_schema.description ?? "")), LONGEST_HINT),
    }));
  const named = options.streams?.split(",").map((name) => name.trim());
  const suggested = selectStreams(source.name, catalog, named).streams.map(labelOf);
  const streams = options.streams
    ? suggested
    : await prompts.several("Which streams?", streamChoices, suggested);
  selectFiles(runner, selectStreams(source.name, catalog, streams), files);
  const to =
    options.to ??
    (await prompts.text("Where to? A folder, or gs://bucket/path", "--to", `./archive/${source.name}`));
  expectPlace(to.trim(), file);
  const format =
    options.format ??
    (await prompts.select(
      "In which format?",
      "--format",
      FORMAT_CHOICES.map((value) => ({ value, ...(value === "iceberg" && { hint: TABLES_HINT }) })),
      "jsonl",
    ));
  const destination = destinationOf(
    placeOf(to, file),
    format === "iceberg" ? format : undefined,
    {},
    source.name,
  );
  const isForBigquery =
    format !== "iceberg" &&
    (options.bigquerySafe ??
      (destination.isInBucket &&
        (await prompts.confirm(
          "Will BigQuery read the files? Some columns then change to suit it.",
          false,
        ))));
  const further = isForBigquery ? { destination: { format: { bigquery_safe: true } } } : {};

  const { config, variables } = withoutSecrets(interview);
  const names = Object.keys(variables);
  const place =
    names.length > 0 &&
    (options.secrets ??
      (await prompts.select("Where should secrets be kept?", "--secrets", SECRET_PLACES, "file")));
  if (place === "file") secrets.saveVariables(variables);
  const content = {
    source: sourceInFile(source, typed, expanded, folder),
    config,
    streams: streams.map(withoutVariables),
    ...(files && { files }),
    ...(keep && { keep }),
  };
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, stringify({ ...content, to, format, ...further }));

  // The answers are saved by now, so a bucket that needs fixing costs none of them.
  if (options.check && destination.isInBucket) {
    await checkDestination(destination).catch((error: unknown) => prompts.warn(printable(messageOf(error))));
  }
  if (format === "iceberg") prompts.say(`The archive will be ${TABLES_HINT}.`);
  if (place === "file") prompts.say(`Secrets are in ${secrets.path}. Keep that file out of version control.`);
  if (keep)
    prompts.say(`Run "gapless compact ${file}" regularly: it erases what has become older than ${keep}.`);
  if (place === "env") prompts.say(`Set ${names.join(" and ")} before each sync.`);
  prompts.say(`Wrote ${file}. Next: ${paint("cyan", `gapless sync ${file}`)}`);
}

async function askSource(prompts: Prompts): Promise<string> {
  const choices = [
    ...sourceNames().map((value) => ({ value })),
    { value: "", label: "another Airbyte source" },
  ];
  const chosen = await prompts.select("Which service?", "a source's name or path", choices);
  return chosen || prompts.text("The path of its program, such as ./source.js", "");
}

/** A relative path was typed from the working directory, and is read from the file's folder. */
function sourceInFile(
  { name, program, isBuiltIn }: Source,
  typed: string,
  expanded: string,
  folder: string,
): string {
  if (isBuiltIn) return name;
  if (isAbsolute(expanded) || expanded.startsWith("~/")) return typed;
  const path = relative(folder, program.path).replaceAll(sep, "/");
  return withoutVariables(path.startsWith("../") || isAbsolute(path) ? path : `./${path}`);
}

/** Gives the source its config, with the variables filled in, until the service has accepted it. */
async function configure(
  runner: SourceRunner,
  interview: Interview,
  file: string,
  checkedWith: JsonObject | undefined,
): Promise<void> {
  const { prompts, secrets, answers } = interview;
  for (;;) {
    const config = mapStrings(configOf(answers), (text) => expandVariables(text, secrets, file));
    runner.configure(isObject(config) ? config : {}, variablesIn(configOf(answers), secrets));
    if (!checkedWith) return;
    try {
      for (const warning of await runner.check(checkedWith)) prompts.warn(printable(warning));
      prompts.say(`${paint("green", "Connected")} to ${runner.source.name}.`);
      return;
    } catch (error) {
      if (!((error instanceof ConfigError || error instanceof SystemError) && prompts.isInteractive))
        throw error;
      prompts.warn(printable(error.message));
      const choices = [
        { value: "again", label: "Check again" },
        { value: "answer", label: "Give the answers again" },
        { value: "skip", label: "Save it as it is" },
      ];
      const next = await prompts.select("What now?", "", choices);
      if (next === "skip") return;
      if (next === "again") continue;
      for (const path of answers.keys()) if (!EXTRA_FIELDS.includes(path)) answers.delete(path);
      await askConfig(interview);
    }
  }
}

/** The config with a variable in each secret's place, and the secrets by those variables. */
function withoutSecrets(interview: Interview): { config: JsonObject; variables: Record<string, string> } {
  const variables: Record<string, string> = {};
  const config = mapLeaves(
    configOf(interview.answers),
    interview.runner.spec,
    ({ value, path, isSecret }) => {
      const text = typeof value === "string" || typeof value === "number" ? String(value) : "";
      if (!isSecret || text === "" || variablesIn(text, interview.secrets).length > 0) return value;
      let name = variableFor(interview, path);
      while (Object.hasOwn(variables, name)) name += "_";
      variables[name] = text;
      return `\${${name}}`;
    },
  );
  return { config, variables };
}

function configOf(answers: Map<string, unknown>): JsonObject {
  return [...answers].reduce<JsonObject>((config, [path, value]) => withValue(config, path, value), {});
}
