// A message's text with its entities: https://core.telegram.org/api/entities
import { objectsIn } from "@gapless/core/json";
import { merged, numberIn, type Span, type Style, styled, type Text, textIn } from "@gapless/model";

const STYLES: ReadonlyMap<unknown, Style> = new Map([
  ["bold", "bold"],
  ["italic", "italic"],
  ["strike", "strike"],
  ["code", "code"],
  ["pre", "pre"],
  ["blockquote", "quote"],
]);

interface Entity {
  start: number;
  end: number;
  style: Style | undefined;
  link: string | undefined;
  user: string | undefined;
}

/** Offsets count UTF-16 units, as JavaScript does. Entities may nest, and Telegram keeps about a hundred. */
export function withEntities(value: unknown, listed: unknown): Text {
  const text = textIn(value) ?? "";
  const entities = objectsIn(listed).map(({ type, offset, length, url, user_id }): Entity => {
    const start = Math.max(0, numberIn(offset) ?? 0);
    const end = start + Math.max(0, numberIn(length) ?? 0);
    const link = textIn(url) ?? linkIn(type, text.slice(start, end));
    return { start, end, style: STYLES.get(type), link, user: textIn(user_id) };
  });
  const edges = [...new Set([0, ...entities.flatMap(({ start, end }) => [start, end])])].sort(
    (a, b) => a - b,
  );
  return merged(
    edges.flatMap((edge, index): Span[] => {
      const around = entities.filter(({ start, end }) => start <= edge && edge < end);
      const mention = around.find(({ user }) => user);
      if (mention?.user) {
        const name = text.slice(mention.start, mention.end);
        return edge === mention.start ? [{ mention: "person", id: mention.user, name }] : [];
      }
      const styles = around.flatMap(({ style }) => style ?? []);
      const words = text.slice(edge, edges[index + 1]);
      return words ? styled(words, styles, around.find(({ link }) => link)?.link) : [];
    }),
  );
}

function linkIn(type: unknown, words: string): string | undefined {
  if (type === "email") return `mailto:${words}`;
  if (type !== "url") return undefined;
  return /^[a-z]+:\/\//i.test(words) ? words : `https://${words}`;
}
