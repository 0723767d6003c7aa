// Edits and deletions in a channel or supergroup, from its log of events. `pts` counts those events.
import { type Change, type ChangeFeed, deletedNow, type KeptChange, PageSize } from "@gapless/core";
import type { Api } from "teleproto";
import type { Telegram } from "./client.ts";
import { type Chat, PAGE_SIZE } from "./dialogs.ts";
import { errorNameOf } from "./errors.ts";
import { assertReadable, findPost, postsIn, recordsOf } from "./history.ts";
import type { MessageData, Post } from "./records/message.ts";
import type { Wording } from "./warnings.ts";

const EXPIRED: Wording = (names) =>
  `Telegram no longer has the changes in ${names} since the last sync. Deletions in that time are not tracked; edits come by look-back and rechecking.`;

interface Event {
  pts: number;
  edited?: Post | undefined;
  deleted?: number[];
}

export const differences: ChangeFeed<Telegram, MessageData, Chat> = {
  start: async (_, chat) => chat.dialog?.pts?.toString(),

  async changes(telegram, chat, { token = "", isSynced, size }) {
    assertReadable(chat);
    const pts = Number(token);
    if (pts === chat.dialog?.pts) return { changes: [], token, more: false };
    const answer = await differenceOf(telegram, chat, pts, size);
    if (!answer || answer.className === "updates.ChannelDifferenceTooLong") {
      return { expired: telegram.warnings.add(EXPIRED, chat.name) };
    }
    const page = { token: String(answer.pts), more: !answer.final };
    if (answer.className === "updates.ChannelDifferenceEmpty") return { ...page, changes: [] };

    const events = eventsIn(answer);
    const lastEventOf = new Map(events.flatMap((event) => idsIn(event).map((id) => [id, event] as const)));
    // Telegram may leave the events of a difference unnumbered, and then a batch cannot end between them.
    const updates = events.filter((event) => event.pts !== UNNUMBERED);
    const isNumbered = updates.every(
      (event, index) => event.pts > (updates[index - 1]?.pts ?? pts) && event.pts <= answer.pts,
    );
    const changes = events.flatMap((event): Change<MessageData>[] => {
      const { edited, deleted = [] } = event;
      const token = isNumbered && event.pts !== UNNUMBERED ? String(event.pts) : undefined;
      if (!edited) {
        // Each id is a change of its own, so that it settles an edit of that message which was set aside.
        return deleted.map((id, index) => ({
          token: index === deleted.length - 1 ? token : undefined,
          kept: keptOf(id),
          records: () => [{ chat_id: chat.id, id, ...deletedNow() }],
        }));
      }
      // What history has yet to read arrives from there, as it is by then.
      const { id } = edited.message;
      const isWanted = isSynced(BigInt(id)) && lastEventOf.get(id) === event;
      return isWanted ? [{ token, kept: keptOf(id), records: () => recordsOf(telegram, chat, edited) }] : [];
    });
    return { ...page, changes };
  },

  async retry(telegram, chat, { key }) {
    const post = await findPost(telegram, chat, Number(key));
    return post ? recordsOf(telegram, chat, post) : [];
  },
};

const UNNUMBERED = -1;
const FEWEST_PER_PAGE = 10;

function keptOf(id: number): KeptChange {
  return { key: String(id), name: `message ${id}` };
}

function idsIn({ edited, deleted = [] }: Event): number[] {
  return edited ? [edited.message.id] : deleted;
}

function eventsIn(answer: Api.updates.ChannelDifference): Event[] {
  // A message that history read just after the token was taken comes again here, with any edit folded in.
  const folded = postsIn(answer.newMessages, answer)
    .filter(({ message }) => message.className === "Message" && message.editDate)
    .map((edited) => ({ pts: UNNUMBERED, edited }));
  const updates = answer.otherUpdates.flatMap((update): Event[] => {
    if (update.className === "UpdateDeleteChannelMessages")
      return [{ pts: update.pts, deleted: update.messages }];
    if (update.className !== "UpdateEditChannelMessage") return [];
    return postsIn([update.message], answer).map((edited) => ({ pts: update.pts, edited }));
  });
  return [...folded, ...updates];
}

/** Undefined where Telegram does not accept `pts`. */
async function differenceOf(
  telegram: Telegram,
  chat: Chat,
  pts: number,
  size: PageSize,
): Promise<Api.updates.TypeChannelDifference | undefined> {
  if (!(Number.isInteger(pts) && pts > 0 && pts < 2 ** 31)) return undefined;
  try {
    const { answer, limit } = await telegram.api.page(
      chat.name,
      size,
      ({ Api, inputChannel }, limit) =>
        new Api.updates.GetChannelDifference({
          channel: inputChannel(chat.peer),
          filter: new Api.ChannelMessagesFilterEmpty(),
          pts,
          limit: Math.max(FEWEST_PER_PAGE, limit),
        }),
    );
    // "Too long" can be by the limit that was asked for, and a small page must not cost the deletions.
    const mayBeTooSmall = answer.className === "updates.ChannelDifferenceTooLong" && limit < PAGE_SIZE;
    return mayBeTooSmall
      ? await differenceOf(telegram, chat, pts, new PageSize(PAGE_SIZE, PAGE_SIZE))
      : answer;
  } catch (error) {
    // Not OUTDATED, which passes: the saved place is still good after it.
    if (/^PERSISTENT_TIMESTAMP_(INVALID|EMPTY)$/.test(errorNameOf(error) ?? "")) return undefined;
    throw error;
  }
}
