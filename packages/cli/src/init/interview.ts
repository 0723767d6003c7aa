// Asks for a source's config, guided by its spec.
import { homedir } from "node:os";
import {
  branchesOf,
  ConfigError,
  isObject,
  type JsonObject,
  mapStrings,
  propertiesOf,
  readTextFile,
} from "@gapless/core";
import { withoutVariables } from "../connection/file.ts";
import { type SecretsFile, variableName } from "../connection/secrets.ts";
import { declaredLogin, type Login, type LoginOptions } from "../login/login.ts";
import type { Prompts } from "../prompts.ts";
import type { SourceRunner } from "../source/runner.ts";
import { paint, printable, wrap } from "../terminal.ts";
import { EXTRA_FIELDS } from "./extras.ts";
import { fieldsOf, isFreeForm, typedValue } from "./settings.ts";

export interface Interview {
  runner: Pick<SourceRunner, "source" | "spec" | "isForeign">;
  prompts: Prompts;
  secrets: SecretsFile;
  /** Values by dotted path, from `--set`. Answers are added to it. */
  answers: Map<string, unknown>;
  login: LoginOptions;
}

/** A `picked` field is optional, and the user has asked to change it. */
type Need = "required" | "offered" | "picked";

/** Asks for each required field that has no answer yet, and then for any optional ones. */
export async function askConfig(interview: Interview): Promise<void> {
  const { runner, prompts, answers } = interview;
  const chosen = await askObject(interview, runner.spec, "");
  const open = propertiesOf(chosen).filter(
    ([name, field]) =>
      !field.airbyte_hidden &&
      !hasAnswer(answers, name) &&
      (runner.isForeign || !EXTRA_FIELDS.includes(name)),
  );
  const options = open.map(([value, field]) => ({ value, label: String(field.title) }));
  const picked = await prompts.several(
    "Change any optional settings? Space picks, Enter goes on.",
    options,
    [],
  );
  for (const [name, field] of open)
    if (picked.includes(name)) await askField(interview, field, name, "picked");
  if (runner.isForeign) takeDefaults(interview, chosen, "");
}

/** The variable for a field. It is named after the whole path where two of a foreign spec's fields end alike. */
export function variableFor({ runner }: Interview, path: string): string {
  const { source, spec, isForeign } = runner;
  const name = variableName(source.name, path);
  const isShared = fieldsOf(spec).some(
    ([other]) => other !== path && variableName(source.name, other) === name,
  );
  const isInList = /\.\d+(\.|$)/.test(path);
  return isInList || (isForeign && isShared) ? variableName(source.name, path.replaceAll(".", "_")) : name;
}

function loginOf({ runner: { source } }: Interview): Login | undefined {
  return source.isBuiltIn ? declaredLogin(source.name) : undefined;
}

function hasAnswer(answers: Map<string, unknown>, path: string): boolean {
  return [...answers.keys()].some((given) => `${given}.`.startsWith(`${path}.`));
}

function hasVariable(interview: Interview, path: string): boolean {
  return interview.secrets.variable(variableFor(interview, path)) !== undefined;
}

function requiredIn(schema: JsonObject): unknown[] {
  return Array.isArray(schema.required) ? schema.required : [];
}

/** Gives the schema of the choice that was made. */
async function askObject(interview: Interview, schema: JsonObject, prefix: string): Promise<JsonObject> {
  const { runner, prompts, answers } = interview;
  const chosen = await chooseBranch(interview, schema, prefix);
  for (const [name, field] of propertiesOf(chosen)) {
    const path = prefix + name;
    const isRequired = requiredIn(chosen).includes(name);
    // Airbyte's specs often leave the credentials optional.
    const isInEnvironment =
      runner.isForeign &&
      [[path, field] as const, ...fieldsOf(field, `${path}.`)].some(
        ([each, { airbyte_secret }]) => airbyte_secret && hasVariable(interview, each),
      );
    if ("const" in field) answers.set(path, field.const);
    else if (answers.has(path)) answers.set(path, typedValue(field, answers.get(path)));
    else if (field.airbyte_hidden && "default" in field) continue;
    else if (isRequired || isInEnvironment || hasAnswer(answers, path))
      await askField(interview, field, path, "required");
    else if (path === loginOf(interview)?.route) await askRoute(interview, field, path);
    // What a chosen way of signing in offers, such as the users to act as, is too close to hide.
    else if (prefix !== "" && !field.airbyte_hidden && prompts.isInteractive)
      await askField(interview, field, path, "offered");
  }
  if (prefix !== "" && runner.isForeign) takeDefaults(interview, chosen, prefix);
  return chosen;
}

/** Airbyte's form fills in every default, and sources rely on that. */
function takeDefaults({ answers }: Interview, schema: JsonObject, prefix: string): void {
  for (const [name, field] of propertiesOf(schema)) {
    if ((field.default ?? null) !== null && !hasAnswer(answers, prefix + name))
      answers.set(prefix + name, mapStrings(field.default, withoutVariables));
  }
}

/** A proxy that the sign-in used, or is about to, must be in the file too. */
async function askRoute(interview: Interview, field: JsonObject, path: string): Promise<void> {
  const question = `Connect through a ${String(field.title).toLowerCase()}?`;
  if (hasVariable(interview, path) || (await interview.prompts.confirm(question, false)))
    await askField(interview, field, path, "required");
}

