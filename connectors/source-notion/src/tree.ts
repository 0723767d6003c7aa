// Walks a page's blocks, depth first.
import { isObject, type JsonObject, path } from "@gapless/core";
import * as z from "zod";
import type { Notion } from "./client.ts";
import { plainText, RichText, Time } from "./objects.ts";

const DEEPEST = 30;
// The first two are pages and databases of their own, and the API refuses to open the third.
const NOT_CONTENT = new Set(["child_page", "child_database", "ai_block"]);

const Block = z.looseObject({
  id: z.string(),
  type: z.string().optional(),
  has_children: z.boolean().optional(),
  last_edited_time: Time.optional(),
  parent: z.object({}).nullish(),
});

export interface PlacedBlock {
  id: string;
  page_id: string;
  plain_text: string;
  last_edited_time?: string | undefined;
  parent: { sequence_number: number };
}

export async function blocksOf(
  notion: Notion,
  pageId: string,
  parentId = pageId,
  depth = 1,
): Promise<PlacedBlock[]> {
  if (depth > DEEPEST) {
    notion.context.warn(
      `Page ${pageId} nests blocks more than ${DEEPEST} deep. Those below that depth are left out.`,
    );
    return [];
  }
  const subject = {
    name:
      parentId === pageId
        ? `the blocks of page ${pageId}`
        : `the children of block ${parentId} on page ${pageId}`,
  };
  const children = await notion.unlessRefused(
    notion.all({ path: path`blocks/${parentId}/children`, subject }, Block),
    [],
  );
  const subtrees = children.map(async (block, sequence_number): Promise<PlacedBlock[]> => {
    if (NOT_CONTENT.has(block.type ?? "")) return [];
    const body = block[block.type ?? ""];
    // A copy of a synced block lists the original's children, which belong to the original's page.
    const isCopy = isObject(body) && isObject(body.synced_from);
    const placed = {
      ...block,
      ...(isObject(body) && { [block.type ?? ""]: withMentionInfo(body) }),
      page_id: pageId,
      plain_text: isObject(body) ? textOf(body) : "",
      parent: { ...block.parent, sequence_number },
    };
    return block.has_children && !isCopy
      ? [placed, ...(await blocksOf(notion, pageId, block.id, depth + 1))]
      : [placed];
  });
  return (await Promise.all(subtrees)).flat();
}

function textOf({ rich_text, cells, expression, caption, title }: JsonObject): string {
  const text = (parts: unknown): string => plainText(RichText.safeParse(parts).data);
  if (Array.isArray(cells)) return cells.map(text).join("\t");
  return typeof expression === "string" ? expression : text(rich_text ?? caption ?? title);
}

/** A mention's body is under a key named by its type. `info` gives it one place, whatever the type. */
function withMentionInfo(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withMentionInfo);
  if (!isObject(value)) return value;
  const { mention } = value;
  if (isObject(mention)) return { ...value, mention: { ...mention, info: mention[String(mention.type)] } };
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withMentionInfo(part)]));
}
