import { type Stream, timeline } from "@gapless/core";
import type { Telegram } from "../client.ts";
import { PAGE_SIZE } from "../dialogs.ts";
import { differences } from "../differences.ts";
import { historyPage, recordsOf } from "../history.ts";
import { withPasts } from "../pasts.ts";
import { MessageRecord } from "../records/message.ts";

export const messages: Stream<Telegram> = timeline({
  name: "messages",
  description:
    "The messages of every selected chat with their edits, and deletions in channels and supergroups.",
  record: MessageRecord,
  primaryKey: ["chat_id", "id"],
  cursorField: "date",
  pageSize: PAGE_SIZE,
  async partitions(telegram: Telegram, notes) {
    const [chats] = await Promise.all([telegram.histories(), telegram.learnTime()]);
    return withPasts(telegram, chats, notes);
  },
  page: historyPage,
  position: ({ message }) => BigInt(message.id),
  time: ({ message }) => message.date * 1000,
  nameOf: ({ message }) => `message ${message.id}`,
  records: (post, { service, partition }) => recordsOf(service, partition, post),
  // An edit can lie anywhere in the second that it is stamped with.
  changedAt: ({ message }) =>
    message.className === "Message" && message.editDate ? message.editDate * 1000 + 999 : undefined,
  feed: differences,
});
