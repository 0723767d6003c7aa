// Reads any source's spec in one simple form, and a config by the light of it.
import { booleanIn, branchesOf, isObject, type JsonObject, propertiesOf } from "@gapless/core";
import { valueAt } from "../connection/fields.ts";
import { exactNumber } from "../exact-json.ts";
import { printable } from "../terminal.ts";

/** References can multiply a small spec without end. */
const MOST_REFERENCES = 1000;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

const listed = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/**
 * A spec in the form that our own sources print: no references, one type for a field, choices as `oneOf`
 * objects that each have all their fields, fields in their order, and texts that are safe to show.
 */
export function plainSpec(root: JsonObject): JsonObject {
  let referencesLeft = MOST_REFERENCES;

  function plain(given: JsonObject, via: readonly string[]): JsonObject {
    const { $ref, allOf, anyOf, oneOf, ...own } = given;
    const inner = (part: unknown): JsonObject => (isObject(part) ? plain(part, via) : {});
    const parts = listed(allOf).map(inner);
    if (typeof $ref === "string" && !via.includes($ref) && referencesLeft-- > 0) {
      const target = valueAt(root, $ref.replace(/^#\//, "").replaceAll("/", "."));
      if (isObject(target)) parts.push(plain(target, [...via, $ref]));
    }
    const schema = [...parts, plainFields(own, inner)].reduce(merged);
    const choices = [...listed(oneOf), ...listed(anyOf)].map(inner).filter(({ type }) => type !== "null");
    const [only] = choices;
    if (!only) return schema;
    if (choices.length === 1) return merged(only, schema);
    const objects = choices.filter(({ type }) => type === "object");
    if (objects.length === 0)
      return choices.some((choice) => choice.airbyte_secret) ? { ...schema, airbyte_secret: true } : schema;
    const { properties, required, ...rest } = schema;
    const branches = objects.map((each, at) =>
      merged({ title: `Choice ${at + 1}`, properties, required }, each),
    );
    return { ...rest, type: "object", oneOf: branches };
  }
  return plain(root, []);
}

function plainFields(own: JsonObject, inner: (part: unknown) => JsonObject): JsonObject {
  const schema = { ...own };
  if (Array.isArray(own.type)) {
    const types = own.type.filter((type) => type !== "null");
    schema.type = types.length === 1 ? types[0] : undefined;
  }
  if (listed(own.enum).length === 1) schema.const = listed(own.enum)[0];
  for (const key of ["title", "description"]) {
    const text = own[key];
    if (typeof text === "string") schema[key] = printable(withoutMarkup(text));
  }
  for (const key of ["items", "additionalProperties"]) if (isObject(own[key])) schema[key] = inner(own[key]);
  if (!isObject(own.properties)) return schema;
  const place = ({ order }: JsonObject): number => (typeof order === "number" ? order : Number.MAX_VALUE);
  const fields = propertiesOf(own).sort(([, a], [, b]) => place(a) - place(b));
  const properties = Object.fromEntries(
    fields.map(([name, field]) => [name, { title: printable(name), ...inner(field) }]),
  );
  return { ...schema, type: "object", properties };
}

/** Descriptions are written for a web form. */
function withoutMarkup(text: string): string {
  return text
    .replace(/<a\s[^<>]*?href=["']([^"'<>]*)["'][^<>]*>([^<]*)<\/a>/gi, "$2 ($1)")
    .replace(/<\/?(a|b|i|p|br|ul|ol|li|em|strong|code)(\s[^<>]*)?\/?>/gi, " ")
    .replace(/\s+/g, " ")
    .trim();
}

function merged(base: JsonObject, over: JsonObject): JsonObject {
  const properties = Object.fromEntries([...propertiesOf(base), ...propertiesOf(over)]);
  return { ...base, ...over, properties, required: [...listed(base.required), ...listed(over.required)] };
}

export interface Leaf {
  value: unknown;
  /** Dotted, with a list's indexes. */
  path: string;
  /** The types that the spec gives it, in any of its choices. */
  types: unknown[];
  isSecret: boolean;
}

/** A copy of a config in which each value that is no object or list has been passed through `change`. */
export function mapLeaves(config: JsonObject, spec: JsonObject, change: (leaf: Leaf) => unknown): JsonObject {
  function visit(value: unknown, schemas: JsonObject[], path: string[], isInSecret: boolean): unknown {
    const forms = schemas.flatMap((schema) => [schema, ...branchesOf(schema)]);
    const isSecret = isInSecret || forms.some((form) => form.airbyte_secret);
    const below = (key: string, item: unknown, schemaIn: (form: JsonObject) => unknown): unknown =>
      visit(item, forms.map(schemaIn).filter(isObject), [...path, key], isSecret);
    if (Array.isArray(value)) return value.map((item, at) => below(String(at), item, (form) => form.items));
    if (!isObject(value))
      return change({ value, path: path.join("."), types: forms.map(({ type }) => type), isSecret });
    const fieldIn = (form: JsonObject, name: string): unknown =>
      new Map(propertiesOf(form)).get(name) ?? form.additionalProperties;
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, below(name, item, (form) => fieldIn(form, name))]),
    );
  }
  const changed = visit(config, [spec], [], false);
  return isObject(changed) ? changed : {};
}

/** Gives values the types that the spec asks for. A `${VARIABLE}` and a long number are read as text, and an id as a number. */
export function typedConfig(config: JsonObject, spec: JsonObject): JsonObject {
  return mapLeaves(config, spec, ({ value, types }) => {
    const isOnly = (...kinds: unknown[]): boolean =>
      types.length > 0 && types.every((type) => kinds.includes(type));
    if (typeof value === "number" && isOnly("string")) return String(value);
    if (typeof value !== "string") return value;
    if (isOnly("integer", "number") && NUMBER.test(value.trim())) return exactNumber(value.trim());
    return isOnly("boolean") ? (booleanIn(value.trim()) ?? value) : value;
  });
}
