import { isObject, type JsonObject, objectsIn } from "@gapless/core/json";
import {
  type Entry,
  type Fact,
  idIn,
  isDeleted,
  joined,
  type ListedFile,
  numberIn,
  objectIn,
  type Person,
  type Reaction,
  type Text,
  textIn,
  unlessEmpty,
  wordsOf,
} from "@gapless/model";
import { blocksText, cardsOf } from "./blocks.ts";
import { emojiOrName } from "./emoji.ts";
import { mrkdwn, unstyled } from "./text.ts";

/** The subtypes whose text Slack wrote. */
const NOTICE = /^(channel_|group_|bot_(add|remove|enable|disable)$|(un)?pinned_item$|reminder_add$)/;
/** What Slack puts in `text` where an app gave only blocks. */
const NO_FALLBACK = /^This (content|message) can.t be displayed/;

export function messageFacts(message: JsonObject): Fact[] {
  const [channel, ts] = [idIn(message.channel_id), idIn(message.ts)];
  const id = `${channel}/${ts}`;
  const deletion: Fact = { is: "deletion", entry: id };
  if (isDeleted(message)) return [deletion];

  const [seconds, fraction = ""] = ts.split(".");
  const microseconds = Number(fraction.padEnd(6, "0"));
  const parent = message.thread_ts === ts ? undefined : textIn(message.thread_ts);
  const subtype = textIn(message.subtype);
  const entry: Entry = {
    is: "entry",
    kind: subtype && NOTICE.test(subtype) ? "notice" : "message",
    id,
    conversation: channel,
    thread: parent && `${channel}/${parent}`,
    isAlsoInTimeline: subtype === "thread_broadcast" || undefined,
    time: Number(seconds) * 1000 + Math.floor(microseconds / 1000),
    sequence: microseconds % 1000,
    // A permalink's own host is the workspace's, which no record names.
    url: `https://slack.com/archives/${channel}/p${seconds}${fraction}${parent ? `?thread_ts=${parent}&cid=${channel}` : ""}`,
  };
  // The stub of a deleted message keeps its thread together, and must not replace its words.
  if (subtype === "tombstone") return [{ ...entry, detail: 0 }, deletion];

  entry.author = textIn(message.user) ?? textIn(message.bot_id);
  entry.authorName = textIn(message.username);
  entry.text = textOf(message);
  entry.cards = unlessEmpty(objectsIn(message.attachments).flatMap(cardsOf));
  entry.files = unlessEmpty(objectsIn(message.files).flatMap(listedFile));
  entry.reactions = unlessEmpty(objectsIn(message.reactions).map(reactionOf));
  entry.editedAt = Math.floor(Number(objectIn(message.edited).ts) * 1000) || undefined;
  const author = entry.author && embeddedAuthor(entry.author, message);
  return author ? [entry, author] : [entry];
}

function textOf(message: JsonObject): Text {
  const text = message.mrkdwn === false ? unstyled(message.text) : mrkdwn(message.text);
  const blocks = objectsIn(message.blocks);
  // What a person typed is there twice, and `text` is the quicker to read.
  const isTyped = text !== "" && !message.bot_id && blocks.every(({ type }) => type === "rich_text");
  if (isTyped || blocks.length === 0) return text;
  const shown = blocksText(blocks);
  // An app's `text` is its notification, which may say something that its blocks do not.
  const known = new Set(wordsIn(shown));
  const saysMore = wordsIn(text).some((word) => !known.has(word)) && !NO_FALLBACK.test(wordsOf(text));
  return saysMore || shown === "" ? joined([text, shown]) : shown;
}

function wordsIn(text: Text): string[] {
  const lowerCase = wordsOf(text).toLowerCase();
  return lowerCase.match(/[\p{L}\p{N}]+/gu) ?? [];
}

function listedFile({ id, name, title, size }: JsonObject): ListedFile[] {
  if (typeof id !== "string") return [];
  return [{ id, name: textIn(name) ?? textIn(title) ?? id, size: numberIn(size) }];
}

function reactionOf({ name, count }: JsonObject): Reaction {
  return { emoji: emojiOrName(textIn(name) ?? ""), count: numberIn(count) ?? 1 };
}

function embeddedAuthor(id: string, message: JsonObject): Person | undefined {
  const { user, user_profile: profile, bot_profile: bot, username } = message;
  if (isObject(profile)) {
    const name = textIn(profile.real_name) ?? textIn(profile.display_name);
    return { is: "person", id, detail: 0, name, handle: textIn(profile.name) };
  }
  // With a user's token, an app posts as that user and still adds its own profile.
  if (user) return undefined;
  return { is: "person", id, detail: 0, name: textIn(objectIn(bot).name) ?? textIn(username), isBot: true };
}
