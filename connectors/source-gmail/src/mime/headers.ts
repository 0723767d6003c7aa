// The headers that people query, decoded.
import { addressParser, decodeWords } from "postal-mime";
import { readDate } from "./dates.ts";
import { headerValues, type Part } from "./parts.ts";

export interface Address {
  name: string | null;
  address: string | null;
}

const COMMENT = /\([^()]*\)/g;
/** A quoted string, or what lies between two of an address list's separators. */
const PIECE = /"(?:[^"\\]|\\.)*"?|(?:\([^()]*\)|[^"<>,;:])+/g;

/** Gmail decodes most encoded words itself. This takes care of those that it leaves. */
export function headerText(part: Part, name: string): string | null {
  const [value] = headerValues(part, name);
  return value === undefined ? null : decodeWords(value.replace(/\r?\n(?=[ \t])/g, ""));
}

export function addresses(part: Part, name: string): Address[] {
  return headerValues(part, name)
    .flatMap((value) => addressParser(modernised(value), { flatten: true }))
    .map((entry) => ({ name: entry.name || null, address: entry.address || null }))
    .filter((entry) => entry.name !== null || entry.address !== null);
}

/** Old mail may have spaces and comments inside an address, and a route before it (RFC 5322, section 4.4). */
function modernised(list: string): string {
  const direct = list.replace(/\s+/g, " ").replace(/< ?@[^<>:]*:/g, "<");
  return direct.replace(PIECE, (piece: string, start: number) => {
    const isName = piece.startsWith('"') || direct[start + piece.length] === "<";
    if (isName || !piece.replace(COMMENT, "").includes("@")) return piece;
    // A comment at the end is the old way of giving a name.
    const [ending = ""] = /\([^()]*\) ?$/.exec(piece) ?? [];
    const address = piece.slice(0, piece.length - ending.length).replace(COMMENT, " ");
    return address.replace(/ +/g, " ").replace(/ ?([.@]) ?/g, "$1") + ending;
  });
}

/** The ids in a header such as References, without their angle brackets. */
export function messageIds(part: Part, name: string): string[] {
  return headerValues(part, name).flatMap((value) => {
    // A long header may be folded in the middle of an id.
    const bracketed = [...value.matchAll(/<([^<>]*)>/g)].map(([, id = ""]) => id.replace(/\s+/g, ""));
    if (bracketed.length > 0) return bracketed.filter(Boolean);
    const words = value.replace(COMMENT, " ").match(/[^\s,]+/g) ?? [];
    return words.length === 1 ? words : words.filter((word) => word.includes("@"));
  });
}

function isoTime(milliseconds: number | undefined): string | null {
  const time = new Date(milliseconds ?? Number.NaN);
  const year = time.getUTCFullYear();
  return year >= 1 && year <= 9999 ? time.toISOString() : null;
}

/** When the sender says that it was sent or, if that is unreadable, when Gmail received it. */
export function sentAt(part: Part, internalDate: unknown): string | null {
  const claimed = isoTime(readDate(headerValues(part, "date")[0] ?? ""));
  return claimed ?? (internalDate ? isoTime(Number(internalDate)) : null);
}
