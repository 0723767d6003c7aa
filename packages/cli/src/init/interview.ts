// Asks for a source's config, guided by its spec.
import { homedir } from "node:os";
import {
  branchesOf,
  ConfigError,
  type JsonObject,
  likelyMeant,
  propertiesOf,
  readTextFile,
} from "@gapless/core";
import { type SecretsFile, variableName } from "../connection/secrets.ts";
import { LOGINS, type LoginOptions } from "../login/login.ts";
import type { Prompts } from "../prompts.ts";
import { paint, wrap } from "../terminal.ts";

export interface Interview {
  source: string;
  prompts: Prompts;
  secrets: SecretsFile;
  /** Values by dotted path, from `--set`. Answers are added to it. */
  answers: Map<string, unknown>;
  secretPaths: Set<string>;
  login: LoginOptions;
}

/** Refuses a `--set` of a field that the spec does not have. */
export function checkPaths(spec: JsonObject, paths: Iterable<string>): void {
  const pathsOf = (schema: JsonObject, prefix: string): string[] =>
    [schema, ...branchesOf(schema)]
      .flatMap(propertiesOf)
      .flatMap(([name, field]) =>
        field.type === "object" ? pathsOf(field, `${prefix}${name}.`) : prefix + name,
      );
  const known = pathsOf(spec, "");
  for (const path of paths) {
    if (known.includes(path)) continue;
    const meant = likelyMeant(path, known) ?? known.find((each) => each.endsWith(`.${path}`));
    const choices = meant ? `Did you mean "${meant}"?` : `Choose from: ${[...new Set(known)].join(", ")}.`;
    throw new ConfigError(`--set names "${path}", which is not a config field. ${choices}`);
  }
}

/** Asks for each required field that has no answer yet. */
export async function askRequired(interview: Interview, schema: JsonObject, prefix = ""): Promise<void> {
  const chosen = await chooseBranch(interview, schema, prefix);
  const required: unknown[] = Array.isArray(chosen.required) ? chosen.required : [];
  for (const [name, field] of propertiesOf(chosen)) {
    const path = prefix + name;
    const isGiven = [...interview.answers.keys()].some((given) => `${given}.`.startsWith(`${path}.`));
    // What a chosen way of signing in offers, such as the users to act as, is too close to hide.
    const isOffered = prefix !== "" && !field.airbyte_hidden && interview.prompts.isInteractive;
    if (field.airbyte_secret) interview.secretPaths.add(path);
    if ("const" in field) interview.answers.set(path, field.const);
    else if (field.type === "object" && (isGiven || required.includes(name)))
      await askRequired(interview, field, `${path}.`);
    else if (isGiven) interview.answers.set(path, typedValue(field, interview.answers.get(path)));
    else if (required.includes(name)) await askField(interview, field, path, true);
    else if (path === LOGINS.get(interview.source)?.route) await askRoute(interview, field, path);
    else if (isOffered) await askField(interview, field, path, false);
  }
}

/** A proxy that the sign-in used, or is about to, must be in the file too. */
async function askRoute(interview: Interview, field: JsonObject, path: string): Promise<void> {
  const isKnown = interview.secrets.variable(variableName(interview.source, path)) !== undefined;
  const question = `Connect through a ${String(field.title).toLowerCase()}?`;
  if (isKnown || (await interview.prompts.confirm(question, false)))
    await askField(interview, field, path, true);
}

export async function askOptional(interview: Interview, spec: JsonObject): Promise<void> {
  const open = propertiesOf(spec).filter(
    ([name, field]) => field.type !== "object" && !field.airbyte_hidden && !interview.answers.has(name),
  );
  const options = open.map(([value, field]) => ({ value, label: String(field.title ?? value) }));
  const picked = await interview.prompts.several(
    "Change any optional settings? Space picks, Enter goes on.",
    options,
    [],
  );
  for (const [name, field] of open) if (picked.includes(name)) await askField(interview, field, name, false);
}

