// Services send some fields in two types, such as a count as 2 or as "2". A column has only one.
import { isObject, type JsonObject } from "../json.ts";
import { propertiesOf } from "./spec.ts";

/** Gives the value itself where nothing in it changes. */
export type Convert = (value: unknown) => unknown;

const unchanged: Convert = (value) => value;

function fromText(fits: (number: number) => boolean): Convert {
  return (value) => {
    if (typeof value !== "string") return value;
    if (value === "") return null;
    const number = Number(value);
    return fits(number) && String(number) === value ? number : value;
  };
}

const SCALARS: Record<string, Convert> = {
  integer: fromText(Number.isSafeInteger),
  number: fromText(Number.isFinite),
  boolean: (value) => (value === "true" || value === "false" ? value === "true" : value),
  string: (value) => (typeof value === "number" || typeof value === "boolean" ? String(value) : value),
};

/** Converts a value to the type that its JSON Schema declares, wherever that loses nothing. */
export function toDeclaredTypes(schema: JsonObject): Convert {
  const [type, other] = [schema.type].flat().filter((each) => each !== "null");
  if (other !== undefined || schema.format !== undefined) return unchanged;
  if (type === "array") return isObject(schema.items) ? forItems(toDeclaredTypes(schema.items)) : unchanged;
  if (type !== "object") return SCALARS[String(type)] ?? unchanged;
  const fields = propertiesOf(schema).map(([name, field]) => [name, toDeclaredTypes(field)] as const);
  return fields.length > 0 ? forFields(new Map(fields)) : unchanged;
}

function forItems(convert: Convert): Convert {
  return (value) =>
    Array.isArray(value) && value.some((item) => convert(item) !== item) ? value.map(convert) : value;
}

/** It changes a copy, since an answer may be shared with another stream. */
function forFields(fields: ReadonlyMap<string, Convert>): Convert {
  return (value) => {
    if (!isObject(value)) return value;
    let result = value;
    for (const name in value) {
      const converted = (fields.get(name) ?? unchanged)(value[name]);
      if (converted !== value[name]) result = { ...result, [name]: converted };
    }
    return result;
  };
}
