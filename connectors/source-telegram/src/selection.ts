// Finds the chats that a person means.
import type { Chat } from "./dialogs.ts";
import { marked, usernamesOf } from "./peers.ts";

const LINK = /^(?:https?:\/\/)?(?:www\.)?(?:t|telegram)\.me\/(?:s\/)?(?:c\/(\d+)|(\w+))(?:[/?].*)?$/i;

function folded(text: string): string {
  return text.normalize("NFKC").replaceAll("\ufe0f", "").replace(/\s+/g, " ").trim().toLowerCase();
}

/** The username in text that can only be one: `@name` or a link. */
export function usernameIn(typed: string): string | undefined {
  const username = /^@(\w+)$/.exec(typed)?.[1] ?? LINK.exec(typed)?.[2];
  // An invitation's link has the same form.
  return username?.toLowerCase() === "joinchat" ? undefined : username;
}

/** The chats that `typed` names, by the most exact reading that fits any. Titles need not be unique. */
export function chatsNamed(typed: string, chats: readonly Chat[]): Chat[] {
  const text = folded(typed);
  const linkedId = LINK.exec(text)?.[1];
  const phone = /^\+?[\d ().-]+$/.test(text) ? text.replace(/\D/g, "") : undefined;
  const hasUsername = ({ entity }: Chat, wanted: string | undefined): boolean =>
    entity !== undefined && usernamesOf(entity).some((username) => username.toLowerCase() === wanted);
  const readings: ((chat: Chat) => boolean)[] = [
    (chat) => chat.id === (linkedId ? marked("channel", linkedId) : text),
    (chat) => hasUsername(chat, usernameIn(text)),
    ({ entity }) => text === "me" && entity?.className === "User" && entity.self === true,
    (chat) => folded(chat.name) === text || hasUsername(chat, text),
    (chat) => chat.peer.id === text,
    ({ entity }) => phone !== undefined && entity?.className === "User" && entity.phone === phone,
    (chat) => `#${folded(chat.name)}` === text,
  ];
  return readings.map((fits) => chats.filter(fits)).find((found) => found.length > 0) ?? [];
}

/** An upgraded group and its supergroup are one chat to a person, so choosing either chooses both. */
export function withUpgrades(chosen: readonly Chat[], all: readonly Chat[]): Chat[] {
  const ids = new Set(chosen.map((chat) => chat.migratedTo ?? chat.id));
  const linked = all.filter((chat) => ids.has(chat.migratedTo ?? chat.id));
  return [...new Map([...linked, ...chosen].map((chat) => [chat.id, chat])).values()];
}
