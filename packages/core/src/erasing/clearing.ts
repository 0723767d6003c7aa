// Takes values out of a record. A member leaves its object, and an item its list.
import { isObject } from "../json.ts";
import type { Place } from "./paths.ts";

/** By key or index: `true` where the whole value goes, or else what goes inside it. */
export type Clearing = Map<string, Clearing | true>;

export function clearingOf(places: readonly Place[]): Clearing {
  const clearing: Clearing = new Map();
  for (const place of places) add(clearing, place);
  return clearing;
}

function add(clearing: Clearing, [step, ...rest]: Place): void {
  const inside = clearing.get(String(step)) ?? new Map();
  clearing.set(String(step), rest.length === 0 || inside);
  if (rest.length > 0 && inside !== true) add(inside, rest);
}

/** Copies only what changes, since streams share their answers. */
export function cleared(value: unknown, clearing: Clearing | undefined): unknown {
  if (!clearing) return value;
  const staying = (key: string, member: unknown): unknown[] => {
    const inside = clearing.get(key);
    return inside === true ? [] : [cleared(member, inside)];
  };
  if (Array.isArray(value)) return value.flatMap((item, index) => staying(String(index), item));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) => staying(key, member).map((kept) => [key, kept])),
  );
}