async function chooseBranch(
  { source, prompts, secrets, answers }: Interview,
  schema: JsonObject,
  prefix: string,
): Promise<JsonObject> {
  const branches = branchesOf(schema);
  const given = [...answers].filter(([path]) => path.startsWith(prefix));
  const fitting = branches.filter((branch) => {
    const fields = new Map(propertiesOf(branch).map(([name, field]) => [prefix + name, field]));
    return given.every(([path, value]) => fields.has(path) && (fields.get(path)?.const ?? value) === value);
  });
  if (branches.length > 0 && fitting.length === 0) {
    throw new ConfigError(
      `The --set flags under ${prefix.slice(0, -1)} belong to different ways of signing in. Keep to one.`,
    );
  }
  if (fitting.length < 2) return fitting[0] ?? schema;
  const unknowns = (branch: JsonObject): number =>
    propertiesOf(branch).filter(
      ([name, field]) =>
        Array.isArray(branch.required) &&
        branch.required.includes(name) &&
        !("const" in field || answers.has(prefix + name) || secrets.variable(variableName(source, name))),
    ).length;
  const hasLogin = (branch: JsonObject): boolean =>
    propertiesOf(branch).some(([name]) => name === LOGINS.get(source)?.field);
  const easiest = fitting.find(hasLogin) ?? fitting.toSorted((a, b) => unknowns(a) - unknowns(b))[0];
  const ready = fitting.find((branch) => unknowns(branch) === 0);
  const options = fitting.map((branch, index) => ({ value: String(index), label: String(branch.title) }));
  const index = await prompts.select(
    String(schema.title),
    "",
    options,
    String(fitting.indexOf(ready ?? easiest ?? {})),
  );
  return fitting[Number(index)] ?? schema;
}

async function askField(
  interview: Interview,
  field: JsonObject,
  path: string,
  isRequired: boolean,
): Promise<void> {
  const { source, prompts, secrets, answers } = interview;
  const variable = variableName(source, path);
  const flag = `--set ${path}=VALUE${field.airbyte_secret ? ` or export ${variable}` : ""}`;
  const message = `${field.title ?? path}${field.description ? `\n${paint("dim", wrap(String(field.description), 4))}` : ""}`;
  const login = LOGINS.get(source);
  if (isRequired && secrets.variable(variable) !== undefined) {
    prompts.say(`${field.title ?? path}: using ${variable}`);
    answers.set(path, `\${${variable}}`);
  } else if (login && path.split(".").at(-1) === login.field) {
    if (!prompts.isInteractive)
      throw new ConfigError(`Run "gapless login ${source}" first, or give ${flag}.`);
    const known = (name: string): string | undefined => {
      const value = answers.get(path.replace(/[^.]+$/, name));
      return value === undefined
        ? undefined
        : String(value).replace(/^\$\{(\w+)\}$/, (_, name) => secrets.variable(name) ?? "");
    };
    const signsIn = await prompts.confirm(
      `Sign in now, to get the ${String(field.title).toLowerCase()}?`,
      true,
    );
    answers.set(
      path,
      signsIn
        ? (await login.run(prompts, interview.login, known))[login.field]
        : await prompts.secret(message, flag),
    );
  } else if (field.type === "boolean") {
    answers.set(path, await prompts.confirm(message, field.default !== true));
  } else if (field.multiline) {
    const file = await prompts.text(`${field.title}: the path of its file`, flag);
    answers.set(path, await readTextFile(file.replace(/^~(?=\/)/, homedir), "key"));
  } else if (
    field.airbyte_secret &&
    (isRequired || (await prompts.confirm(`Give a ${String(field.title).toLowerCase()}?`, false)))
  ) {
    answers.set(path, (await prompts.secret(message, flag)).trim());
  } else if (!field.airbyte_secret) {
    const typed = await prompts.text(
      field.type === "array" ? `${message} Separate them with commas.` : message,
      flag,
      isRequired ? undefined : "",
    );
    if (typed !== "") answers.set(path, typedValue(field, typed));
  }
}

/** Makes the file read naturally. What does not fit is left for the connector to refuse. */
function typedValue(field: JsonObject, typed: unknown): unknown {
  if (typeof typed !== "string") return typed;
  if (field.type === "array")
    return typed
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean);
  if (field.type === "boolean" && /^(true|false)$/.test(typed)) return typed === "true";
  const isNumeric = field.type === "integer" || field.type === "number";
  return isNumeric && String(Number(typed)) === typed ? Number(typed) : typed;
}
