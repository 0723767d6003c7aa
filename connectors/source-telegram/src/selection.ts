// Finds the chats that a person means.
import { likelyMeant, namesIn, renamedWarning, type SourceContext } from "@gapless/core";
import type { Chat } from "./dialogs.ts";
import { marked, usernamesOf } from "./peers.ts";
import { listed } from "./warnings.ts";

const SITE = String.raw`(?:https?://)?(?:www\.)?(?:t\.me|telegram\.(?:me|dog))/`;
const WEB_APP = String.raw`(?:https?://)?web\.telegram\.org/\w*/?#`;
const oneOf = (...forms: string[]): RegExp => new RegExp(`^(?:${forms.join("|")})(?:[/?&#].*)?$`, "i");
const CHANNEL_LINK = oneOf(String.raw`${SITE}c/(\d+)`, String.raw`tg://privatepost\?channel=(\d+)`);
const ID_LINK = oneOf(String.raw`${WEB_APP}(-?\d+)(?:_\d+)?`, String.raw`tg://user\?id=(\d+)`);
const USERNAME = oneOf(
  String.raw`(?:${WEB_APP})?@(\w+)`,
  // An invitation and a channel's number have the same form as a username.
  String.raw`${SITE}(?:s/)?(?!c/|joinchat/)(\w+)`,
  String.raw`(?:https?://)?(?!www\.)(\w+)\.t\.me`,
  String.raw`tg://resolve\?domain=(\w+)`,
);
const PHONE = oneOf(String.raw`(?:${SITE}\+|\+)?([\d ().-]+)`);

// Each suggestion compares a name with every chat.
export const MOST_SUGGESTIONS = 3;

function folded(text: string): string {
  return text.normalize("NFKC").replaceAll("\ufe0f", "").replace(/\s+/g, " ").trim().toLowerCase();
}

function captured(form: RegExp, text: string): string | undefined {
  return form.exec(text)?.slice(1).find(Boolean);
}

/** The username in text that can only be one, such as `@name` or a link, in lower case. */
export function usernameIn(typed: string): string | undefined {
  return captured(USERNAME, folded(typed));
}

/** Gives the chats that a text names, by the most exact reading that fits any. Titles need not be unique. */
export function chatFinder(chats: readonly Chat[]): (typed: string) => Chat[] {
  const index = new Map<string, Chat[]>();
  for (const chat of chats) {
    for (const key of new Set(keysOf(chat))) {
      if (!index.has(key)) index.set(key, []);
      index.get(key)?.push(chat);
    }
  }
  return (typed) =>
    readingsOf(folded(typed))
      .map((key) => index.get(key))
      .find(Boolean) ?? [];
}

/** The chats that each name of the config matches, or has matched before. */
export function findNamed(
  typed: readonly string[],
  chats: readonly Chat[],
  context: SourceContext,
): Map<string, Chat[]> {
  const followed = context.followNames("chats", typed);
  const find = chatFinder(chats);
  const byId = new Map(chats.map((chat) => [chat.id, chat]));
  const chatsOf = (name: string): Chat[] => {
    const found = find(name);
    const ids = found.map(({ id }) => id);
    const renamed = followed
      .formerIds(name, ids, (title) => folded(title) === folded(name))
      .flatMap((id) => byId.get(id) ?? []);
    const titles = renamed.map((chat) => chat.name);
    if (renamed.length > 0) context.warn(renamedWarning("chats", name, titles));
    return [...found, ...renamed];
  };
  const names = namesIn(typed, (name) => find(name).length > 0 || followed.knows(name));
  return new Map(names.map((name) => [name, chatsOf(name)]));
}

function keysOf({ id, name, peer, entity }: Chat): string[] {
  const usernames = (entity ? usernamesOf(entity) : []).map(folded);
  const user = entity?.className === "User" ? entity : undefined;
  return [
    `id ${id}`,
    `bare id ${peer.id}`,
    ...usernames.map((username) => `username ${username}`),
    ...[folded(name), ...usernames].map((text) => `name ${text}`),
    ...(user?.self ? ["self me"] : []),
    ...(user?.phone ? [`phone ${user.phone}`] : []),
  ];
}

function readingsOf(text: string): string[] {
  const channel = captured(CHANNEL_LINK, text);
  const linked = captured(ID_LINK, text);
  const readings: [kind: string, value: string | undefined][] = [
    ["id", channel ? marked("channel", channel) : (linked ?? text)],
    ["username", usernameIn(text)],
    ["self", text],
    ["name", text],
    // One of Telegram's web apps shows a channel as its bare id after a minus.
    ["bare id", linked?.replace("-", "") ?? text],
    ["phone", captured(PHONE, text)?.replace(/\D/g, "")],
    ["name", text.startsWith("#") ? text.slice(1) : undefined],
  ];
  return readings.flatMap(([kind, value]) => (value ? `${kind} ${value}` : []));
}

/** One message for all the names that match nothing. */
export function describeUnmatched(names: readonly string[], chats: readonly Chat[]): string {
  // Likeness is judged by Latin letters alone, so any two names in another script would be alike.
  const isLatin = (text: string): boolean => /[a-z]/i.test(text) && !/[^\P{L}\p{Script=Latin}]/u.test(text);
  const titles = chats.map((chat) => chat.name).filter(isLatin);
  const meant = names
    .slice(0, MOST_SUGGESTIONS)
    .flatMap((name) => (isLatin(name) && likelyMeant(name, titles)) || []);
  const quoted = (texts: readonly string[]): string => listed(texts.map((text) => `"${text}"`));
  return [
    `${quoted(names)} in chats ${names.length === 1 ? "matches" : "match"} no chat of this account.`,
    meant.length > 0 && `Did you mean ${quoted(meant)}?`,
    meant.length < names.length && "Give its title, @username or id, or join it first.",
    names.some(usernameIn) && "A username that nobody has is looked up again after a day.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** An upgraded group and its supergroup are one chat to a person, so choosing either chooses both. */
export function withUpgrades(chosen: readonly Chat[], all: readonly Chat[]): Chat[] {
  const ids = new Set(chosen.map((chat) => chat.migratedTo ?? chat.id));
  const linked = all.filter((chat) => ids.has(chat.migratedTo ?? chat.id));
  // The list's own entry says more than a look-up does.
  return [...new Map([...linked, ...chosen, ...linked].map((chat) => [chat.id, chat])).values()];
}
