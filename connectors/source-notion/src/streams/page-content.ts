import {
  deletedNow,
  deletionFields,
  field,
  gravest,
  type Records,
  type Stream,
  timeline,
} from "@gapless/core";
import type * as z from "zod";
import type { Notion } from "../client.ts";
import { findAuthors, findCreator } from "../erasing.ts";
import { Parent } from "../fields.ts";
import { byPage, forOwnPages, listingsWithTrash } from "../listing/by-page.ts";
import { fieldOf, isInTrash, plainText, propertiesOf, type Whole } from "../objects.ts";
import { completeProperties, cutProperties } from "../properties.ts";
import { digestOfText, KeptDigest } from "../text/digests.ts";
import { type MissingBlock, MOST_FURTHER_REQUESTS, textOf } from "../text/markdown.ts";

const { text, timestamp, list, object, each } = field;

const ContentRecord = object({
  ...each(text, "id url title markdown"),
  ...each(timestamp, "created_time last_edited_time"),
  parent: Parent,
  missing_blocks: list(object(each(text, "block_id type reason"))),
  ...deletionFields,
});
type Row = z.input<typeof ContentRecord>;

export const pageContent: Stream<Notion> = timeline({
  name: "page_content",
  description: "Each page's title and whole text, as Markdown. A trashed page arrives as a deletion.",
  record: ContentRecord,
  primaryKey: ["id"],
  ...byPage,
  partitions: (notion: Notion, notes, saved) => listingsWithTrash(notion, notes, saved),
  records: forOwnPages(async (page, { service: notion, hiddenSince, from }): Promise<Records<Row>> => {
    const kept = new KeptDigest(notion.context, page.id);
    const isLook = hiddenSince !== undefined;
    findCreator(notion, page);
    if (isInTrash(page)) {
      kept.forget();
      return isLook ? [] : [{ ...headOf(page), ...deletedNow() }];
    }
    if (from !== undefined) kept.set(from);
    if (from !== undefined || (isLook && !kept.hasRoom)) return [];

    const { markdown, missing, error } = await textOf(notion, page.id);
    const digest = digestOfText(page.id, markdown);
    // A text with a part that failed must not replace one that was whole.
    if (isLook && (error || kept.is(digest))) return { records: [], missing: error };
    await findAuthors(notion, page);
    const cutTitle = cutProperties(page).filter((name) => isTitle(propertiesOf(page)[name]));
    const titled = await completeProperties(notion, page, cutTitle);
    const records = [{ ...headOf(titled.page), markdown, missing_blocks: missing }];
    warnOf(notion, page, missing);
    // Only the digest tells that this record is owed, so it is stored in a step that follows the writing.
    if (isLook && !titled.missing) return { records, next: digest };
    if (!isLook) kept.set(digest);
    return { records, missing: gravest([error, titled.missing].filter(Boolean)) };
  }),
  hidesChanges: (page: Whole) => !isInTrash(page),
});

function isTitle(property: unknown): boolean {
  return fieldOf(property, "type") === "title";
}

function headOf(page: Whole): Row {
  const { id, created_time, last_edited_time, url, parent }: Row = page;
  const title = plainText(fieldOf(Object.values(propertiesOf(page)).find(isTitle), "title"));
  return { id, created_time, last_edited_time, url, parent, title };
}

/** Core names the parts that failed. These are the ones that no further try would bring. */
function warnOf({ context }: Notion, page: Whole, missing: readonly MissingBlock[]): void {
  const reasons = new Set(missing.map(({ reason }) => reason));
  if (reasons.has("not rendered"))
    context.warn(
      "Notion has no Markdown for some blocks, such as bookmarks and embeds. Each record of page_content lists them in missing_blocks, and the blocks stream has their content.",
    );
  if (reasons.has("too long"))
    context.leaveOut(
      { id: `some text of page ${page.id}` },
      `The text of page ${page.id} is cut short: Notion did not give all of it within ${MOST_FURTHER_REQUESTS} further requests. Its record lists the rest in missing_blocks. Split the page, or read the blocks stream.`,
    );
}
