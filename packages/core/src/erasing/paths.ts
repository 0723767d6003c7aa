// The paths by which a source's declarations point into its records.
import * as z from "zod";
import { isObject } from "../json.ts";

/** The keys and indexes that lead to one value of a record. */
export type Place = readonly (string | number)[];

export interface Found {
  value: unknown;
  place: Place;
}

interface Step {
  key: string;
  /** Only objects whose `member` has this text, in any case, are followed. */
  only: { member: string; text: string } | undefined;
}

export interface Path {
  isFromRoot: boolean;
  steps: Step[];
}

const STEP = /^(\*\*?|\w+)(?:\[(\w+)=([^\]]+)\])?$/;

/**
 * Keys with dots between them. A list on the way stands for each of its items, `*` for any key and `**` for any
 * depth. `headers[name=From]` takes only such objects. A leading `/` starts at the record, also inside a copy.
 */
export const Path: z.ZodType<Path, string> = z.string().transform((text, context) => {
  const matches = text
    .replace(/^\//, "")
    .split(".")
    .map((step) => STEP.exec(step));
  if (matches.includes(null)) context.addIssue({ code: "custom", message: `"${text}" is not a path` });
  const steps = matches.map((match): Step => {
    const [, key = "", member, wanted = ""] = match ?? [];
    return { key, only: member === undefined ? undefined : { member, text: wanted.toLowerCase() } };
  });
  return { isFromRoot: text.startsWith("/"), steps };
});

/** One path, or a list of them. */
export const Paths: z.ZodType<Path[]> = z.preprocess((given) => [given].flat(), z.array(Path));

/** All that is not null at a path. A list at its end is taken apart too, unless it is wanted `whole`. */
export function findAt(from: Found, { steps }: Path, lists: "items" | "whole" = "items"): Found[] {
  let found = [from];
  for (const [index, { key, only }] of steps.entries()) {
    const isWhole = lists === "whole" && index === steps.length - 1 && !only;
    const next: Found[] = [];
    for (const each of found) addBelow(each, key, isWhole, next);
    found = only ? next.filter(({ value }) => hasText(value, only)) : next;
  }
  return found;
}

/** The text of each string and number at some paths. */
export function textsAt(record: unknown, paths: readonly Path[], within: unknown = record): string[] {
  return paths
    .flatMap((path) => findAt({ value: path.isFromRoot ? record : within, place: [] }, path))
    .flatMap(({ value }) => (typeof value === "string" || typeof value === "number" ? String(value) : []));
}

function addBelow({ value, place }: Found, key: string, isWhole: boolean, into: Found[]): void {
  if (!isObject(value)) return;
  if (key === "**") into.push({ value, place });
  for (const name of key.startsWith("*") ? Object.keys(value) : Object.hasOwn(value, key) ? [key] : []) {
    const member = { value: value[name], place: [...place, name] };
    for (const each of isWhole && key !== "**" ? [member] : itemsOf(member)) {
      if (key === "**") addBelow(each, key, isWhole, into);
      else if (each.value !== null && each.value !== undefined) into.push(each);
    }
  }
}

function itemsOf({ value, place }: Found): Found[] {
  if (!Array.isArray(value)) return [{ value, place }];
  return value.flatMap((item, index) => itemsOf({ value: item, place: [...place, index] }));
}

function hasText(value: unknown, { member, text }: NonNullable<Step["only"]>): boolean {
  return isObject(value) && String(value[member]).toLowerCase() === text;
}
