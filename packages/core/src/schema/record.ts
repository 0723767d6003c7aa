import * as z from "zod";
import { isObject, type JsonObject } from "../json.ts";
import { propertiesOf } from "./spec.ts";

type Fields<Shape extends z.ZodRawShape> = {
  [Name in keyof Shape]: z.ZodOptional<z.ZodNullable<Shape[Name]>>;
};

/** An object whose fields may each be absent or null, as in most services' answers. */
function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Fields<Shape>> {
  const fields = Object.entries(shape).map(([name, type]) => [name, z.nullish(type)]);
  return z.object(Object.fromEntries(fields) as Fields<Shape>);
}

type Words<Text extends string> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;

/** Many fields of one type, named by the words of `names`. */
function each<Type extends z.ZodType, Names extends string>(
  type: Type,
  ...names: Names[]
): Record<Words<Names>, Type> {
  const fields = names.flatMap((line) => line.split(" ")).map((name) => [name, type]);
  return Object.fromEntries(fields) as Record<Words<Names>, Type>;
}

/** The vocabulary of record schemas. A schema describes records; it never filters them. */
export const field = {
  text: z.string(),
  integer: z.int(),
  number: z.number(),
  flag: z.boolean(),
  date: z.string().meta({ format: "date" }),
  timestamp: z.string().meta({ format: "date-time", airbyte_type: "timestamp_with_timezone" }),
  texts: z.array(z.string()),
  /** An object with no fixed fields. Typed formats store it as JSON text. */
  json: z.custom<object>().meta({ type: "object" }),
  list: z.array,
  object,
  each,
} as const;

/** The fields that a deletion carries beside its key. */
export const deletionFields = {
  _ab_cdc_updated_at: field.timestamp,
  _ab_cdc_deleted_at: field.timestamp,
} as const;

/** The values of `deletionFields` for a record that is found deleted now. */
export function deletedNow(): Record<keyof typeof deletionFields, string> {
  const now = new Date().toISOString();
  return { _ab_cdc_updated_at: now, _ab_cdc_deleted_at: now };
}

/** A record schema as Airbyte's catalog wants it: every field nullable and none required. */
export function toRecordSchema(record: z.ZodType): JsonObject {
  const generated = z.toJSONSchema(record, { target: "draft-7", io: "input", unrepresentable: "any" });
  return { ...loosen(generated), type: "object" };
}

function loosen(generated: JsonObject): JsonObject {
  const { anyOf, oneOf, required, minimum, maximum, propertyNames, additionalProperties, ...schema } =
    generated;
  const union = anyOf ?? oneOf;
  if (Array.isArray(union)) {
    const branches = union.filter(isObject).filter((branch) => branch.type !== "null");
    const merged: JsonObject = Object.assign({}, ...branches.map(loosen));
    const types = branches.flatMap((branch) => loosen(branch).type ?? []);
    return { ...merged, ...schema, ...(types.length > 0 && { type: [...new Set(types)] }) };
  }
  const types = [schema.type ?? []].flat();
  if (types.length > 0) schema.type = [...new Set(["null", ...types])];
  if (types.includes("object")) schema.additionalProperties = true;
  if (isObject(schema.items)) schema.items = loosen(schema.items);
  if (isObject(schema.properties)) {
    schema.properties = Object.fromEntries(propertiesOf(schema).map(([name, type]) => [name, loosen(type)]));
  }
  return schema;
}
