import {
  ConfigError,
  FILE_STREAM,
  field,
  fileFields,
  gravest,
  type Records,
  type SomeRecords,
  type Stream,
  timeline,
  withFile,
} from "@gapless/core";
import type * as z from "zod";
import type { Notion } from "../client.ts";
import { commentsOf } from "../comments.ts";
import { findCreator } from "../erasing.ts";
import { answerBehind } from "../errors.ts";
import { remoteFile } from "../files/download.ts";
import { blockHolder, commentHolder, type Holder, pageHolder } from "../files/holder.ts";
import { byPage, forOwnPages, liveListings } from "../listing/by-page.ts";
import { type Identified, mayHaveChangedSince, type Whole } from "../objects.ts";
import { withoutSignatures } from "../text/digests.ts";
import { blocksOf } from "../tree.ts";

const { text, timestamp, object, each } = field;

const FileRecord = object({
  ...each(text, "id page_id kind block_id property_id property_name comment_id"),
  last_edited_time: timestamp.meta({ description: "That of the page." }),
  external_url: text,
  ...fileFields,
});
type Row = z.input<typeof FileRecord>;

export const fileContents: Stream<Notion> = timeline({
  name: FILE_STREAM,
  description:
    "The contents of the files that Notion hosts in pages: in blocks, in properties, and as icon or cover.",
  record: FileRecord,
  primaryKey: ["page_id", "id"],
  sendsFiles: true,
  ...byPage,
  partitions: (notion: Notion, _notes, saved) => liveListings(notion, saved),
  records: forOwnPages(async (page, { service: notion, hiddenSince }): Promise<Records<Row>> => {
    const [blocks, comments] = await Promise.all([
      blocksOf(notion, page).catch(nothingBut),
      commentsIfRead(notion, page),
    ]);
    // A file's record names no author, so core must first see what holds it.
    const { erasure } = notion.context;
    findCreator(notion, page);
    for (const block of blocks.records) erasure?.sift("blocks", block);
    for (const comment of comments.records) erasure?.sift("comments", comment);
    const holders = [
      pageHolder(notion, page),
      ...blocks.records.map((block) => blockHolder(notion, block)),
      ...comments.records.map((comment) => commentHolder(notion, page, comment)),
    ];
    return {
      records: holders.flatMap((holder) => recordsOf(notion, page, holder, hiddenSince)),
      missing: gravest([blocks.missing, comments.missing].filter(Boolean)),
    };
  }),
  // A file that is added through the API can leave its page's time as it was.
  hidesChanges: () => true,
});

function nothingBut(missing: unknown): SomeRecords<Identified> {
  return { records: [], missing };
}

/** They cost a request for each page, which is paid only where the comments stream is read anyway. */
async function commentsIfRead(notion: Notion, page: Whole): Promise<SomeRecords<Identified>> {
  if (!notion.context.isSelected("comments") || notion.lacksComments) return { records: [] };
  return commentsOf(notion, page).catch((error: unknown) => {
    // That stream reports a missing capability.
    if (!(error instanceof ConfigError && answerBehind(error)?.status === 403)) return nothingBut(error);
    notion.lacksComments = true;
    return { records: [] };
  });
}

function recordsOf(notion: Notion, page: Whole, holder: Holder, hiddenSince: number | undefined): Row[] {
  return [...new Map(holder.files.map((file) => [file.id, file]))].flatMap(([id, file]): Row[] => {
    const { place, name, link } = file;
    const record = { id, page_id: page.id, ...place, last_edited_time: page.last_edited_time };
    if (!file.isHosted) {
      if (hiddenSince !== undefined && !mayHaveChangedSince(holder.object, hiddenSince)) return [];
      const listed = { name: name && withoutSignatures(name), external_url: withoutSignatures(link) };
      return [{ ...record, ...listed, omitted: "external" }];
    }
    return [withFile(record, remoteFile(notion, page.id, holder, file))];
  });
}
