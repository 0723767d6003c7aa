import { field, type Stream, timeline } from "@gapless/core";
import * as z from "zod";
import type { Notion } from "../client.ts";
import { objectFields, RichTextField } from "../fields.ts";
import { byPage, liveListings } from "../listing/by-page.ts";
import { mayHaveChangedSince, Time } from "../objects.ts";

const { text, timestamp, json, list, object, each } = field;

const CommentRecord = object({
  ...objectFields,
  ...each(text, "page_id discussion_id"),
  page_last_edited_time: timestamp,
  rich_text: RichTextField,
  display_name: object({ type: text, resolved_name: text }),
  attachments: list(json),
});

const Comment = z.object({ id: z.string(), last_edited_time: Time.optional() });

export const comments: Stream<Notion> = timeline({
  name: "comments",
  description: "The unresolved comments on each page itself. It needs the Read comments capability.",
  record: CommentRecord,
  primaryKey: ["id"],
  ...byPage,
  partitions: liveListings,
  records(page, { service: notion, partition, hiddenSince }) {
    if (!partition.owns(page)) return [];
    const request = {
      path: "comments",
      query: { block_id: page.id },
      subject: { name: "comments", capability: "Read comments" },
    };
    return notion
      .unlessRefused(notion.all(request, Comment), [])
      .then((all) =>
        all
          .filter((comment) => hiddenSince === undefined || mayHaveChangedSince(comment, hiddenSince))
          .map((comment) => ({ ...comment, page_id: page.id, page_last_edited_time: page.last_edited_time })),
      );
  },
  // A new comment leaves its page's time as it was.
  hidesChanges: () => true,
});
