// Notion's rich text: https://developers.notion.com/reference/rich-text
import { type JsonObject, objectsIn } from "@gapless/core/json";
import { merged, objectIn, type Span, type Style, styled, type Text, textIn } from "@gapless/model";

const STYLES: [annotation: string, Style][] = [
  ["bold", "bold"],
  ["italic", "italic"],
  ["strikethrough", "strike"],
  ["code", "code"],
];

export const BULLET = "• ";

export function checkbox(isChecked: boolean): string {
  return isChecked ? "☑ " : "☐ ";
}

export function richText(parts: unknown): Text {
  return merged(objectsIn(parts).flatMap(spansOfPart));
}

function spansOfPart({ plain_text, href, annotations, mention }: JsonObject): Span[] {
  const words = textIn(plain_text) ?? "";
  const id = textIn(objectIn(objectIn(mention).user).id);
  if (id) return [{ mention: "person", id, name: textIn(words.replace(/^@/, "")) }];
  const styles = STYLES.filter(([name]) => objectIn(annotations)[name]).map(([, style]) => style);
  // A link to another page is given as a path.
  return styled(words, styles, textIn(href)?.replace(/^\//, linkTo("")));
}

export function linkTo(id: string): string {
  return `https://www.notion.so/${id.replaceAll("-", "")}`;
}
