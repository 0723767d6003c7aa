// Finds where in a text a search's terms stand.
import { characterInWords, foldedCharacter } from "./folding.ts";
import type { Term } from "./terms.ts";

export interface Stretch {
  text: string;
  isHit: boolean;
}

type Range = [start: number, end: number];

/** The text in stretches, which together are all of it. */
export function highlighted(text: string, terms: readonly Term[]): Stretch[] {
  const stretches: Stretch[] = [];
  let at = 0;
  for (const [start, end] of rangesOf(text, terms)) {
    if (start > at) stretches.push({ text: text.slice(at, start), isHit: false });
    if (end > at) stretches.push({ text: text.slice(Math.max(at, start), end), isHit: true });
    at = Math.max(at, end);
  }
  return at < text.length ? [...stretches, { text: text.slice(at), isHit: false }] : stretches;
}

/** On one line, about `length` characters that show the first hit. */
export function excerpt(whole: string, terms: readonly Term[], length: number): string {
  const text = whole.replace(/\s+/g, " ").trim();
  if (text.length <= length) return text;
  const [hit = 0] = rangesOf(text, terms)[0] ?? [];
  const earliest = Math.max(0, Math.min(hit - Math.floor(length / 4), text.length - length));
  const space = text.indexOf(" ", earliest);
  const start = earliest > 0 && space >= 0 && space < hit ? space + 1 : earliest;
  const shown = text.slice(start, start + length).replace(/^\p{Surrogate}|\p{Surrogate}$/gu, "");
  return `${start > 0 ? "…" : ""}${shown}${start + length < text.length ? "…" : ""}`;
}

function rangesOf(text: string, terms: readonly Term[]): Range[] {
  const literals = terms.flatMap(({ literal }) => literal?.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&") ?? []);
  const phrases = terms.flatMap(({ words, literal }) =>
    literal ? [] : `(?<![^ ])${words.join(" ")}(?![^ ])`,
  );
  return [...rangesIn(text, foldedCharacter, literals), ...rangesIn(text, characterInWords, phrases)].sort(
    ([a], [b]) => a - b,
  );
}

/** Looks in the changed text, and gives places in the original. */
function rangesIn(text: string, change: (character: string) => string, patterns: string[]): Range[] {
  if (patterns.length === 0) return [];
  let [changed, at] = ["", 0];
  const places: Range[] = [];
  for (const character of text) {
    const [result, place]: [string, Range] = [change(character), [at, at + character.length]];
    at += character.length;
    // An accent belongs to the letter before it.
    if (result === "") places.at(-1)?.fill(at, 1);
    changed += result;
    while (places.length < changed.length) places.push(place);
  }
  return patterns.flatMap((pattern) =>
    Array.from(
      changed.matchAll(new RegExp(pattern.replace(/(?<!\^) /g, " +"), "g")),
      ({ 0: hit, index }): Range => [places[index]?.[0] ?? 0, places[index + hit.length - 1]?.[1] ?? 0],
    ),
  );
}
