import * as z from "zod";
import { isObject, type JsonObject } from "../json.ts";

/** A config schema as Airbyte's form wants it. Fields are shown in the order in which they are declared. */
export function toConnectionSpecification(config: z.ZodType): JsonObject {
  return tidy(z.toJSONSchema(config, { target: "draft-7", io: "input" }));
}

function tidy(generated: JsonObject): JsonObject {
  const { anyOf, ...schema } = generated;
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  const branches = anyOf ?? schema.oneOf;
  if (Array.isArray(branches))
    Object.assign(schema, { type: "object", oneOf: branches.filter(isObject).map(tidy) });
  if (isObject(schema.items)) schema.items = tidy(schema.items);
  if (isObject(schema.properties)) {
    schema.additionalProperties = true;
    schema.properties = Object.fromEntries(
      propertiesOf(schema).map(([name, property], order) => [name, { ...tidy(property), order }]),
    );
  }
  return schema;
}

export function propertiesOf(schema: JsonObject): [name: string, schema: JsonObject][] {
  if (!isObject(schema.properties)) return [];
  return Object.entries(schema.properties).filter((entry): entry is [string, JsonObject] =>
    isObject(entry[1]),
  );
}

export function branchesOf(schema: JsonObject): JsonObject[] {
  return Array.isArray(schema.oneOf) ? schema.oneOf.filter(isObject) : [];
}
