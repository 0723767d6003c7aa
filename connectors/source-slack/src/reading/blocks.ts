// The words in Block Kit's blocks, and in the attachments that came before it.
import { type JsonObject, objectsIn } from "@gapless/core/json";
import {
  type Card,
  joined,
  momentText,
  numberIn,
  objectIn,
  type Span,
  type Style,
  styled,
  type Text,
  textIn,
  wordsOf,
} from "@gapless/model";
import { emojiOrName } from "./emoji.ts";
import { mrkdwn, plainText } from "./text.ts";

const STYLES: Style[] = ["bold", "italic", "strike", "code"];

export function blocksText(blocks: unknown): Text {
  return joined(objectsIn(blocks).map(blockText));
}

function blockText(block: JsonObject): Text {
  switch (block.type) {
    case "rich_text":
      return blocksText(block.elements);
    case "rich_text_section":
      return richText(block);
    case "rich_text_quote":
      return styled(richText(block), ["quote"]);
    case "rich_text_preformatted":
      return styled(richText(block), ["pre"]);
    case "rich_text_list":
      return listText(block);
    case "header":
      return styled(textObject(block.text), ["heading"]);
    case "context":
    case "actions":
      return joined(objectsIn(block.elements).map(blockText), " ");
    case "table":
      return joined([block.rows].flat().map((row) => joined(objectsIn(row).map(blockText), " | ")));
    case "button":
      return styled(textObject(block.text), [], textIn(block.url));
    default:
      // Sections, images and videos. A text object, or a block of Markdown, has its words in `text` itself.
      if (typeof block.text === "string") return textObject(block);
      return joined([block.title, block.text, ...objectsIn(block.fields), block.description].map(textObject));
  }
}

function textObject(value: unknown): Text {
  const { type, text } = objectIn(value);
  if (type === "markdown") return mrkdwn(textIn(text)?.replace(/([*_~])\1/g, "$1"));
  return type === "mrkdwn" ? mrkdwn(text) : plainText(text);
}

function listText({ elements, style, indent, offset }: JsonObject): Text {
  const margin = "  ".repeat(Math.min(8, Math.abs(numberIn(indent) ?? 0)));
  const marker = (index: number): string =>
    style === "ordered" ? `${(numberIn(offset) ?? 0) + index + 1}. ` : "• ";
  return joined(objectsIn(elements).map((item, index) => [margin + marker(index), ...richText(item)]));
}

function richText({ elements }: JsonObject): Span[] {
  const spans = objectsIn(elements);
  return spans.flatMap((element, index) => {
    const span = spanOf(element);
    // A section that a list or a quote follows ends in a line break of its own.
    const isLastText = index === spans.length - 1 && typeof span === "string";
    const styles = STYLES.filter((style) => objectIn(element.style)[style]);
    return styled(isLastText ? span.replace(/\n$/, "") : span, styles);
  });
}

function spanOf(element: JsonObject): Span {
  const field = (name: string): string => textIn(element[name]) ?? "";
  switch (element.type) {
    case "user":
      return { mention: "person", id: field("user_id") };
    case "channel":
      return { mention: "conversation", id: field("channel_id") };
    case "usergroup":
      return { mention: "group", id: field("usergroup_id") };
    case "broadcast":
      return `@${field("range")}`;
    case "emoji":
      return emojiOrName(field("name") + (element.skin_tone ? `::skin-tone-${element.skin_tone}` : ""));
    case "date":
      return field("fallback") || (momentText(Number(element.timestamp) * 1000) ?? "");
    default:
      return { text: field("text") || field("url") || field("value"), link: textIn(element.url) };
  }
}

export function cardsOf(attachment: JsonObject): Card[] {
  const { pretext, author_name, text, fields, blocks, footer, fallback } = attachment;
  const title = textIn(wordsOf(plainText(attachment.title)));
  const body = joined([
    mrkdwn(pretext),
    styled(plainText(author_name), ["bold"]),
    mrkdwn(text),
    ...objectsIn(fields).map((field) =>
      joined([styled(plainText(field.title), ["bold"]), mrkdwn(field.value)], ": "),
    ),
    blocksText(blocks),
    mrkdwn(footer),
  ]);
  const shown = body || (title ? "" : mrkdwn(fallback));
  const link = textIn(attachment.title_link) ?? textIn(attachment.from_url);
  return title || shown ? [{ title, link, text: shown || undefined }] : [];
}