async function chooseBranch(interview: Interview, schema: JsonObject, prefix: string): Promise<JsonObject> {
  const { prompts, answers } = interview;
  const branches = branchesOf(schema);
  const given = [...answers].filter(([path]) => path.startsWith(prefix));
  const fitting = branches.filter((branch) => {
    const fields = new Map(propertiesOf(branch));
    return given.every(([path, value]) => {
      const field = fields.get(path.slice(prefix.length).split(".")[0] ?? "");
      return field && String(field.const ?? value) === String(value);
    });
  });
  if (branches.length > 0 && fitting.length === 0) {
    const titles = branches.map(({ title }) => title).join("; ");
    throw new ConfigError(
      `The --set flags under ${prefix.slice(0, -1) || "the config"} fit none of its choices (${titles}). Keep to the fields of one.`,
    );
  }
  if (fitting.length < 2) return fitting[0] ?? schema;
  const unknowns = (branch: JsonObject): number =>
    propertiesOf(branch).filter(
      ([name, field]) =>
        requiredIn(branch).includes(name) &&
        !("const" in field || "default" in field) &&
        !(hasAnswer(answers, prefix + name) || hasVariable(interview, prefix + name)),
    ).length;
  const hasSecret = (branch: JsonObject): boolean =>
    propertiesOf(branch).some(
      ([name, field]) => field.airbyte_secret && hasVariable(interview, prefix + name),
    );
  const hasLogin = (branch: JsonObject): boolean =>
    propertiesOf(branch).some(([name]) => name === loginOf(interview)?.field);
  const easiest = fitting.find(hasLogin) ?? fitting.toSorted((a, b) => unknowns(a) - unknowns(b))[0];
  const ready = fitting.filter((branch) => unknowns(branch) === 0);
  const options = fitting.map((branch, index) => ({ value: String(index), label: String(branch.title) }));
  const initial = fitting.indexOf(ready.find(hasSecret) ?? ready[0] ?? easiest ?? {});
  const index = await prompts.select(String(schema.title ?? "Which kind?"), "", options, String(initial));
  return fitting[Number(index)] ?? schema;
}

async function askField(interview: Interview, field: JsonObject, path: string, need: Need): Promise<void> {
  const { prompts, answers } = interview;
  const title = String(field.title);
  const variable = variableFor(interview, path);
  const flag = `--set ${path}=VALUE${field.airbyte_secret ? ` or export ${variable}` : ""}`;
  const message = `${title}${field.description ? `\n${paint("dim", wrap(String(field.description), 4))}` : ""}`;
  const isRequired = need === "required";
  const mayBeEmpty = !isRequired || (field.default ?? null) !== null;
  const isWanted = async (): Promise<boolean> =>
    need !== "offered" || (await prompts.confirm(`Give a ${title.toLowerCase()}?`, false));
  const login = loginOf(interview);

  if (field.type === "object" && !isFreeForm(field)) {
    if (!(await isWanted())) return;
    await askObject(interview, field, `${path}.`);
    if (!hasAnswer(answers, path)) answers.set(path, {});
  } else if (hasAnswer(answers, path)) {
    // The parts of a free-form object were given one by one.
  } else if (isRequired && hasVariable(interview, path)) {
    prompts.say(`${title}: using ${variable}`);
    answers.set(path, `\${${variable}}`);
  } else if (login && path.split(".").at(-1) === login.field) {
    if (!prompts.isInteractive)
      throw new ConfigError(`Run "gapless login ${interview.runner.source.name}" first, or give ${flag}.`);
    const signsIn = await prompts.confirm(`Sign in now, to get the ${title.toLowerCase()}?`, true);
    answers.set(path, signsIn ? await signIn(interview, login, path) : await prompts.secret(message, flag));
  } else if (field.type === "boolean") {
    answers.set(path, await prompts.confirm(message, (field.default === true) !== (need === "picked")));
  } else if (Array.isArray(field.enum) && prompts.isInteractive) {
    const values: unknown[] = field.enum;
    const options = values.map((value, index) => ({ value: String(index), label: printable(String(value)) }));
    const index = await prompts.select(
      title,
      flag,
      options,
      String(Math.max(0, values.indexOf(field.default))),
    );
    answers.set(path, values[Number(index)]);
  } else if (field.multiline) {
    const file = await prompts.text(`${title}: the path of its file`, flag, mayBeEmpty ? "" : undefined);
    if (file) answers.set(path, await readTextFile(file.replace(/^~(?=\/)/, homedir), "key"));
  } else if (field.airbyte_secret) {
    if (await isWanted()) answers.set(path, typedValue(field, (await prompts.secret(message, flag)).trim()));
  } else {
    const typed = await prompts.text(message + hintFor(field), flag, mayBeEmpty ? "" : undefined);
    if (typed !== "") answers.set(path, typedValue(field, typed));
  }
}

function hintFor({ type, items, default: usual }: JsonObject): string {
  const isJson = type === "object" || (isObject(items) && items.type === "object");
  const form = isJson ? " Give it as JSON." : type === "array" ? " Separate them with commas." : "";
  return (usual ?? null) === null ? form : `${form} (default: ${printable(JSON.stringify(usual))})`;
}

async function signIn(interview: Interview, login: Login, path: string): Promise<string | undefined> {
  const { prompts, secrets, answers } = interview;
  const known = (name: string): string | undefined => {
    const value = answers.get(path.replace(/[^.]+$/, name));
    return value === undefined
      ? undefined
      : String(value).replace(/^\$\{(\w+)\}$/, (_, name) => secrets.variable(name) ?? "");
  };
  return (await login.run(prompts, interview.login, known))[login.field];
}
