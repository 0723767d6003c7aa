// The headers that people query, decoded.
import { addressParser, decodeWords } from "postal-mime";
import { headerValues, type Part } from "./parts.ts";

export interface Address {
  name: string | null;
  address: string | null;
}

/** Gmail decodes most encoded words itself. This takes care of those that it leaves. */
export function headerText(part: Part, name: string): string | null {
  const [value] = headerValues(part, name);
  return value === undefined ? null : decodeWords(value.replace(/\r?\n(?=[ \t])/g, ""));
}

export function addresses(part: Part, name: string): Address[] {
  return headerValues(part, name)
    .flatMap((value) => addressParser(value, { flatten: true }))
    .map((entry) => ({ name: entry.name || null, address: entry.address || null }))
    .filter((entry) => entry.name !== null || entry.address !== null);
}

// Date.parse alone reads "spam 1" as a day in 2001, and a time without a zone as local.
const RFC_5322_DATE =
  /(\d{1,2}\s+[a-z]{3}\s+\d{2,4}\s+\d{1,2}:\d{2}(?::\d{2})?)\s*([+-]\d{4}|[ECMP][SD]T\b)?/i;

function isoTime(milliseconds: number): string | null {
  const time = new Date(milliseconds);
  const year = time.getUTCFullYear();
  return year >= 1 && year <= 9999 ? time.toISOString() : null;
}

/** When the sender says that it was sent or, if that is unreadable, when Gmail received it. */
export function sentAt(part: Part, internalDate: unknown): string | null {
  const match = RFC_5322_DATE.exec(headerValues(part, "date")[0] ?? "");
  const claimed = match ? isoTime(Date.parse(`${match[1]} ${match[2] ?? "+0000"}`)) : null;
  return claimed ?? (internalDate ? isoTime(Number(internalDate)) : null);
}
