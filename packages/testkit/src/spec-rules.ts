import { branchesOf, isObject, type JsonObject, propertiesOf } from "@gapless/core";

const FORBIDDEN_KEYWORDS =
  "$ref not anyOf allOf if then else patternProperties prefixItems dependentSchemas dependentRequired".split(
    " ",
  );
const SECRET_NAMES = (
  "token access_token refresh_token api_token client_token secret client_secret password key service_account " +
  "service_account_info tenant_id certificate jwt credentials app_id appid"
).split(" ");

/** How a connection specification breaks the rules of Airbyte's acceptance tests. Empty where it obeys them. */
export function specViolations(schema: JsonObject, path = "spec"): string[] {
  const properties = propertiesOf(schema);
  const branches = branchesOf(schema);
  const orders = properties.map(([, property]) => property.order).filter((order) => order !== undefined);
  const isScalar = ["string", "number", "integer"].includes(String(schema.type));
  const broken: Record<string, boolean> = {
    "is an object without properties": schema.type === "object" && properties.length + branches.length === 0,
    "has a list of types": Array.isArray(schema.type),
    "repeats an enum value": Array.isArray(schema.enum) && new Set(schema.enum).size < schema.enum.length,
    "repeats an order": new Set(orders).size < orders.length,
    "is a secret but not a scalar": schema.airbyte_secret === true && !isScalar,
    "should be a secret":
      isScalar && SECRET_NAMES.includes(path.split(".").at(-1) ?? "") && !schema.airbyte_secret,
    "is an array without one item type":
      schema.type === "array" && !(isObject(schema.items) && schema.items.type),
    "is a date without a pattern": String(schema.format).startsWith("date") && !schema.pattern,
    "is a oneOf outside an object": branches.length > 0 && schema.type !== "object",
    "is a oneOf without exactly one shared const":
      branches.length > 0 && sharedConstants(branches).length !== 1,
  };
  return [
    ...keywordViolations(schema, path),
    ...Object.keys(broken).flatMap((rule) => (broken[rule] ? [`${path} ${rule}`] : [])),
    ...children(schema, path).flatMap(([childPath, child]) => specViolations(child, childPath)),
  ];
}

/** The same for a stream's schema in the catalog. */
export function recordSchemaViolations(schema: JsonObject, path: string): string[] {
  return [
    ...keywordViolations(schema, path),
    ...children(schema, path).flatMap(([childPath, child]) => recordSchemaViolations(child, childPath)),
  ];
}

function keywordViolations(schema: JsonObject, path: string): string[] {
  const used = FORBIDDEN_KEYWORDS.filter((keyword) => keyword in schema);
  if ((schema.additionalProperties ?? true) !== true) used.push("additionalProperties other than true");
  return used.map((keyword) => `${path} uses ${keyword}`);
}

function children(schema: JsonObject, path: string): [string, JsonObject][] {
  return [
    ...propertiesOf(schema).map(([name, property]): [string, JsonObject] => [`${path}.${name}`, property]),
    ...branchesOf(schema).map((branch, index): [string, JsonObject] => [`${path}.${index}`, branch]),
    ...[schema.items].filter(isObject).map((items): [string, JsonObject] => [`${path}.items`, items]),
  ];
}

function sharedConstants(branches: JsonObject[]): string[] {
  const names = propertiesOf(branches[0] ?? {}).map(([name]) => name);
  return names.filter((name) => {
    const values = branches.map((branch) => new Map(propertiesOf(branch)).get(name)?.const);
    return values.every((value) => typeof value === "string") && new Set(values).size === branches.length;
  });
}
