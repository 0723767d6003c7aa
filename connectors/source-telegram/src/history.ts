import { type Page, type PageRequest, Refusal } from "@gapless/core";
import type { Api } from "teleproto";
import type { Telegram } from "./client.ts";
import { loadSdk } from "./connection.ts";
import { type Chat, PAGE_SIZE } from "./dialogs.ts";
import { entitiesOf } from "./peers.ts";
import { type MessageData, messageRecord, type Post } from "./records/message.ts";

type History = Exclude<Api.messages.TypeMessages, Api.messages.MessagesNotModified>;

/** The messages of an answer, without the placeholders of deleted ones. */
export function postsIn(messages: Api.TypeMessage[], answer: Parameters<typeof entitiesOf>[0]): Post[] {
  const entities = entitiesOf(answer);
  return messages.flatMap((message) => (message.className === "MessageEmpty" ? [] : [{ message, entities }]));
}

export function assertReadable(chat: Chat): void {
  if (chat.entity?.className !== "ChannelForbidden") return;
  throw new Refusal(`Skipped ${chat.name}: this account was removed from it.`);
}

export async function historyPage(
  telegram: Telegram,
  chat: Chat,
  { olderThan }: PageRequest,
): Promise<Page<Post>> {
  assertReadable(chat);
  const offsetId = Number(olderThan ?? 0);
  // Ids start at 1, and an offset of 0 would mean the newest message.
  if (olderThan !== undefined && offsetId <= 1) return { items: [], end: true };
  const fetch = (addOffset: number): Promise<History> =>
    telegram.api.call(
      chat.name,
      ({ Api, inputPeer, long }) =>
        new Api.messages.GetHistory({
          peer: inputPeer(chat.peer),
          offsetId,
          addOffset,
          limit: PAGE_SIZE,
          offsetDate: 0,
          minId: 0,
          maxId: 0,
          hash: long(0),
        }),
    );

  let answer = await fetch(0);
  // Telegram withholds messages after it has cut the page, so a whole page can be empty with more below.
  const remaining = remainingIn(answer, offsetId);
  for (let skipped = PAGE_SIZE; answer.messages.length === 0 && skipped < remaining; skipped += PAGE_SIZE) {
    answer = await fetch(skipped);
  }
  if (answer.messages.length === 0) return { items: [], end: true };
  const oldest = Math.min(...answer.messages.map((message) => message.id));
  // A short page is not the end, for the same reason.
  const end = answer.className === "messages.Messages" || oldest <= 1;
  return { items: postsIn(answer.messages, answer), reached: BigInt(oldest), end };
}

/** How many messages lie below the offset by Telegram's own count, where it says. */
function remainingIn(answer: History, offsetId: number): number {
  if (answer.className === "messages.Messages") return 0;
  return answer.count - (offsetId === 0 ? 0 : (answer.offsetIdOffset ?? answer.count));
}

/** A long formatted message comes cut short, and costs a request of its own. */
export async function recordsOf(telegram: Telegram, chat: Chat, post: Post): Promise<MessageData[]> {
  const isCut = post.message.className === "Message" && post.message.richMessage?.part;
  const whole = (isCut && (await wholePost(telegram, chat, post.message.id))) || post;
  const [me, { Rich }] = await Promise.all([telegram.api.me(), loadSdk()]);
  const record = messageRecord(whole, { chat, myId: me.id.toString(), Rich });
  if (record.is_incomplete) telegram.incompleteMessages++;
  return [record];
}

async function wholePost(telegram: Telegram, chat: Chat, id: number): Promise<Post | undefined> {
  try {
    const answer = await telegram.api.call(
      `message ${id} of ${chat.name}`,
      ({ Api, inputPeer }) => new Api.messages.GetRichMessage({ peer: inputPeer(chat.peer), id }),
    );
    return postsIn(answer.messages, answer).find((post) => post.message.id === id);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
