// The account's list of chats.
import { type Partition, TransientError } from "@gapless/core";
import type { Api } from "teleproto";
import type { TelegramApi } from "./api.ts";
import { type Entity, entitiesOf, marked, markedId, nameOf, type Peer, peerOf } from "./peers.ts";

export const PAGE_SIZE = 100;

export interface Chat extends Partition {
  name: string;
  peer: Peer;
  /** Absent for an upgraded group that only its supergroup tells of. */
  entity?: Entity;
  /** Absent for a chat that is not in the account's list. */
  dialog?: Api.Dialog;
  /** The id of the supergroup that this group became. */
  migratedTo?: string | undefined;
}

interface Offset {
  date: number;
  id: number;
  peer: Peer;
}

interface DialogPage {
  chats: Chat[];
  /** Where the next page starts. */
  next: Offset | undefined;
  /** How many entries the page had, and the whole list has. */
  size: number;
  total: number | undefined;
}

export function chatOf(entity: Entity): Chat {
  const peer = peerOf(entity);
  const successor = entity.className === "Chat" ? entity.migratedTo : undefined;
  return {
    id: marked(peer.space, peer.id),
    name: entity.className === "User" && entity.self ? "Saved Messages" : nameOf(entity),
    peer,
    entity,
    migratedTo: successor && "channelId" in successor ? marked("channel", successor.channelId) : undefined,
  };
}

/** Every chat, archived ones included. */
export async function listDialogs(api: TelegramApi): Promise<Chat[]> {
  const chats = new Map<string, Chat>();
  const pages = await readInto(chats, api, () => false);
  // A chat that gets a message during the listing jumps to the top, past the pages still to come.
  if (pages.count > 1 && chats.size < pages.total)
    await readInto(chats, api, (gained) => gained === 0 || chats.size >= pages.total);
  return [...chats.values()];
}

async function readInto(
  chats: Map<string, Chat>,
  api: TelegramApi,
  isEnough: (gained: number) => boolean,
): Promise<{ count: number; total: number }> {
  const offsets = new Set<string>();
  for (let offset: Offset | undefined, count = 1; ; count++) {
    const page = await dialogPage(api, offset, count > 1);
    const before = chats.size;
    for (const chat of page.chats) chats.set(chat.id, chat);
    const { size, total = 0 } = page;
    // Neither a short page nor the count proves the end alone.
    const isEnd = page.total === undefined || size === 0 || (size < PAGE_SIZE && chats.size >= total);
    if (isEnd || isEnough(chats.size - before) || (count > 1 && !page.next && size < PAGE_SIZE))
      return { count, total };
    offset = page.next;
    if (offsets.size === offsets.add(JSON.stringify(offset ?? null)).size) {
      throw new TransientError("Telegram's list of chats does not advance. Run again later.");
    }
  }
}

async function dialogPage(
  api: TelegramApi,
  offset: Offset | undefined,
  excludePinned: boolean,
): Promise<DialogPage> {
  const answer = await api.call(
    "the list of chats",
    ({ Api, inputPeer, long }) =>
      new Api.messages.GetDialogs({
        excludePinned,
        offsetDate: offset?.date ?? 0,
        offsetId: offset?.id ?? 0,
        offsetPeer: offset ? inputPeer(offset.peer) : new Api.InputPeerEmpty(),
        limit: PAGE_SIZE,
        hash: long(0),
      }),
  );
  const entities = entitiesOf(answer);
  // Channels number their messages separately, so an id alone names no message.
  const dates = new Map(
    answer.messages.flatMap((message) =>
      message.className === "MessageEmpty"
        ? []
        : [[`${markedId(message.peerId)}/${message.id}`, message.date] as const],
    ),
  );
  const chats: Chat[] = [];
  let next: Offset | undefined;
  for (const dialog of answer.dialogs) {
    const entity = dialog.className === "Dialog" && entities.get(markedId(dialog.peer));
    if (!entity) continue;
    const chat = { ...chatOf(entity), dialog };
    const date = dates.get(`${chat.id}/${dialog.topMessage}`);
    const newest = { position: BigInt(dialog.topMessage), time: date === undefined ? Infinity : date * 1000 };
    chats.push(entity.className === "ChannelForbidden" ? chat : { ...chat, newest });
    if (date !== undefined && !dialog.pinned) next = { date, id: dialog.topMessage, peer: chat.peer };
  }
  return { chats, next, size: answer.dialogs.length, total: "count" in answer ? answer.count : undefined };
}
