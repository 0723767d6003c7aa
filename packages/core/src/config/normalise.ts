import { ConfigError } from "../errors.ts";
import { entriesIn } from "../input/names.ts";
import { likelyMeant } from "../input/spelling.ts";
import { isObject, type JsonObject } from "../json.ts";
import { branchesOf, propertiesOf } from "../schema/spec.ts";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export interface Findings {
  secret(value: string): void;
  unknownField(path: string): void;
}

/** Undoes what typing and pasting do to a config, guided by its spec. What still does not fit is left as it is. */
export function normalise(value: unknown, schema: JsonObject, findings: Findings, path = ""): unknown {
  if (isObject(value) && schema.type === "object") {
    const branches = branchesOf(schema);
    if (branches.length === 0) return normaliseFields(value, schema, findings, path);
    const branch = branches.find((candidate) => isNamedBy(value, candidate)) ?? onlyFit(value, branches);
    return branch ? normaliseFields({ ...constantsOf(branch), ...value }, branch, findings, path) : value;
  }
  if (schema.type === "array" && isObject(schema.items)) {
    const { items } = schema;
    const given = typeof value === "string" && isSeveral(value, items) ? entriesIn(value) : [value].flat();
    return given.map((item) => normalise(item, items, findings, path));
  }
  const scalar = normaliseScalar(value, schema);
  if (schema.airbyte_secret && typeof scalar === "string") findings.secret(scalar);
  return scalar;
}

/** Whether a line cannot be one item of its list. Free text can, with its commas: see `namesIn`. */
function isSeveral(line: string, items: JsonObject): boolean {
  if (entriesIn(line).length < 2) return false;
  if (Array.isArray(items.enum)) return !items.enum.some((choice) => sameWord(choice, line));
  if (typeof items.pattern === "string") return !new RegExp(items.pattern).test(line);
  return items.type === "number" || items.type === "integer";
}

function normaliseFields(
  value: JsonObject,
  schema: JsonObject,
  findings: Findings,
  path: string,
): JsonObject {
  const known = new Map(propertiesOf(schema));
  const unused = [...known.keys()].filter((name) => !Object.hasOwn(value, name));
  const required: unknown[] = Array.isArray(schema.required) ? schema.required : [];
  const fields: [string, unknown][] = [];
  for (const [name, typed] of Object.entries(value)) {
    const property = known.get(name);
    if (!property) {
      const meant = likelyMeant(name, unused);
      if (meant)
        throw new ConfigError(`"${path}${name}" is not a config field. Did you mean "${path}${meant}"?`);
      findings.unknownField(`${path}${name}`);
    } else if (typed !== null && (required.includes(name) || !isBlank(typed))) {
      fields.push([name, normalise(typed, property, findings, `${path}${name}.`)]);
    }
  }
  return Object.fromEntries(fields);
}

function normaliseScalar(value: unknown, schema: JsonObject): unknown {
  if (schema.type === "string" && typeof value === "number") return String(value);
  // A key file pasted into YAML or JSON as it is.
  if (schema.type === "string" && schema.airbyte_secret && isObject(value)) return JSON.stringify(value);
  if (typeof value !== "string") return value;
  const text = trim(value);
  if (schema.type === "number" || schema.type === "integer") return NUMBER.test(text) ? Number(text) : text;
  const answer = schema.type === "boolean" ? booleanIn(text) : undefined;
  if (answer !== undefined) return answer;
  const choices: unknown[] = Array.isArray(schema.enum) ? schema.enum : [schema.const];
  return choices.find((choice) => sameWord(choice, text)) ?? text;
}

/** What a config's switch means when it is written as text. Undefined for any other word. */
export function booleanIn(text: string): boolean | undefined {
  return /^(true|false|yes|no)$/i.test(text) ? /^[ty]/i.test(text) : undefined;
}

function constantsOf(branch: JsonObject): JsonObject {
  const constants = propertiesOf(branch).filter(([, property]) => "const" in property);
  return Object.fromEntries(constants.map(([name, property]) => [name, property.const]));
}

function isNamedBy(value: JsonObject, branch: JsonObject): boolean {
  return Object.entries(constantsOf(branch)).some(([name, constant]) => sameWord(constant, value[name]));
}

/** With the naming field left out, a branch is still known if no other has all of its required fields. */
function onlyFit(value: JsonObject, branches: JsonObject[]): JsonObject | undefined {
  const fitting = branches.filter((branch) => {
    const constants = constantsOf(branch);
    const required = (Array.isArray(branch.required) ? branch.required : []).filter(
      (name) => !(name in constants),
    );
    return required.length > 0 && required.every((name) => name in value);
  });
  return fitting.length === 1 ? fitting[0] : undefined;
}

function sameWord(a: unknown, b: unknown): boolean {
  const plain = (text: string): string => trim(text).replace(/\s+/g, " ").toLowerCase();
  return typeof a === "string" && typeof b === "string" && plain(a) === plain(b);
}

function isBlank(value: unknown): boolean {
  return typeof value === "string" && trim(value) === "";
}

// Copying from a web page brings zero-width spaces along.
function trim(text: string): string {
  return text
    .trim()
    .replace(/^\u200b|\u200b$/g, "")
    .trim();
}
