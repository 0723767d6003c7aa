import { type JsonObject, objectsIn } from "@gapless/core/json";
import { type Fact, idIn, type Mapping, objectIn, storedFile, styled, textIn, timeIn } from "@gapless/model";
import { linkTo, messageFacts, personFacts } from "./messages.ts";

const CATEGORY = 4;
const PRIVATE_THREAD = 12;

export const mapping: Mapping = {
  streams: {
    guilds: ({ id, name, roles }) => [
      { is: "group", id: serverId(id), name: textIn(name) ?? idIn(id) },
      ...objectsIn(roles).flatMap(roleFacts),
    ],
    roles: roleFacts,
    members: ({ user, nick }) => personFacts(objectIn(user), { name: textIn(nick) }),
    channels: ({ id, type, name, topic, guild_id }) =>
      type === CATEGORY
        ? []
        : [
            {
              is: "conversation",
              id: idIn(id),
              kind: "channel",
              name: textIn(name),
              topic: textIn(topic),
              withinGroup: serverId(guild_id),
            },
          ],
    threads: threadFacts,
    messages: messageFacts,
    // A forward lists the files of the message that it copies, under the same ids.
    file_contents: (file) => storedFile(file, { id: idIn(file.id) }),
  },
  history: ["messages"],
};

/** A server shares its own id with its role @everyone. */
function serverId(id: unknown): string {
  return `server/${id}`;
}

function roleFacts({ id, name }: JsonObject): Fact[] {
  return [{ is: "group", id: idIn(id), name: (textIn(name) ?? idIn(id)).replace(/^@/, "") }];
}

function threadFacts(thread: JsonObject): Fact[] {
  const id = idIn(thread.id);
  const name = textIn(thread.name);
  const time = timeIn(objectIn(thread.thread_metadata).create_timestamp);
  const facts: Fact[] = [
    // A thread has the id of the message that starts it.
    { is: "conversation", id, name, threadOf: textIn(thread.parent_id) },
    // The message that starts it does not carry the name.
    { is: "piece", entry: id, id, position: 0, text: styled(`Thread: ${name ?? id}`, ["bold"]) },
  ];
  if (thread.type !== PRIVATE_THREAD || time === undefined) return facts;
  // No message starts a private thread.
  const [conversation, author] = [idIn(thread.parent_id), textIn(thread.owner_id)];
  const url = linkTo(thread.guild_id, id);
  return [...facts, { is: "entry", kind: "notice", id, detail: 0, conversation, time, author, url }];
}
