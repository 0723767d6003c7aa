import { deletedNow, type Stream, timeline } from "@gapless/core";
import { compared } from "../changes/compared.ts";
import { feedOf } from "../changes/feed.ts";
import { withIdsToLearn } from "../changes/message-chats.ts";
import type { Telegram } from "../client.ts";
import { historyPage, recordsOf } from "../history.ts";
import { type MessageData, MessageRecord } from "../records/message.ts";
import { byMessage } from "./by-message.ts";

export const messages: Stream<Telegram> = timeline({
  name: "messages",
  description:
    "The messages of every selected chat with their edits, and deletions in channels and supergroups or, with track_changes, everywhere.",
  record: MessageRecord,
  primaryKey: ["chat_id", "id"],
  ...byMessage,
  async partitions(telegram: Telegram, notes, saved) {
    const chats = await byMessage.partitions(telegram, notes, saved);
    return withIdsToLearn(chats, telegram.context, telegram.accountLog !== undefined);
  },
  async page(telegram: Telegram, chat, request) {
    const page = await historyPage(telegram, chat, request);
    const ids = page.items.map(({ message }) => message.id);
    if (chat.peer.space !== "channel") telegram.accountLog?.noteMessages(chat, ids);
    return page;
  },
  records(post, { service, partition, since = 0, compared }) {
    const isInHand = compared?.ids.size && (byMessage.changedAt(post) ?? 0) < since;
    return recordsOf(service, partition, post, Boolean(isInHand));
  },
  compared,
  feed: feedOf<MessageData>({
    of: recordsOf,
    ofDeletion: (chat, id) => ({ chat_id: chat.id, id, ...deletedNow() }),
  }),
});
