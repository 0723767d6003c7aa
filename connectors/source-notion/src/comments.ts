// Lists the comments on a page itself.
import { FILE_STREAM, type SomeRecords } from "@gapless/core";
import { keptIn } from "@gapless/core/keeping";
import type { Notion } from "./client.ts";
import { fieldOf, type Identified, type Whole } from "./objects.ts";

export function commentsOn(notion: Notion, pageId: string): Promise<SomeRecords<Identified>> {
  return notion.itemsUnder({
    path: "comments",
    query: { block_id: pageId },
    subject: { name: `the comments of page ${pageId}`, capability: "Read comments" },
  });
}

/** Notion gives a page's comments whatever their age, so under `keep` the old ones are left out here. */
export async function commentsOf(notion: Notion, page: Whole): Promise<SomeRecords<Identified>> {
  const all = await notion.sharedUnder(page, ["comments", FILE_STREAM], () => commentsOn(notion, page.id));
  const keptFrom = keptIn(notion.config)?.from ?? -Infinity;
  const isOld = (comment: Identified): boolean =>
    Date.parse(String(fieldOf(comment, "last_edited_time"))) < keptFrom;
  return { ...all, records: all.records.filter((comment) => !isOld(comment)) };
}
