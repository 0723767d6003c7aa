// Decides what of one record belongs to someone who is erased. A sync and an erasure both ask here.
import { isObject } from "../json.ts";
import { type Clearing, cleared, clearingOf } from "./clearing.ts";
import { addressesIn, type Erased } from "./erased.ts";
import { type Found, findAt, type Path, type Place, textsAt } from "./paths.ts";
import type { Claim, Copy, StreamPeople } from "./people.ts";

export interface Verdict {
  /** The whole record is theirs. */
  goes: boolean;
  /** Their copies in a record that stays. Undefined where it has none. */
  clearing: Clearing | undefined;
  /** The digests of the items that the record shows to be theirs. */
  items: string[];
}

/** A longer value is text, and no id. */
const LONGEST_ID = 64;

export function verdictOn(record: unknown, stream: StreamPeople, erased: Erased): Verdict {
  const root = { value: record, place: [] };
  const items: string[] = [];
  function isTheirs(claim: Claim & Partial<Copy>, found: Found): boolean {
    const { value } = found;
    if (textsAt(record, claim.shared_with, value).some((name) => !erased.isNamedBy(name))) return false;
    if (!namesIn(claim, record, found).some((name) => erased.isNamedBy(name)))
      return keysOf(claim.belongs_to, record, value).some(([kind, key]) => erased.hasItem(kind, key));
    items.push(...itemsOf(claim, record, erased, value));
    return true;
  }
  const goes = isTheirs(stream, root);
  const places = stream.copies.flatMap((copy) =>
    (copy.at ? findAt(root, copy.at, copy.by_key ? "whole" : "items") : [root])
      .filter((found) => isTheirs(copy, found))
      .flatMap((found) => placesOf(copy, root, found)),
  );
  if (goes || places.some((place) => place.length === 0)) return { ...removalOf(record, stream), items };
  if (places.length === 0) return { goes: false, clearing: undefined, items };
  const clearing = clearingOf(places);
  const isEmptied =
    stream.needs && findAt({ value: cleared(record, clearing), place: [] }, stream.needs).length === 0;
  return isEmptied ? { goes: true, clearing: undefined, items } : { goes: false, clearing, items };
}

/** How a record is erased, whether it is theirs or mentions them: whole, or down to its outline. */
export function removalOf(record: unknown, { outline }: StreamPeople): Omit<Verdict, "items"> {
  const root = { value: record, place: [] };
  const holdsOthers = outline?.if.some((path) => findAt(root, path).some(({ value }) => value !== false));
  if (!outline || !holdsOthers || !isObject(record)) return { goes: true, clearing: undefined };
  const fields = Object.keys(record).filter(
    (name) => record[name] !== null && !outline.keeps.includes(name) && !name.startsWith("_airbyte_"),
  );
  return { goes: false, clearing: fields.length > 0 ? clearingOf(fields.map((name) => [name])) : undefined };
}

/** Whether someone else wrote this record to or about them. Ask once their copies are cleared. */
export function isMention(
  record: unknown,
  { mentions }: StreamPeople,
  erased: Erased,
  idsInText: RegExp | undefined,
): boolean {
  function mentionsThem(value: unknown): boolean {
    if (typeof value === "object") return value !== null && Object.values(value).some(mentionsThem);
    const text = String(value);
    const ids = idsInText ? matchesIn(text, idsInText) : [];
    const names = [...(text.length <= LONGEST_ID ? [text] : []), ...addressesIn(text), ...ids];
    return names.some((name) => erased.isName(name));
  }
  return mentions.some((path) =>
    findAt({ value: record, place: [] }, path).some(({ value }) => mentionsThem(value)),
  );
}

/** The digests of what a record, or a copy `within` it, is to other records. */
export function itemsOf({ is }: Claim, record: unknown, erased: Erased, within: unknown = record): string[] {
  return keysOf(is, record, within).map(([kind, key]) => erased.digestOfItem(kind, key));
}

/** An item with a part of its key missing has none. */
export function keysOf(
  items: Record<string, Path[]>,
  record: unknown,
  within: unknown = record,
): [kind: string, key: string[]][] {
  return Object.entries(items).flatMap(([kind, paths]): [string, string[]][] => {
    const key = paths.flatMap((path) => textsAt(record, [path], within).slice(0, 1));
    return key.length === paths.length ? [[kind, key]] : [];
  });
}

function namesIn(claim: Claim & Partial<Copy>, record: unknown, { value, place }: Found): string[] {
  const { person, by_key, handles_in } = claim;
  if (by_key) return [String(place.at(-1))];
  if (person.length === 0) return isObject(value) ? [] : [String(value)];
  const texts = textsAt(record, person, value);
  return handles_in
    ? texts.flatMap((text) => matchesIn(text, handles_in).map((handle) => `@${handle}`))
    : texts;
}

function matchesIn(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), (match) => match.findLast(Boolean) ?? "");
}

function placesOf({ clear }: Copy, root: Found, found: Found): Place[] {
  const values = clear?.flatMap((path) => findAt(path.isFromRoot ? root : found, path, "whole")) ?? [found];
  return values.map(({ place }) => place);
}
