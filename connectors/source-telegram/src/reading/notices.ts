// Service messages, which Telegram's apps word themselves.
import type { JsonObject } from "@gapless/core/json";
import { joined, objectIn, type Span, type Text, textIn } from "@gapless/model";

const WORDING: ReadonlyMap<unknown, string> = new Map([
  ["chat_create", "created the group"],
  ["channel_create", "created the chat"],
  ["chat_edit_title", "renamed the chat to"],
  ["chat_edit_photo", "changed the chat's photo"],
  ["chat_delete_photo", "removed the chat's photo"],
  ["chat_add_user", "added"],
  ["chat_delete_user", "removed"],
  ["chat_joined_by_link", "joined by a link"],
  ["chat_joined_by_request", "joined"],
  ["chat_migrate_to", "upgraded the group to a supergroup"],
  ["channel_migrate_from", "made this supergroup from the group"],
  ["pin_message", "pinned a message"],
  ["history_clear", "cleared the history"],
  ["contact_sign_up", "joined Telegram"],
  ["phone_call", "called"],
  ["topic_create", "created the topic"],
  ["topic_edit", "changed the topic"],
]);

export function noticeText({ type, details }: JsonObject, sender: unknown): Text {
  const { title, message, users, user_id } = objectIn(details);
  const people = [users, user_id].flat().flatMap((id) => textIn(id) ?? []);
  if (people.length === 1 && people[0] === sender) {
    if (type === "chat_add_user") return "joined";
    if (type === "chat_delete_user") return "left";
  }
  const mentions = people.map((id): Span => ({ mention: "person", id }));
  const wording = WORDING.get(type) ?? textIn(type)?.replaceAll("_", " ");
  return joined([wording, textIn(title) ?? textIn(message) ?? joined(mentions, ", ")], " ");
}
