// For an archive that has erased someone: shows core the objects that name an author, for the records that do not.
import type { Notion } from "./client.ts";
import { named } from "./fields.ts";
import type { Whole } from "./objects.ts";
import { blocksOf } from "./tree.ts";

/** It takes no request. */
export function findCreator({ context }: Notion, page: Whole): void {
  context.erasure?.sift("pages", { ...page, properties: named(page) });
}

/** Walks the page's blocks, unless one of them is known to be theirs. Another stream's walk serves for it. */
export async function findAuthors(notion: Notion, page: Whole): Promise<void> {
  const { erasure } = notion.context;
  if (!erasure || erasure.hasItem("text", [page.id])) return;
  const { records, missing } = await blocksOf(notion, page);
  for (const block of records) erasure.sift("blocks", block);
  if (missing && !erasure.hasItem("text", [page.id])) throw missing;
}
