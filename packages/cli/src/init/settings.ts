// Reads `--set` flags by the light of a spec.
import {
  branchesOf,
  ConfigError,
  isObject,
  type JsonObject,
  jsonIn,
  likelyMeant,
  parseJsonText,
  propertiesOf,
} from "@gapless/core";
import { leavesOf } from "../connection/fields.ts";

/** Values by dotted path. An object may be given whole, as JSON. A field that the spec does not have is refused. */
export function readSettings(spec: JsonObject, flags: readonly string[]): Map<string, unknown> {
  const fields = fieldsOf(spec, "");
  const known = fields
    .filter(([, field]) => field.type !== "object" || isFreeForm(field))
    .map(([path]) => path);
  const open = fields.filter(([, field]) => isFreeForm(field)).map(([path]) => `${path}.`);
  const settings = flags.map(splitSetting).flatMap(([path, text]): [string, unknown][] => {
    const isForObject = fields.some(([each, field]) => each === path && field.type === "object");
    const value = isForObject && isObject(jsonIn(text)) && parseJsonText(text, `--set ${path}`);
    return isObject(value) ? leavesOf(value, `${path}.`) : [[path, text]];
  });
  for (const [path] of settings) {
    if (fields.length === 0 || known.includes(path) || open.some((start) => path.startsWith(start))) continue;
    const meant = likelyMeant(path, known) ?? known.find((each) => each.endsWith(`.${path}`));
    const choices = meant ? `Did you mean "${meant}"?` : `Choose from: ${[...new Set(known)].join(", ")}.`;
    throw new ConfigError(`--set names "${path}", which is not a config field. ${choices}`);
  }
  return new Map(settings);
}

/** Every field, of every choice, by its dotted path. */
export function fieldsOf(schema: JsonObject, prefix = ""): [path: string, field: JsonObject][] {
  return [schema, ...branchesOf(schema)]
    .flatMap(propertiesOf)
    .flatMap(([name, field]) => [[prefix + name, field], ...fieldsOf(field, `${prefix}${name}.`)]);
}

/** An object whose fields the spec leaves to the user. */
export function isFreeForm(field: JsonObject): boolean {
  return field.type === "object" && fieldsOf(field).length === 0;
}

/** Makes the file read naturally. What does not fit is left for the connector to refuse. */
export function typedValue(field: JsonObject, typed: unknown): unknown {
  if (typeof typed !== "string") return typed;
  if (field.type === "array" || field.type === "object") {
    if (/^[[{]/.test(typed) && jsonIn(typed) !== undefined) return parseJsonText(typed, "The value");
    const items = isObject(field.items) ? field.items : {};
    if (field.type === "object" || items.type === "object")
      throw new ConfigError(
        `"${field.title}" takes JSON, and what was given is not. Check its quotes and brackets.`,
      );
    return typed.split(",").flatMap((item) => (item.trim() ? [typedValue(items, item.trim())] : []));
  }
  if (field.type === "boolean" && /^(true|false)$/.test(typed)) return typed === "true";
  const isNumeric = field.type === "integer" || field.type === "number";
  return isNumeric && String(Number(typed)) === typed ? Number(typed) : typed;
}

function splitSetting(setting: string): [path: string, value: string] {
  const [, path, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (path === undefined || value === undefined)
    throw new ConfigError("--set takes FIELD=VALUE, such as --set start_date=2024-01-01.");
  return [path.trim(), value.trim()];
}
