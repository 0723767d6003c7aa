// Walks a page's blocks, depth first.
import { FILE_STREAM, gravest, isObject, type JsonObject, path, type SomeRecords } from "@gapless/core";
import * as z from "zod";
import type { Notion } from "./client.ts";
import { fieldOf, Identified, plainText, type Whole } from "./objects.ts";

const Typed = Identified.extend({ type: z.string() });
const DEEPEST = 30;
// The first two are pages and databases of their own, and the API refuses to open the third.
const NOT_CONTENT = new Set(["child_page", "child_database", "ai_block"]);

export interface PlacedBlock {
  id: string;
  page_id: string;
  plain_text: string;
  parent: { sequence_number: number };
}

/** A subtree that cannot be read costs only itself, and is reported as missing. */
export function blocksOf(notion: Notion, page: Whole): Promise<SomeRecords<PlacedBlock>> {
  const streams = ["blocks", FILE_STREAM, ...(notion.context.erasure ? ["page_content"] : [])];
  return notion.sharedUnder(page, streams, () => walk(notion, page.id));
}

async function walk(notion: Notion, pageId: string): Promise<SomeRecords<PlacedBlock>> {
  const errors: unknown[] = [];

  async function below(parentId: string, depth: number): Promise<PlacedBlock[]> {
    if (depth > DEEPEST) {
      notion.context.leaveOut(
        { id: `the deepest blocks of page ${pageId}` },
        `Page ${pageId} nests blocks more than ${DEEPEST} deep. Those below that depth are left out.`,
      );
      return [];
    }
    const name =
      parentId === pageId
        ? `the blocks of page ${pageId}`
        : `the children of block ${parentId} on page ${pageId}`;
    const { records: children, missing } = await notion
      .itemsUnder({ path: path`blocks/${parentId}/children`, subject: { name } })
      .catch((error: unknown) => ({ records: [], missing: error }));
    if (missing) errors.push(missing);
    const subtrees = children.map(async (listed, place): Promise<PlacedBlock[]> => {
      const block = await wholeBlock(notion, listed).catch((error: unknown) => void errors.push(error));
      if (!block) return [];
      const type = String(fieldOf(block, "type"));
      if (type === "child_page") notion.subpages.metBlock(block);
      if (type === "child_database") notion.databases.metBlock(block);
      if (NOT_CONTENT.has(type)) return [];
      // A copy of a synced block lists the original's children, which belong to the original's page.
      const hasOwnChildren = fieldOf(block, "has_children") && !isObject(fieldOf(block, type, "synced_from"));
      return [recordOf(block, pageId, place), ...(hasOwnChildren ? await below(block.id, depth + 1) : [])];
    });
    return (await Promise.all(subtrees)).flat();
  }

  const records = await below(pageId, 1);
  const missing = gravest(errors);
  if (missing && records.length === 0) throw missing;
  return { records, missing };
}

/** A listing may give only a block's id, which would replace the content that was delivered before. */
async function wholeBlock(notion: Notion, block: Identified): Promise<Identified> {
  return fieldOf(block, "type") === undefined ? blockById(notion, block.id) : block;
}

export function blockById(notion: Notion, id: string): Promise<Identified> {
  return notion.callAbout({ path: path`blocks/${id}`, subject: { name: `block ${id}` } }, Typed);
}

function recordOf(block: Identified, pageId: string, sequence_number: number): PlacedBlock {
  const type = String(fieldOf(block, "type"));
  const [body, parent] = [fieldOf(block, type), fieldOf(block, "parent")];
  return {
    ...block,
    ...(isObject(body) && { [type]: withMentionInfo(body) }),
    page_id: pageId,
    plain_text: isObject(body) ? textOf(body) : "",
    parent: { ...(isObject(parent) && parent), sequence_number },
  };
}

function textOf({ rich_text, cells, expression, caption, title }: JsonObject): string {
  if (Array.isArray(cells)) return cells.map(plainText).join("\t");
  return typeof expression === "string" ? expression : plainText(rich_text ?? caption ?? title);
}

/** A mention's body is under a key named by its type. `info` gives it one place, whatever the type. */
function withMentionInfo(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withMentionInfo);
  if (!isObject(value)) return value;
  const { mention } = value;
  if (isObject(mention)) return { ...value, mention: { ...mention, info: mention[String(mention.type)] } };
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withMentionInfo(part)]));
}
