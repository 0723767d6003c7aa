import { FILE_STREAM, field, fileFields, type Records, type Stream, timeline, withFile } from "@gapless/core";
import type * as z from "zod";
import { feedOf } from "../changes/feed.ts";
import type { Telegram } from "../client.ts";
import type { Chat } from "../dialogs.ts";
import { attachmentsOf } from "../files/attachments.ts";
import { download } from "../files/download.ts";
import { assertProtectionIsShown, isMarkedProtected } from "../files/protection.ts";
import {
  findPost,
  historyPage,
  recordsOf as messageRecordsOf,
  richMessageOf,
  wholeTextOf,
} from "../history.ts";
import { markedId } from "../peers.ts";
import { type Post, senderOf } from "../records/message.ts";
import { timestamp } from "../records/values.ts";
import { byMessage } from "./by-message.ts";

const { each, integer, object, text } = field;

const FileRecord = object({
  chat_id: text,
  message_id: integer,
  ...each(text, "id type mime_type sender_id forward_from_id"),
  date: field.timestamp,
  ...fileFields,
});
type FileData = z.input<typeof FileRecord>;

const PROTECTED = "protected";

/** The rest of a long formatted message may hold more. */
function countIn(post: Post): number {
  return Math.max(attachmentsOf(post).length, richMessageOf(post)?.part ? 1 : 0);
}

/** A file's record has no text, so only its message's can show a mention. */
async function mentionsErased(telegram: Telegram, chat: Chat, post: Post): Promise<boolean> {
  const { erasure } = telegram.context;
  if (!erasure?.hasMentions) return false;
  const given = await messageRecordsOf(telegram, chat, post, true);
  if (!Array.isArray(given)) throw given.missing;
  return given.some((record) => !erasure.sift("messages", record));
}

async function filesOf(telegram: Telegram, chat: Chat, post: Post): Promise<Records<FileData>> {
  if (countIn(post) === 0) return [];
  const { message } = post;
  const [me, isProtected] = await Promise.all([telegram.api.me(), telegram.protection.covers(chat, post)]);
  if (await mentionsErased(telegram, chat, post)) return [];
  const forwardedFrom = message.className === "Message" ? message.fwdFrom?.fromId : undefined;
  const shared = {
    chat_id: chat.id,
    message_id: message.id,
    sender_id: senderOf(message, chat, me.id.toString()),
    forward_from_id: forwardedFrom ? markedId(forwardedFrom) : undefined,
    date: timestamp(message.date),
  };
  const recordsOf = (whole: Post): FileData[] =>
    attachmentsOf(whole).map((attachment) => {
      const { id, type, mimeType, name, size } = attachment;
      const record = { ...shared, id, type, mime_type: mimeType };
      const omitted = attachment.forbidden ?? (isProtected ? PROTECTED : undefined);
      if (omitted) return { ...record, name, size, omitted };
      return withFile(record, {
        ids: [chat.id, String(message.id), id],
        name,
        size,
        // An edit's stamp does not say whether the media was replaced, and neither does the file's own date.
        mayComeAgain: true,
        fetch: (writer) => download(telegram, { chat, messageId: message.id, attachment }, writer),
      });
    });
  if (!richMessageOf(post)?.part) return recordsOf(post);
  try {
    return recordsOf({ ...post, wholeText: await wholeTextOf(telegram, chat, message.id) });
  } catch (missing) {
    return { records: recordsOf(post), missing };
  }
}

export const fileContents: Stream<Telegram> = timeline({
  name: FILE_STREAM,
  description: "The photos, videos, voice messages, stickers and documents in messages, with their contents.",
  record: FileRecord,
  primaryKey: ["chat_id", "message_id", "id"],
  sendsFiles: true,
  ...byMessage,
  async partitions(telegram: Telegram, notes, saved) {
    const chats = await byMessage.partitions(telegram, notes, saved);
    return chats.map((chat): Chat => (isMarkedProtected(chat.entity) ? { ...chat, scope: PROTECTED } : chat));
  },
  // A chat whose protection is lifted is read again, for the files that were only listed.
  scopeCovers: (saved) => saved === undefined,
  page(telegram, chat, request) {
    assertProtectionIsShown(chat);
    return historyPage(telegram, chat, request);
  },
  size: countIn,
  records: (post, { service, partition }) => filesOf(service, partition, post),
  find: (telegram, chat, key) => findPost(telegram, chat, Number(key)),
  feed: feedOf({ of: filesOf, count: countIn }),
});
