// Slack names emoji as the emoji-data project does, whose names this list holds by code points.
import namesByCode from "emojibase-data/en/shortcodes/iamcal.json" with { type: "json" };

const codes = new Map<string, string>();
for (const [code, names] of Object.entries<string | string[]>(namesByCode))
  for (const name of [names].flat()) codes.set(name, code);

const DRAWN_AS_TEXT = /^\P{Emoji_Presentation}$/u;
const AS_PICTURE = "\uFE0F";

/** Undefined for a workspace's own emoji. A name may end in a skin tone, as "+1::skin-tone-2" does. */
export function emojiNamed(name: string): string | undefined {
  const [base = "", tone = ""] = name.split("::");
  const [first, ...rest] = charactersOf(base);
  if (!first) return undefined;
  const [skin] = charactersOf(tone);
  // The tone follows the first character, in place of the sign that asks for a picture.
  if (skin) return first + skin + rest.slice(rest[0] === AS_PICTURE ? 1 : 0).join("");
  const emoji = first + rest.join("");
  return DRAWN_AS_TEXT.test(emoji) ? emoji + AS_PICTURE : emoji;
}

export function emojiOrName(name: string): string {
  return emojiNamed(name) ?? `:${name}:`;
}

function charactersOf(name: string): string[] {
  const points = codes.get(name)?.split("-") ?? [];
  return points.map((point) => String.fromCodePoint(Number.parseInt(point, 16)));
}
