import { field, list, type Stream } from "@gapless/core";
import type { Telegram } from "../client.ts";
import type { Chat } from "../dialogs.ts";
import { usernamesOf } from "../peers.ts";
import { timestamp } from "../records/values.ts";

const { each, flag, integer, object, text } = field;
const ARCHIVE_FOLDER = 1;

function typeOf({ entity, peer }: Chat): string {
  if (entity?.className === "User") return entity.bot ? "bot" : "private";
  if (peer.space === "chat") return "group";
  return entity && "broadcast" in entity && entity.broadcast ? "channel" : "supergroup";
}

export const chats: Stream<Telegram> = list({
  name: "chats",
  description: "The selected private chats, groups, supergroups and channels, archived ones included.",
  record: object({
    ...each(text, "id type title username migrated_to_chat_id migrated_from_chat_id"),
    ...each(integer, "participants_count unread_count last_message_id"),
    last_message_date: field.timestamp,
    ...each(flag, "is_archived is_pinned is_forum is_forbidden"),
  }),
  primaryKey: ["id"],
  async page(telegram: Telegram) {
    const selected = await telegram.chats();
    const predecessors = new Map(selected.map((chat) => [chat.migratedTo, chat.id]));
    const records = selected.map((chat) => {
      const { entity, dialog, newest } = chat;
      return {
        id: chat.id,
        type: typeOf(chat),
        title: chat.name,
        username: entity && usernamesOf(entity)[0],
        migrated_to_chat_id: chat.migratedTo,
        migrated_from_chat_id: predecessors.get(chat.id),
        participants_count: entity && "participantsCount" in entity ? entity.participantsCount : undefined,
        unread_count: dialog?.unreadCount,
        last_message_id: dialog?.topMessage || undefined,
        last_message_date: newest && newest.time < Infinity ? timestamp(newest.time / 1000) : undefined,
        is_archived: dialog?.folderId === ARCHIVE_FOLDER,
        is_pinned: Boolean(dialog?.pinned),
        is_forum: Boolean(chat.isForum),
        is_forbidden: Boolean(entity?.className.endsWith("Forbidden")),
      };
    });
    return { records };
  },
});
