import { isObject, type JsonObject, objectsIn } from "@gapless/core/json";
import {
  type Card,
  type Entry,
  type Fact,
  idIn,
  isDeleted,
  numberIn,
  objectIn,
  type Reaction,
  required,
  textIn,
  timeIn,
  unlessEmpty,
} from "@gapless/model";
import { listedFiles, mediaCards } from "./media.ts";
import { noticeText } from "./notices.ts";
import { withEntities } from "./text.ts";

/** No message starts it. */
export const GENERAL_TOPIC = 1;
/** A channel's or supergroup's id is its own number below this. */
const CHANNELS_BELOW = -(10 ** 12);

export function entryId(chat: unknown, message: unknown): string {
  return `${idIn(chat)}/${required(numberIn(message))}`;
}

/** What a message and a topic have in common, since a topic has the id of its first message. */
export function placeOf({ chat_id, id, date }: JsonObject): Omit<Entry, "kind"> {
  const channel = CHANNELS_BELOW - Number(chat_id);
  return {
    is: "entry",
    id: entryId(chat_id, id),
    conversation: idIn(chat_id),
    time: required(timeIn(date)),
    sequence: numberIn(id),
    // Only channels and supergroups have links to messages. Elsewhere it leads to the chat.
    url: channel > 0 ? `https://t.me/c/${channel}/${id}` : `https://web.telegram.org/a/#${chat_id}`,
  };
}

export function messageFacts(message: JsonObject): Fact[] {
  const { chat_id, id, action, topic_id, sender_id, sender_name, sender_username } = message;
  if (isDeleted(message)) return [{ is: "deletion", entry: entryId(chat_id, id) }];
  const place = placeOf(message);
  const [media, reply] = [objectIn(message.media), objectIn(message.reply_to)];
  const isInTopic = Boolean(topic_id) && topic_id !== GENERAL_TOPIC && topic_id !== id;
  const author = textIn(sender_id);
  const entry: Entry = {
    ...place,
    kind: isObject(action) ? "notice" : "message",
    thread: isInTopic ? entryId(chat_id, topic_id) : undefined,
    replyTo: reply.message_id ? entryId(reply.chat_id ?? chat_id, reply.message_id) : undefined,
    author,
    authorName: textIn(message.post_author),
    text: isObject(action) ? noticeText(action, author) : withEntities(message.text, entitiesOf(message)),
    cards: unlessEmpty([...forwardCards(message.forward), ...mediaCards(media)]),
    files: unlessEmpty(listedFiles(place.id, media)),
    reactions: unlessEmpty(objectsIn(message.reactions).map(reactionOf)),
    // Telegram hides the stamp where no person edited, as after a reaction.
    editedAt: message.is_edit_hidden ? undefined : timeIn(message.edit_date),
  };
  const [name, handle] = [textIn(sender_name), textIn(sender_username)];
  return author && name ? [entry, { is: "person", id: author, detail: 0, name, handle }] : [entry];
}

/** The text of a bot's formatted message is made from its blocks, which the entities do not count in. */
function entitiesOf({ markdown, entities }: JsonObject): unknown {
  return markdown ? undefined : entities;
}

function forwardCards(forward: unknown): Card[] {
  if (!isObject(forward)) return [];
  const [id, name] = [textIn(forward.from_id), textIn(forward.from_name)];
  if (!id) return [{ text: `Forwarded from ${name ?? "someone"}` }];
  return [
    { text: ["Forwarded from ", { mention: id.startsWith("-") ? "conversation" : "person", id, name }] },
  ];
}

function reactionOf({ type, emoji, count }: JsonObject): Reaction {
  return { emoji: textIn(emoji) ?? (type === "paid" ? "⭐" : `:${type}:`), count: numberIn(count) ?? 1 };
}
