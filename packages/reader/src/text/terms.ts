// Takes a search apart. Whatever is no filter is text, so nothing that a person types can be a syntax error.
import { folded, wordsOf } from "./folding.ts";

/** A word or a phrase. */
export interface Term {
  words: string[];
  /** Set where its symbols matter, as in "c++". The folded text must then hold exactly this. */
  literal: string | undefined;
}

export interface Terms {
  terms: Term[];
  /** Each as it was typed. */
  from: string[];
  in: string[];
  after: string[];
  before: string[];
  hasFile: boolean;
}

/** Phones and word processors curl the quotes. A phrase that is never closed runs to the end. */
const PIECE = /(?:(from|in|after|before|has):(?=\S))?(?:["“”„]([^"“”]*)["“”]?|(\S+))/giu;
/** Sentences have other punctuation around their words, which is no part of what is looked for. */
const SYMBOL = /[#%&*/@\\_\p{Sc}\p{Sm}^]/u;

export function parseTerms(search: string): Terms {
  const found: Terms = { terms: [], from: [], in: [], after: [], before: [], hasFile: false };
  for (const [whole, filter, phrase, word] of search.matchAll(PIECE)) {
    const [name, value] = [filter?.toLowerCase(), (phrase ?? word ?? "").trim()];
    if (value === "") continue;
    if (name === "from" || name === "in" || name === "after" || name === "before") found[name].push(value);
    else if (name === "has" && /^files?$/i.test(value)) found.hasFile = true;
    else found.terms.push(...termOf(name ? whole : value));
  }
  return found;
}

function termOf(text: string): Term[] {
  const [words, literal] = [wordsOf(text), folded(text).trim()];
  if (literal === "") return [];
  return [{ words, literal: words.length === 0 || SYMBOL.test(literal) ? literal : undefined }];
}
