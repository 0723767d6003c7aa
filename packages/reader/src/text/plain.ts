// Text with its mentions named, and as it reads without any styles.
import type { Card, Mention, Span, Text } from "@gapless/model";

export type NameOf = (mention: Mention) => string | undefined;

export function isMention(span: Span): span is Mention {
  return typeof span === "object" && "mention" in span;
}

export function mentionText(mention: Mention, nameOf: NameOf): string {
  return (mention.mention === "conversation" ? "#" : "@") + (nameOf(mention) ?? mention.name ?? mention.id);
}

export function plainText(text: Text | undefined, nameOf: NameOf): string {
  if (typeof text !== "object") return text ?? "";
  return text
    .map((span) => {
      if (typeof span === "string") return span;
      return isMention(span) ? mentionText(span, nameOf) : span.text || (span.link ?? "");
    })
    .join("");
}

/** All that an entry says, a line for each part. */
export function wholeText(
  texts: readonly (Text | undefined)[],
  cards: readonly Card[],
  nameOf: NameOf,
): string {
  return [...texts, ...cards.flatMap(({ title, text }) => [title, text])]
    .map((text) => plainText(text, nameOf))
    .filter((line) => line !== "")
    .join("\n");
}
