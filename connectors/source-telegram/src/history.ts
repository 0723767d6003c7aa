import { type Page, type PageRequest, PageSize, type Records, Refusal, RequestFailed } from "@gapless/core";
import type { Api } from "teleproto";
import type { Telegram } from "./client.ts";
import { loadSdk } from "./connection.ts";
import type { Chat } from "./dialogs.ts";
import { entitiesOf } from "./peers.ts";
import { findQuoted } from "./quotes.ts";
import { type MessageData, messageRecord, type Post, postsIn } from "./records/message.ts";
import type { Wording } from "./warnings.ts";

const HIDDEN: Wording = (names) =>
  `Messages from before this account joined are hidden in ${names}. They are read once an admin makes the history visible.`;
const MAYBE_HIDDEN: Wording = (names) =>
  `Telegram did not say whether older messages are hidden in ${names}, so the next sync looks for them again.`;
const WITHHELD: Wording = (names) =>
  `Telegram counts messages in ${names}, but shows this account none of them. They are read once it does.`;
const LACKING: Wording = (names) =>
  `These arrive without a field that could not be made: ${names}. Please report it.`;

type History = Exclude<Api.messages.TypeMessages, Api.messages.MessagesNotModified>;

export function assertReadable(chat: Chat): void {
  if (chat.entity?.className !== "ChannelForbidden") return;
  throw new Refusal(`Skipped ${chat.name}: this account was removed from it.`);
}

export async function historyPage(telegram: Telegram, chat: Chat, request: PageRequest): Promise<Page<Post>> {
  const page = await visiblePage(telegram, chat, request);
  const { hiddenUpTo = 0 } = chat;
  const { olderThan, newerThan = 0n, isRecheck } = request;
  const lowest = Number(page.reached ?? olderThan ?? Infinity);
  // The end of what the account may see is not the end of the history, so the gap below it stays open.
  const hasHidden =
    hiddenUpTo === Infinity ? newerThan === 0n : hiddenUpTo > newerThan && lowest >= hiddenUpTo;
  if (!page.end || !hasHidden || lowest <= 1 || isRecheck) return page;
  const stuck = (hiddenUpTo === Infinity ? MAYBE_HIDDEN : HIDDEN)(chat.name);
  return { ...page, end: false, stuck };
}

async function visiblePage(
  telegram: Telegram,
  chat: Chat,
  { olderThan, size, isFresh }: Pick<PageRequest, "olderThan" | "size"> & { isFresh?: true },
): Promise<Page<Post>> {
  assertReadable(chat);
  const offsetId = Number(olderThan ?? 0);
  // Ids start at 1, and an offset of 0 would mean the newest message.
  if (olderThan !== undefined && offsetId <= 1) return { items: [], end: true };
  let passed = 0;
  async function fetchNext(): Promise<History> {
    const fetch = (): Promise<{ answer: History; limit: number }> =>
      askForHistory(telegram, chat, size, { offsetId, addOffset: passed });
    const { answer, limit } = await (isFresh
      ? fetch()
      : telegram.pages.history(chat, `${offsetId} ${passed}`, fetch));
    passed += limit;
    return answer;
  }

  let answer = await fetchNext();
  // Telegram withholds messages after it has cut the page, so a whole page can be empty with more below.
  const remaining = remainingIn(answer, offsetId);
  while (answer.messages.length === 0 && passed < remaining) answer = await fetchNext();
  if (answer.messages.length === 0 && offsetId === 0 && remaining > 0 && !chat.hiddenUpTo)
    return { items: [], stuck: WITHHELD(chat.name) };
  if (answer.messages.length === 0) return { items: [], end: true };
  const oldest = Math.min(...answer.messages.map((message) => message.id));
  // A short page is not the end, for the same reason.
  const end = answer.className === "messages.Messages" || oldest <= 1;
  return { items: postsIn(answer.messages, entitiesOf(answer)), reached: BigInt(oldest), end };
}

function askForHistory(
  { api }: Telegram,
  chat: Chat,
  size: PageSize,
  offsets: { offsetId: number; addOffset: number },
): Promise<{ answer: History; limit: number }> {
  return api.page(
    chat.name,
    size,
    ({ Api, inputPeer, long }, limit) =>
      new Api.messages.GetHistory({
        peer: inputPeer(chat.peer),
        ...offsets,
        limit,
        offsetDate: 0,
        minId: 0,
        maxId: 0,
        hash: long(0),
      }),
  );
}

/** How many messages lie below the offset by Telegram's own count, where it says. */
function remainingIn(answer: History, offsetId: number): number {
  if (answer.className === "messages.Messages") return 0;
  return answer.count - (offsetId === 0 ? 0 : (answer.offsetIdOffset ?? answer.count));
}

/** Undefined where the message is gone or withheld. */
export async function findPost(telegram: Telegram, chat: Chat, id: number): Promise<Post | undefined> {
  const { items } = await visiblePage(telegram, chat, {
    olderThan: BigInt(id) + 1n,
    size: new PageSize(1),
    isFresh: true,
  });
  return items.find(({ message }) => message.id === id);
}

/**
 * A long formatted message comes cut short, and costs a request of its own. `isInHand` says that this text
 * was delivered before, and is read only to be compared.
 */
export async function recordsOf(
  telegram: Telegram,
  chat: Chat,
  post: Post,
  isInHand = false,
): Promise<Records<MessageData>> {
  const [me, { richText }] = await Promise.all([telegram.api.me(), loadSdk()]);
  const onLacking = (what: string): void => void telegram.warnings.add(LACKING, what);
  const setting = { chat, myId: me.id.toString(), richText, onLacking };
  if (telegram.context.erasure)
    await findQuoted(telegram, chat, post, async (id) => {
      const quoted = await findPost(telegram, chat, id);
      return quoted && messageRecord(quoted, setting);
    });
  let whole = post;
  if (richMessageOf(post)?.part) {
    try {
      whole = { ...post, wholeText: await wholeTextOf(telegram, chat, post.message.id) };
    } catch (missing) {
      return { records: isInHand ? [] : [messageRecord(post, setting)], missing };
    }
  }
  const record = messageRecord(whole, setting);
  if (record.is_incomplete && !isInHand) telegram.incompleteMessages++;
  return [record];
}

export function richMessageOf({ message }: Post): Api.Message["richMessage"] {
  return message.className === "Message" ? message.richMessage : undefined;
}

/** Only the text is taken, since nothing says that this answer has all the other fields. */
export async function wholeTextOf(telegram: Telegram, chat: Chat, id: number): Promise<Api.RichMessage> {
  const answer = await telegram.api.call(
    `the rest of message ${id} in ${chat.name}`,
    ({ Api, inputPeer }) => new Api.messages.GetRichMessage({ peer: inputPeer(chat.peer), id }),
  );
  const whole = postsIn(answer.messages, entitiesOf(answer)).find((post) => post.message.id === id);
  const text = whole && richMessageOf(whole);
  // An answer without the whole text must not replace the part that is in hand.
  if (!text || text.part || text.blocks.length === 0)
    throw new RequestFailed("Telegram answered without the rest of its text.");
  return text;
}
