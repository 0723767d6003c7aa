// The account's list of chats.
import { type Attempt, PageSize, type Partition, RequestFailed, type SourceContext } from "@gapless/core";
import type { Api } from "teleproto";
import type { TelegramApi } from "./api.ts";
import { type Entity, entitiesOf, marked, markedId, nameOf, type Peer, peerOf } from "./peers.ts";

export const PAGE_SIZE = 100;
const REST_OF_LIST = { id: "dialogs", name: "the rest of the list of chats" };

export interface Chat extends Partition {
  name: string;
  peer: Peer;
  /** Absent where Telegram gave no details, as for an upgraded group that only its supergroup tells of. */
  entity?: Entity;
  /** Absent for a chat that is not in the account's list. */
  dialog?: Api.Dialog;
  /** The id of the supergroup that this group became. */
  migratedTo?: string | undefined;
  isForum?: boolean | undefined;
  /** A supergroup hides its messages up to this id from the account. Infinity where Telegram did not say. */
  hiddenUpTo?: number | undefined;
}

interface Offset {
  date: number;
  id: number;
  peer: Peer;
}

interface Entries {
  chats: Chat[];
  /** The ids of those that came without their user, group or channel. */
  undescribed: string[];
  /** The names of the communities that are listed as one entry. */
  communities: string[];
}

export interface Dialogs extends Entries {
  /** The reading of the pages after the first. If it failed, some chats are missing. */
  rest: Attempt<unknown>;
}

interface DialogPage extends Entries {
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
    isForum: entity.className === "Channel" && Boolean(entity.forum),
  };
}

/** Every chat, archived ones included. */
export async function listDialogs(api: TelegramApi, context: SourceContext): Promise<Dialogs> {
  const chats = new Map<string, Chat>();
  const undescribed = new Set<string>();
  const communities = new Set<string>();
  const size = new PageSize(PAGE_SIZE);
  const fetch: FetchPage = async (offset, excludePinned) => {
    const page = await dialogPage(api, offset, excludePinned, size);
    for (const id of page.undescribed) undescribed.add(id);
    for (const name of page.communities) communities.add(name);
    return page;
  };
  const first = await fetch(undefined, false);
  const rest = await context.attempt(REST_OF_LIST, async () => {
    const pages = await readInto(chats, first, fetch, () => false);
    // A chat that gets a message during the listing jumps to the top, past the pages still to come.
    if (pages.count === 1 || chats.size >= pages.total) return;
    const isEnough = (gained: number): boolean => gained === 0 || chats.size >= pages.total;
    await readInto(chats, await fetch(undefined, false), fetch, isEnough);
  });
  return {
    chats: [...chats.values()],
    undescribed: [...undescribed].filter((id) => !chats.has(id)),
    communities: [...communities],
    rest,
  };
}

async function readInto(
  chats: Map<string, Chat>,
  first: DialogPage,
  fetch: FetchPage,
  isEnough: (gained: number) => boolean,
): Promise<{ count: number; total: number }> {
  const offsets = new Set<string>();
  for (let offset: Offset | undefined, count = 1; ; count++) {
    const page = count === 1 ? first : await fetch(offset, true);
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
    const described = entity ? chatOf(entity) : bareGroupOf(dialog.peer);
    if (!described) {
      undescribed.push(markedId(dialog.peer));
      continue;
    }
    const chat = { ...described, dialog };
    const date = dates.get(`${chat.id}/${dialog.topMessage}`);
    const newest = { position: BigInt(dialog.topMessage), time: date === undefined ? Infinity : date * 1000 };
    chats.push(entity?.className === "ChannelForbidden" ? chat : { ...chat, newest });
    if (date !== undefined && !dialog.pinned) next = { date, id: dialog.topMessage, peer: chat.peer };
  }
  const [size, total] = [answer.dialogs.length, "count" in answer ? answer.count : undefined];
  const isShort = size < limit;
  // Pinned chats can fill a small page. No offset leads to the rest of them, so only a larger page does.
  if (!next && !isShort && total !== undefined && limit < PAGE_SIZE)
    return dialogPage(api, offset, excludePinned, new PageSize(PAGE_SIZE, limit + 1));
  return { chats, undescribed, communities: communitiesIn(answer), next, size, total, isShort };
}

/** A basic group is addressed by its id alone. */
function bareGroupOf(peer: Api.TypePeer): Chat | undefined {
  if (peer.className !== "PeerChat") return undefined;
  const id = markedId(peer);
  return { id, name: id, peer: { space: "chat", id: peer.chatId.toString() } };
}

function communitiesIn({ dialogs, chats }: Pick<Api.messages.Dialogs, "dialogs" | "chats">): string[] {
  return dialogs.flatMap((dialog) => {
    if (dialog.className !== "DialogCommunity") return [];
    const community = chats.find(
      (chat) => chat.className === "Community" && chat.id.equals(dialog.communityId),
    );
    return community && "title" in community ? community.title : dialog.communityId.toString();
  });
}
