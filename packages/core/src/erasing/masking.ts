// Takes erased people out of the texts that describe a sync: names of partitions, warnings and errors.
import { Erased, replaceAddresses } from "./erased.ts";
import type { People } from "./people.ts";

/** Stands where their id, their address or a name that they wrote would. */
export const ERASED = "(erased)";

const ALIAS = "erased:";
/** An id or a handle. One with hyphens, such as a UUID, is taken whole. */
const WORD = /@?\w+(?:[.-]\w+)*/g;

export function masked(text: string, { handles_in_names }: People, erased: Erased): string {
  const unlessTheirs = (found: string, ...names: string[]): string =>
    names.some((name) => erased.isName(name)) ? ERASED : found;
  // A request's path has the @ of an address encoded.
  const plain = text.replace(/[\w.+-]{1,64}%40[\w-]+(?:\.[\w-]+)+/g, (found) =>
    unlessTheirs(found, found.replace("%40", "@")),
  );
  const withoutWords = replaceAddresses(plain, (address) => unlessTheirs(address, address)).replace(
    WORD,
    (word) => unlessTheirs(word, word, word.replace("@", "")),
  );
  return handles_in_names
    ? withoutWords.replace(handles_in_names, (handle) => unlessTheirs(handle, `@${handle}`))
    : withoutWords;
}

/** Replaces a name where it stands as whole words. */
export function withoutName(text: string, name: string): string {
  if (!name || !text.includes(name)) return text;
  const literal = name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return text.replace(new RegExp(`(?<![\\p{L}\\p{N}])${literal}(?![\\p{L}\\p{N}])`, "gu"), ERASED);
}

/**
 * What state holds in place of their id, where it must know that id again. Any other id comes back as it is.
 * It has the salt in it, since `check` is told an archive's account and nothing else.
 */
export function aliasOf(id: string, erased: Erased): string {
  return erased.isName(id) ? `${ALIAS}${erased.salt}:${erased.digestOfName(id)}` : id;
}

export function isAlias(text: string): boolean {
  return text.startsWith(ALIAS);
}

/** Whether what state holds is this id, or its alias. */
export function standsFor(saved: string, id: string | undefined): boolean {
  if (id === undefined || !isAlias(saved)) return saved === id;
  const [, salt = "", digest] = saved.split(":");
  return new Erased({ salt, names: [], items: [] }).digestOfName(id) === digest;
}
