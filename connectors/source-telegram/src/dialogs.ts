// The account's list of chats.
import { PageSize, type Partition, RequestFailed } from "@gapless/core";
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

interface Dialogs {
  chats: Chat[];
  /** The ids of those that came without their user, group or channel. */
  undescribed: string[];
}

interface DialogPage extends Dialogs {
  /** Where the next page starts. */
  next: Offset | undefined;
  /** How many entries the page had, and the whole list has. */
  size: number;
  total: number | undefined;
  /** It has fewer entries than were asked for. */
  isShort: boolean;
}

type FetchPage = (offset: Offset | undefined, excludePinned: boolean) => Promise<DialogPage>;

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
export async function listDialogs(api: TelegramApi): Promise<Dialogs> {
  const chats = new Map<string, Chat>();
  const undescribed = new Set<string>();
  const size = new PageSize(PAGE_SIZE);
  const fetch: FetchPage = async (offset, excludePinned) => {
    const page = await dialogPage(api, offset, excludePinned, size);
    for (const id of page.undescribed) undescribed.add(id);
    return page;
  };
  const pages = await readInto(chats, fetch, () => false);
  // A chat that gets a message during the listing jumps to the top, past the pages still to come.
  if (pages.count > 1 && chats.size < pages.total)
    await readInto(chats, fetch, (gained) => gained === 0 || chats.size >= pages.total);
  return { chats: [...chats.values()], undescribed: [...undescribed].filter((id) => !chats.has(id)) };
}

async function readInto(
  chats: Map<string, Chat>,
  fetch: FetchPage,
  isEnough: (gained: number) => boolean,
): Promise<{ count: number; total: number }> {
  const offsets = new Set<string>();
  for (let offset: Offset | undefined, count = 1; ; count++) {
    const page = await fetch(offset, count > 1);
    const before = chats.size;
    for (const chat of page.chats) chats.set(chat.id, chat);
    const { size, isShort, total = 0 } = page;
    // Neither a short page nor the count proves the end alone.
    const isEnd = page.total === undefined || size === 0 || (isShort && chats.size >= total);
    if (isEnd || isEnough(chats.size - before) || (count > 1 && !page.next && isShort))
      return { count, total };
    offset = page.next;
    if (offsets.size === offsets.add(JSON.stringify(offset ?? null)).size) {
      throw new RequestFailed("Telegram's list of chats does not advance. Run again later.");
    }
  }
}

async function dialogPage(
  api: TelegramApi,
  offset: Offset | undefined,
  excludePinned: boolean,
  asked: PageSize,
): Promise<DialogPage> {
  const { answer, limit } = await api.page(
    "the list of chats",
    asked,
    ({ Api, inputPeer, long }, limit) =>
      new Api.messages.GetDialogs({
        excludePinned,
        offsetDate: offset?.date ?? 0,
        offsetId: offset?.id ?? 0,
        offsetPeer: offset ? inputPeer(offset.peer) : new Api.InputPeerEmpty(),
        limit,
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
  const undescribed: string[] = [];
  let next: Offset | undefined;
  for (const dialog of answer.dialogs) {
    if (dialog.className !== "Dialog") continue;
    const entity = entities.get(markedId(dialog.peer));
    if (!entity) {
      undescribed.push(markedId(dialog.peer));
      continue;
    }
    const chat = { ...chatOf(entity), dialog };
    const date = dates.get(`${chat.id}/${dialog.topMessage}`);
    const newest = { position: BigInt(dialog.topMessage), time: date === undefined ? Infinity : date * 1000 };
    chats.push(entity.className === "ChannelForbidden" ? chat : { ...chat, newest });
    if (date !== undefined && !dialog.pinned) next = { date, id: dialog.topMessage, peer: chat.peer };
  }
  const [size, total] = [answer.dialogs.length, "count" in answer ? answer.count : undefined];
  const isShort = size < limit;
  // Pinned chats can fill a small page. No offset leads to the rest of them, so only a larger page does.
  if (!next && !isShort && total !== undefined && limit < PAGE_SIZE)
    return dialogPage(api, offset, excludePinned, new PageSize(PAGE_SIZE, limit + 1));
  return { chats, undescribed, next, size, total, isShort };
}
