// A bot's formatted message is a tree of blocks, some of which the SDK renders as nothing.

import { isObject } from "@gapless/core";
import { Api, Rich } from "teleproto";
import { returnBigInt } from "teleproto/Helpers.js";

export function plainTextOf({ blocks }: Api.RichMessage): string {
  return Rich.toPlainText(spelledOut(blocks));
}

export function markdownOf({ blocks }: Api.RichMessage): string {
  return Rich.toMarkdown(spelledOut(blocks));
}

/** Telegram puts such a block in place of one that is newer than this connector. */
export function hasUnsupportedBlock(node: unknown): boolean {
  if (Array.isArray(node)) return node.some(hasUnsupportedBlock);
  if (node instanceof Api.PageBlockUnsupported) return true;
  return isObject(node) && [node.blocks, node.items, node.cover].some(hasUnsupportedBlock);
}

function spelledOut(blocks: Api.TypePageBlock[]): Api.TypePageBlock[] {
  return blocks.flatMap(spellOut);
}

function spellOut(block: Api.TypePageBlock): Api.TypePageBlock[] {
  switch (block.className) {
    case "PageBlockMap": {
      const place = block.geo.className === "GeoPoint" ? `: ${block.geo.lat}, ${block.geo.long}` : "";
      return [line(`[map${place}]`), ...captionOf(block)];
    }
    case "PageBlockEmbed":
      return [block.url ? link(block.url) : line(block.html), ...captionOf(block)];
    case "PageBlockEmbedPost":
      return [line(block.author), link(block.url), ...spelledOut(block.blocks), ...captionOf(block)];
    case "PageBlockRelatedArticles":
      return [
        paragraph(block.title),
        ...block.articles.flatMap(({ title, author, description, url }) => [
          ...[title, author, description].map(line),
          link(url),
        ]),
      ];
    case "PageBlockChannel":
      return [line("title" in block.channel ? block.channel.title : "")];
    case "PageBlockPhoto":
      return block.url ? [block, link(block.url)] : [block];
    case "PageBlockCover":
      return spellOut(block.cover);
    case "PageBlockCollage":
    case "PageBlockSlideshow":
      return [changed(block, { items: spelledOut(block.items) })];
    case "PageBlockList":
    case "PageBlockOrderedList":
      return [changed(block, { items: block.items.map(withInnerBlocks) })];
    default:
      return [withInnerBlocks(block)];
  }
}

function withInnerBlocks<Node extends object>(node: Node): Node {
  return "blocks" in node && Array.isArray(node.blocks)
    ? changed(node, { blocks: spelledOut(node.blocks) })
    : node;
}

/** A copy that keeps its class, by which the SDK tells blocks apart. */
function changed<Node extends object>(node: Node, fields: object): Node {
  return Object.assign(Object.create(Object.getPrototypeOf(node)), node, fields);
}

function captionOf({ caption }: { caption: Api.PageCaption }): Api.TypePageBlock[] {
  return [paragraph(caption.text), paragraph(caption.credit)];
}

function paragraph(text: Api.TypeRichText): Api.TypePageBlock {
  return new Api.PageBlockParagraph({ text });
}

function line(text: string | undefined): Api.TypePageBlock {
  return paragraph(new Api.TextPlain({ text: text ?? "" }));
}

function link(url: string): Api.TypePageBlock {
  return paragraph(
    new Api.TextUrl({ text: new Api.TextPlain({ text: url }), url, webpageId: returnBigInt(0) }),
  );
}
