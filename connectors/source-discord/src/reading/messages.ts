import { type JsonObject, objectsIn } from "@gapless/core/json";
import {
  type Fact,
  idIn,
  isDeleted,
  joined,
  type ListedFile,
  numberIn,
  objectIn,
  type Person,
  type Reaction,
  required,
  textIn,
  timeIn,
  unlessEmpty,
} from "@gapless/model";
import { cardsOf, forwardsIn } from "./cards.ts";
import { markdown } from "./text.ts";

const REPLY = 19;
/** It only points from a thread to the message that the thread was started on. */
const THREAD_STARTER = 21;
/** A plain message, a reply and the answers to two kinds of command. Discord words all other types itself. */
const WRITTEN: ReadonlySet<unknown> = new Set([0, REPLY, 20, 23]);
const BOOSTED = "boosted the server";
const NOTICES: Record<number, string> = {
  1: "added someone to the thread",
  2: "removed someone from the thread",
  4: "changed the name",
  6: "pinned a message",
  7: "joined the server",
  8: BOOSTED,
  9: BOOSTED,
  10: BOOSTED,
  11: BOOSTED,
  12: "added a channel to follow",
  18: "started a thread",
  24: "was flagged by AutoMod",
  27: "started the stage",
  28: "ended the stage",
  29: "became a speaker",
  31: "changed the stage's topic",
  46: "had a poll close",
};
/** The bits of an id that follow its time. */
const WITHIN_MILLISECOND = 2n ** 22n;

export function messageFacts(message: JsonObject): Fact[] {
  const id = idIn(message.id);
  if (isDeleted(message)) return [{ is: "deletion", entry: id }];
  const type = numberIn(message.type) ?? 0;
  if (type === THREAD_STARTER) return [];
  const channel = idIn(message.channel_id);
  const author = objectIn(message.author);
  const content = markdown(message.content);
  const isWritten = WRITTEN.has(type);
  const withForwards = [message, ...forwardsIn(message)];
  return [
    {
      is: "entry",
      kind: isWritten ? "message" : "notice",
      id,
      conversation: channel,
      replyTo: type === REPLY ? textIn(objectIn(message.message_reference).message_id) : undefined,
      time: required(timeIn(message.timestamp)),
      sequence: Number(BigInt(id) % WITHIN_MILLISECOND),
      author: textIn(author.id),
      authorName: message.webhook_id ? textIn(author.username) : undefined,
      text: isWritten ? content : joined([NOTICES[type] ?? "Notice from Discord", content], ": "),
      cards: unlessEmpty(cardsOf(message)),
      files: unlessEmpty(withForwards.flatMap(({ attachments }) => objectsIn(attachments).map(listedFile))),
      reactions: unlessEmpty(objectsIn(message.reactions).map(reactionOf)),
      editedAt: timeIn(message.edited_timestamp),
      url: linkTo(message.guild_id, channel, id),
    },
    ...[author, ...withForwards.flatMap(({ mentions }) => objectsIn(mentions))].flatMap((user) =>
      personFacts(user, { detail: 0 }),
    ),
  ];
}

export function linkTo(guild: unknown, ...ids: string[]): string {
  return ["https://discord.com/channels", guild, ...ids].join("/");
}

export function personFacts(user: JsonObject, known: Pick<Person, "detail" | "name">): Person[] {
  const [id, handle] = [textIn(user.id), textIn(user.username)];
  const name = known.name ?? textIn(user.global_name) ?? handle;
  return id ? [{ is: "person", id, detail: known.detail, name, handle, isBot: user.bot === true }] : [];
}

function listedFile({ id, filename, size }: JsonObject): ListedFile {
  return { id: String(id), name: textIn(filename) ?? String(id), size: numberIn(size) };
}

function reactionOf({ emoji, count }: JsonObject): Reaction {
  const { id, name } = objectIn(emoji);
  return { emoji: id ? `:${name ?? id}:` : String(name), count: numberIn(count) ?? 1 };
}
