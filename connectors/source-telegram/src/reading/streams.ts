import type { JsonObject } from "@gapless/core/json";
import { type Fact, idIn, type Mapping, storedFile, textIn } from "@gapless/model";
import { entryId, GENERAL_TOPIC, messageFacts, placeOf } from "./messages.ts";
import { noticeText } from "./notices.ts";

export const mapping: Mapping = {
  streams: {
    me: (user) => personFacts(user.id, user),
    contacts: (user) => personFacts(user.id, user),
    participants: (user) => personFacts(user.user_id, user),
    chats: chatFacts,
    topics: topicFacts,
    messages: messageFacts,
    file_contents(file) {
      const entry = entryId(file.chat_id, file.message_id);
      return storedFile(file, { entry, id: `${entry}/${file.id}` });
    },
  },
  history: ["messages"],
};

function personFacts(id: unknown, { first_name, last_name, username, is_bot }: JsonObject): Fact[] {
  const name = textIn([first_name, last_name].filter(Boolean).join(" "));
  return [{ is: "person", id: idIn(id), name, handle: textIn(username), isBot: is_bot === true }];
}

function chatFacts({ id: given, type, title, username }: JsonObject): Fact[] {
  const [id, name] = [idIn(given), textIn(title)];
  const chat: Fact = { is: "conversation", id, kind: type === "channel" ? "channel" : "chat", name };
  if (type !== "private" && type !== "bot") return [chat];
  // A private chat has the id of the other side.
  return [chat, { is: "person", id, name, handle: textIn(username), isBot: type === "bot" }];
}

/** It stands in for the topic's first message until that is synced. */
function topicFacts(topic: JsonObject): Fact[] {
  if (topic.id === GENERAL_TOPIC) return [];
  const text = noticeText({ type: "topic_create", details: topic }, undefined);
  return [{ ...placeOf(topic), kind: "notice", detail: 0, author: textIn(topic.creator_id), text }];
}
