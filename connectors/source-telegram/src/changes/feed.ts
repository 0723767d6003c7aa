// Turns the log that a chat belongs to into a stream's changes.
import type { Change, ChangeFeed, KeptChange, Records } from "@gapless/core";
import { isAgedOut } from "@gapless/core/keeping";
import type { Telegram } from "../client.ts";
import type { Chat } from "../dialogs.ts";
import { findPost } from "../history.ts";
import type { Post } from "../records/message.ts";
import type { Wording } from "../warnings.ts";
import { channelLogPage } from "./channel-log.ts";
import type { Event } from "./events.ts";

const EXPIRED: Wording = (names) =>
  `Telegram no longer has the changes in ${names} since the last sync. Deletions in that time are not tracked; edits come by look-back and rechecking.`;
const TURNED_OFF =
  "track_changes is off now, so deletions in private chats and basic groups are no longer tracked.";

/** What a stream makes of a message. */
export interface Rows<Row> {
  of(telegram: Telegram, chat: Chat, post: Post): Promise<Records<Row>>;
  /** How many to expect. The default is 1. */
  count?(post: Post): number;
  /** Leave it out where a deletion gives nothing. */
  ofDeletion?(chat: Chat, id: number): Row;
}

export function feedOf<Row>(rows: Rows<Row>): ChangeFeed<Telegram, Row, Chat> {
  return {
    async start({ accountLog, pages }, chat) {
      const token = chat.peer.space === "channel" ? chat.dialog?.pts?.toString() : await accountLog?.start();
      if (token) pages.logWasRead(chat, ptsOf(token));
      return token;
    },

    async changes(telegram, chat, { token = "", isSynced, size, drainedAt = 0 }) {
      const { accountLog, pages, warnings } = telegram;
      const isChannel = chat.peer.space === "channel";
      const page = isChannel
        ? await channelLogPage(telegram, chat, token, size)
        : await accountLog?.page(chat, token);
      if (!page && isChannel) return { expired: warnings.add(EXPIRED, chat.name) };
      if (!page) return { expired: accountLog ? EXPIRED("private chats and basic groups") : TURNED_OFF };
      pages.logWasRead(chat, ptsOf(page.token));

      const { events } = page;
      const lastEventOf = new Map(events.flatMap((event) => idsIn(event).map((id) => [id, event] as const)));
      const { kept } = telegram;
      function isWanted({ message }: Post): boolean {
        // What history has yet to read arrives from there, as it is by then.
        if (!isAgedOut(message.date * 1000, kept)) return isSynced(BigInt(message.id));
        // An edit makes an old message young. One since the last drain does so even if our clock is ahead.
        const editedAt = message.className === "Message" ? (message.editDate ?? 0) * 1000 : 0;
        return editedAt > 0 && editedAt + 999 >= Math.min(kept?.from ?? 0, drainedAt);
      }
      const changes = events.flatMap((event): Change<Row>[] => {
        const { edited, token } = event;
        if (!edited) return deletionsIn(event, chat, rows);
        const { id } = edited.message;
        const size = rows.count?.(edited) ?? 1;
        if (size === 0 || !isWanted(edited) || lastEventOf.get(id) !== event) return [];
        return [{ token, size, kept: keptOf(id), records: () => rows.of(telegram, chat, edited) }];
      });
      return { changes, token: page.token, more: page.more };
    },

    async retry(telegram, chat, { key }) {
      const post = await findPost(telegram, chat, Number(key));
      return post ? rows.of(telegram, chat, post) : [];
    },
  };
}

/** Each id is a change of its own, so that it settles an edit of that message which was set aside. */
function deletionsIn<Row>(
  { deleted = [], token }: Event,
  chat: Chat,
  { ofDeletion }: Rows<Row>,
): Change<Row>[] {
  if (!ofDeletion) return [];
  return deleted.map((id, index) => ({
    token: index === deleted.length - 1 ? token : undefined,
    kept: keptOf(id),
    records: () => [ofDeletion(chat, id)],
  }));
}

/** The token of either log begins with it. */
function ptsOf(token: string): number {
  return Number.parseInt(token, 10);
}

function keptOf(id: number): KeptChange {
  return { key: String(id), name: `message ${id}` };
}

function idsIn({ edited, deleted = [] }: Event): number[] {
  return edited ? [edited.message.id] : deleted;
}
