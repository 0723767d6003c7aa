// A group that became a supergroup keeps its earlier messages under its old id.
import { Refusal } from "@gapless/core";
import type { TelegramApi } from "./api.ts";
import type { Telegram } from "./client.ts";
import type { Chat } from "./dialogs.ts";
import { entitiesOf, marked } from "./peers.ts";

const NO_PREDECESSOR = "-";

/**
 * Adds the upgraded groups that the list of chats leaves out. Only a supergroup's details name
 * them, and those never change, so each is asked for once and kept as the supergroup's note.
 */
export async function withPredecessors(
  telegram: Telegram,
  chats: readonly Chat[],
  notes: ReadonlyMap<string, string>,
): Promise<Chat[]> {
  const accountedFor = new Set(chats.map((chat) => chat.migratedTo));
  const families = chats.map(async (chat): Promise<Chat[]> => {
    const isSupergroup =
      chat.entity?.className === "Channel" && !chat.entity.broadcast && !chat.entity.monoforum;
    if (!isSupergroup || accountedFor.has(chat.id)) return [chat];
    const note = notes.get(chat.id) ?? (await lookUp(telegram, chat));
    const [, id, lastId] = /^(\d+):(\d+)$/.exec(note ?? "") ?? [];
    if (!id || !lastId) return [{ ...chat, note }];
    const predecessor: Chat = {
      id: marked("chat", id),
      name: chat.name,
      peer: { space: "chat", id },
      migratedTo: chat.id,
      newest: lastId === "0" ? undefined : { position: BigInt(lastId), time: Infinity },
    };
    return [{ ...chat, note }, predecessor];
  });
  return (await Promise.all(families)).flat();
}

/** Undefined where Telegram does not say, so that the next sync asks again. */
async function lookUp(telegram: Telegram, chat: Chat): Promise<string | undefined> {
  const answered = await telegram.context.optional(async () => {
    try {
      return { note: await askForPredecessor(telegram.api, chat) };
    } catch (error) {
      // The supergroup's own history gives the warning.
      if (error instanceof Refusal) return { note: undefined };
      throw error;
    }
  });
  if (!answered) {
    telegram.warn(
      `Telegram did not say whether ${chat.name} was once a group, whose messages would be read too. The next sync asks again.`,
    );
  }
  return answered?.note;
}

async function askForPredecessor(api: TelegramApi, chat: Chat): Promise<string> {
  const answer = await api.call(
    chat.name,
    ({ Api, inputChannel }) => new Api.channels.GetFullChannel({ channel: inputChannel(chat.peer) }),
  );
  const full = answer.fullChat;
  if (full.className !== "ChannelFull" || !full.migratedFromChatId) return NO_PREDECESSOR;
  const isHidden =
    entitiesOf(answer).get(marked("chat", full.migratedFromChatId))?.className === "ChatForbidden";
  return isHidden ? NO_PREDECESSOR : `${full.migratedFromChatId}:${full.migratedFromMaxId ?? 0}`;
}
