import type { JsonObject } from "@gapless/core/json";
import { type Fact, idIn, type Mapping, objectIn, storedFile, textIn, wordsOf } from "@gapless/model";
import { messageFacts } from "./messages.ts";
import { mrkdwn } from "./text.ts";

export const mapping: Mapping = {
  streams: {
    users: personFacts,
    authors: personFacts,
    user_groups: ({ id, handle, name }) => [
      { is: "group", id: idIn(id), name: textIn(handle) ?? textIn(name) ?? idIn(id) },
    ],
    channels: conversationFacts,
    channel_messages: messageFacts,
    threads: messageFacts,
    file_contents: (file) => storedFile(file, { id: idIn(file.id) }),
  },
  history: ["channel_messages", "threads"],
};

function personFacts(user: JsonObject): Fact[] {
  const profile = objectIn(user.profile);
  return [
    {
      is: "person",
      id: idIn(user.id),
      name: [profile.real_name, user.real_name, profile.display_name, user.name].map(textIn).find(Boolean),
      handle: textIn(profile.display_name) ?? textIn(user.name),
      email: textIn(profile.email)?.toLowerCase(),
      // Slack does not mark its own bot as one.
      isBot: user.is_bot === true || user.id === "USLACKBOT",
    },
  ];
}

function conversationFacts({ id, name, user, is_im, is_mpim, topic, purpose }: JsonObject): Fact[] {
  // A group's name has the form "mpdm-one--two--three-1".
  const members = is_mpim ? /^mpdm-(.+)-\d+$/.exec(textIn(name) ?? "")?.[1] : undefined;
  return [
    {
      is: "conversation",
      id: idIn(id),
      kind: is_im || is_mpim ? "chat" : "channel",
      name: members?.replaceAll("--", ", ") ?? textIn(name),
      person: is_im ? textIn(user) : undefined,
      topic: textIn(wordsOf(mrkdwn(objectIn(topic).value || objectIn(purpose).value))),
    },
  ];
}
