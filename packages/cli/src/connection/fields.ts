// Reaches into a config by dotted paths, such as credentials.api_token.
import { isObject, type JsonObject } from "@gapless/core";

export function valueAt(config: unknown, path: string): unknown {
  return path
    .split(".")
    .reduce(
      (value, name) => (isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined),
      config,
    );
}

export function withValue(config: unknown, path: string, value: unknown): JsonObject {
  const [name = "", ...rest] = path.split(".");
  const parent = isObject(config) ? config : {};
  return { ...parent, [name]: rest.length > 0 ? withValue(parent[name], rest.join("."), value) : value };
}

/** Every value that is not an object, by its path. */
export function leavesOf(config: JsonObject, prefix = ""): [path: string, value: unknown][] {
  return Object.entries(config).flatMap(([name, value]): [string, unknown][] =>
    isObject(value) ? leavesOf(value, `${prefix}${name}.`) : [[prefix + name, value]],
  );
}

/** Every string in a JSON value, at any depth. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}
