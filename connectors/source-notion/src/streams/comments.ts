import { field, type Stream, SystemError, timeline } from "@gapless/core";
import type { Notion } from "../client.ts";
import { commentsOf } from "../comments.ts";
import { objectFields, RichTextField } from "../fields.ts";
import { byPage, forOwnPages, liveListings } from "../listing/by-page.ts";
import { mayHaveChangedSince } from "../objects.ts";

const { text, timestamp, json, list, object, each } = field;

const CommentRecord = object({
  ...objectFields,
  ...each(text, "page_id discussion_id"),
  page_last_edited_time: timestamp,
  rich_text: RichTextField,
  display_name: object({ type: text, resolved_name: text }),
  attachments: list(json),
});

export const comments: Stream<Notion> = timeline({
  name: "comments",
  description: "The unresolved comments on each page itself. It needs the Read comments capability.",
  record: CommentRecord,
  primaryKey: ["id"],
  ...byPage,
  partitions: (notion: Notion, _notes, saved) => liveListings(notion, saved),
  records: forOwnPages(async (page, { service: notion, hiddenSince }) => {
    const { records: all, missing } = await commentsOf(notion, page);
    // A listing may give only a comment's id, which would replace the text that was delivered before.
    const whole = all.filter((comment) =>
      Object.keys(comment).some((name) => name !== "id" && name !== "object"),
    );
    const partial =
      whole.length < all.length
        ? new SystemError(`Notion gave only the ids of some comments of page ${page.id}.`)
        : undefined;
    const records = whole
      .filter((comment) => hiddenSince === undefined || mayHaveChangedSince(comment, hiddenSince))
      .map((comment) => ({ ...comment, page_id: page.id, page_last_edited_time: page.last_edited_time }));
    return { records, missing: missing ?? partial };
  }),
  // A new comment leaves its page's time as it was.
  hidesChanges: () => true,
  spansTime: true,
});
