// Makes text comparable, whatever its case, accents or script. The page uses this too, so it needs nothing of Node.

/** Accents of the scripts that are often typed without them, and characters that only shape their neighbours. */
const IGNORED =
  /[\u0300-\u036f]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u20d0-\u20ff]|(?=\p{M})[\u0591-\u06ed]|\u0640|\p{Emoji_Modifier}|\p{Default_Ignorable_Code_Point}/gu;
/** Unicode does not take these apart. */
const RESPELLED: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  þ: "th",
  ð: "d",
  đ: "d",
  ħ: "h",
  ı: "i",
  ł: "l",
  ø: "o",
  ŧ: "t",
  ς: "σ",
  "’": "'",
  ʼ: "'",
};
/** Scripts without spaces between words, and Korean, which joins particles to them. Each character is a word. */
const STANDS_ALONE =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}\p{sc=Yi}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}\p{sc=Javanese}\p{sc=Balinese}\p{sc=Tai_Tham}\p{sc=Tai_Le}\p{sc=New_Tai_Lue}]/u;
const EMOJI = /[\p{Extended_Pictographic}\p{Regional_Indicator}]/u;
const HANGUL = /\p{sc=Hangul}/u;
const IN_WORD = /[\p{L}\p{N}\p{M}]/u;
const BEYOND_ASCII = /[^\p{ASCII}]/gu;
const ZERO_WIDTH_SPACE = "\u200b";

function remembered(change: (character: string) => string): (character: string) => string {
  const known = new Map<string, string>();
  return (character) => {
    const changed = known.get(character) ?? change(character);
    known.set(character, changed);
    return changed;
  };
}

/** One character without its case and accents. It may become none, or several. */
export const foldedCharacter: (character: string) => string = remembered((character) => {
  if (/\s/u.test(character) || character === ZERO_WIDTH_SPACE) return " ";
  // "™" must not become the letters at the end of a word.
  if (EMOJI.test(character)) return character;
  // A Korean syllable would fall apart into its letters.
  if (HANGUL.test(character)) return character;
  const bare = character.normalize("NFKD").toLowerCase().replace(IGNORED, "");
  return Array.from(bare, (each) => RESPELLED[each] ?? each).join("");
});

/** The same with a space wherever a word ends. */
export const characterInWords: (character: string) => string = remembered((character) =>
  Array.from(foldedCharacter(character), (each) => {
    if (EMOJI.test(each)) return ` ${each} `;
    if (!IN_WORD.test(each)) return " ";
    return STANDS_ALONE.test(each) ? ` ${each} ` : each;
  }).join(""),
);

/** For comparing text as it stands, symbols included. */
export function folded(text: string): string {
  return text.normalize("NFC").replace(BEYOND_ASCII, foldedCharacter).toLowerCase().replace(/\s+/g, " ");
}

/** For SQLite's `ascii` tokenizer, which itself lowers and splits ASCII, and takes all else for letters. */
export function indexable(text: string): string {
  return text.search(BEYOND_ASCII) < 0 ? text : text.normalize("NFC").replace(BEYOND_ASCII, characterInWords);
}

export function wordsOf(text: string): string[] {
  return (
    indexable(text)
      .toLowerCase()
      .match(/[a-z0-9\P{ASCII}]+/gu) ?? []
  );
}
