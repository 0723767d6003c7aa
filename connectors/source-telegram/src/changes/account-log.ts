// Edits and deletions in private chats and basic groups, which share one log. Each chat keeps its own place
// in it, so that a chat which a sync does not reach loses nothing. Chats at one place share the request.
import type { SourceContext } from "@gapless/core";
import type { Api } from "teleproto";
import type { TelegramApi } from "../api.ts";
import { AskedOnce } from "../asked-once.ts";
import type { Chat } from "../dialogs.ts";
import { errorNameOf } from "../errors.ts";
import { markedId } from "../peers.ts";
import { type Event, eventsIn, isPts, isUnknownPlace, type LogPage } from "./events.ts";
import { MessageChats, messageChatsIn } from "./message-chats.ts";

const SUBJECT = "the changes in private chats and basic groups";

type Place = Pick<Api.updates.State, "pts" | "qts" | "date">;

/** One answer, which concerns all chats. */
interface Slice {
  eventsByChat: ReadonlyMap<string, Event[]>;
  next: Place;
  more: boolean;
}

export class AccountLog {
  readonly #api: TelegramApi;
  readonly #context: SourceContext;
  /** By the token that they start from. */
  readonly #slices: AskedOnce<Slice | "expired">;
  readonly #state: AskedOnce<Place>;
  /** Where the log ended when this sync first came to its end. */
  #end: Place | undefined;

  constructor(api: TelegramApi, context: SourceContext) {
    this.#api = api;
    this.#context = context;
    this.#slices = new AskedOnce(context);
    this.#state = new AskedOnce(context);
  }

  noteMessages({ id }: Chat, ids: readonly number[]): void {
    this.#messageChats.add(this.#keyOf(id), ids);
  }

  /** State knows the private chat with an erased person by an alias. */
  #keyOf(chatId: string): string {
    return this.#context.erasure?.aliasOf(chatId) ?? chatId;
  }

  get #messageChats(): MessageChats {
    return new MessageChats(messageChatsIn(this.#context));
  }

  async start(): Promise<string> {
    const ask = (): Promise<Place> => this.#api.call(SUBJECT, ({ Api }) => new Api.updates.GetState());
    return tokenOf(this.#end ?? this.#endAt(await this.#state.get("state", ask)));
  }

  /** Undefined where Telegram no longer has the changes since `token`. */
  async page(chat: Chat, token: string): Promise<LogPage | undefined> {
    const [pts = 0, qts = 0, date = 0] = token.split(":").map(Number);
    if (!isPts(pts)) return undefined;
    if (pts === this.#end?.pts) return { events: [], token: tokenOf(this.#end), more: false };
    let slice = await this.#slices.get(token, () => this.#fetch({ pts, qts, date }));
    if (slice === "expired") return undefined;
    const key = this.#keyOf(chat.id);
    // Most chats have nothing in most slices, and need not take a turn for each.
    while (slice.more && !slice.eventsByChat.has(key)) {
      const next = this.#slices.known(tokenOf(slice.next));
      if (!next || next === "expired" || next.next.pts <= slice.next.pts) break;
      slice = next;
    }
    return { events: slice.eventsByChat.get(key) ?? [], token: tokenOf(slice.next), more: slice.more };
  }

  async #fetch(from: Place): Promise<Slice | "expired"> {
    const answer = await this.#api
      .call(SUBJECT, ({ Api }) => new Api.updates.GetDifference(from))
      .catch((error: unknown) => (isUnknownPlace(errorNameOf(error)) ? undefined : Promise.reject(error)));
    if (!answer || answer.className === "updates.DifferenceTooLong") return "expired";
    if (answer.className === "updates.DifferenceEmpty")
      return { eventsByChat: new Map(), next: this.#endAt({ ...from, date: answer.date }), more: false };
    const more = answer.className === "updates.DifferenceSlice";
    const next = more ? answer.intermediateState : this.#endAt(answer.state);
    const tokenAt = (pts: number): string => tokenOf({ ...from, pts });
    const stretch = { from: from.pts, to: next.pts, tokenAt };
    const events = eventsIn(answer, ["UpdateEditMessage", "UpdateDeleteMessages"], stretch);
    return { eventsByChat: this.#byChat(events), next, more };
  }

  /** Chats that end at one event get one token, so that the next sync asks once for all of them. */
  #endAt(place: Place): Place {
    this.#end ??= place;
    return place.pts === this.#end.pts ? this.#end : place;
  }

  #byChat(events: readonly Event[]): Map<string, Event[]> {
    const chats = this.#messageChats.chatsOf(events.flatMap(({ deleted }) => deleted ?? []));
    const byChat = new Map<string, Event[]>();
    const add = (chatId: string | undefined, event: Event): void => {
      if (chatId && !byChat.get(chatId)?.push(event)) byChat.set(chatId, [event]);
    };
    for (const event of events) {
      const { edited, deleted = [] } = event;
      if (edited) add(this.#keyOf(markedId(edited.message.peerId)), event);
      for (const [chatId, ids] of Map.groupBy(deleted, (id) => chats.get(id)))
        add(chatId, { ...event, deleted: ids });
    }
    return byChat;
  }
}

function tokenOf({ pts, qts, date }: Place): string {
  return `${pts}:${qts}:${date}`;
}
