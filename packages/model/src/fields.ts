// A record's fields, read so that one which is absent, null or of another type costs only itself.
import { isObject, type JsonObject } from "@gapless/core/json";
import type { Fact, StoredFile } from "./facts.ts";

/** Undefined for empty text too. */
export function textIn(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

export function numberIn(value: unknown): number | undefined {
  return typeof value === "number" ? value : undefined;
}

export function objectIn(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

/** ISO text as epoch milliseconds. */
export function timeIn(value: unknown): number | undefined {
  const time = Date.parse(textIn(value) ?? "");
  return Number.isNaN(time) ? undefined : time;
}

/** For what a fact cannot do without. The record then counts as unreadable. */
export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("The record lacks a field that it cannot be read without.");
  return value;
}

export function idIn(value: unknown): string {
  return required(textIn(value));
}

export function unlessEmpty<Item>(list: Item[]): Item[] | undefined {
  return list.length > 0 ? list : undefined;
}

export function isDeleted(record: JsonObject): boolean {
  return Boolean(record._ab_cdc_deleted_at);
}

/** A record of a stream that sends files. One that was only listed says nothing. */
export function storedFile(record: JsonObject, ids: Pick<StoredFile, "id" | "entry">): Fact[] {
  const path = textIn(record.path);
  if (!path) return [];
  const name = textIn(record.name) ?? path.slice(path.lastIndexOf("/") + 1);
  return [{ is: "file", ...ids, name, path, size: numberIn(record.size) ?? 0 }];
}
