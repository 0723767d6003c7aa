import type { Index } from "../indexing/database.ts";
import type { EntryRow } from "../indexing/schema.ts";
import { authorOf } from "../search/search.ts";
import { folded } from "../text/folding.ts";
import { excerpt } from "../text/highlights.ts";
import type { ConversationItem, ListedConversation } from "./answers.ts";

type ConversationRow = ListedConversation & { number: number; topic: string | null; partition: string };

const COLUMNS =
  "number, id, shown AS name, kind, lies_in AS within, topic, last_time AS lastTime, coalesce(part_of, id) AS partition";
const LAST_TEXT_CHARACTERS = 160;

export function conversationWithId(index: Index, id: string): ConversationRow | undefined {
  return index.get<ConversationRow>(`SELECT ${COLUMNS} FROM named_conversations WHERE id = ?`, id);
}

/** Those with the newest entries first. `filter` is a part of any of their names. */
export function conversationsIn(
  index: Index,
  filter: string,
  skipped: number,
  count: number,
): ConversationRow[] {
  return index.all<ConversationRow>(
    `SELECT ${COLUMNS} FROM named_conversations WHERE is_listed AND instr(all_names, ?) ORDER BY last_time DESC, number DESC LIMIT ? OFFSET ?`,
    ...[folded(filter).trim().replace(/^#/, ""), count, skipped],
  );
}

export function conversationCount(index: Index): number {
  return (
    index.get<{ count: number }>("SELECT count(*) AS count FROM named_conversations WHERE is_listed")
      ?.count ?? 0
  );
}

export function withLastEntry(index: Index, conversation: ConversationRow): ConversationItem {
  const last = index.get<EntryRow>(
    "SELECT * FROM entries WHERE conversation = ? AND is_folded = 0 AND deleted_at IS NULL ORDER BY time DESC, sequence DESC LIMIT 1",
    conversation.number,
  );
  const text = last?.title && last.title !== conversation.name ? last.title : last?.text;
  return {
    ...conversation,
    lastAuthor: last ? authorOf(index, last).name : null,
    lastText: excerpt(text ?? "", [], LAST_TEXT_CHARACTERS),
  };
}
