// Gmail's methods for one user, each with its price in quota units.
import { once, PageSize, RequestFailed, type SourceContext } from "@gapless/core";
import { type ApiRequest, type GoogleApi, readableItems } from "@gapless/google";
import type { gmail_v1 } from "googleapis/build/src/apis/gmail/index.js";
import type * as z from "zod";
import {
  Attachment,
  History,
  HistoryEntry,
  type HistoryRecord,
  Identified,
  Label,
  Labels,
  Listing,
  type Message,
  MessageChange,
  Outline,
  Profile,
  Stub,
  ThreadOutline,
} from "./answers.ts";
import { SCOPE } from "./config.ts";
import type { Search } from "./filter.ts";
import { filesOf } from "./mime/parts.ts";

type Kind = "messages" | "threads" | "drafts";

export interface Found {
  /** Messages, threads or drafts, with all that the listing says of them. */
  items: Stub[];
  /** Gmail has nothing more for this search. */
  isAll: boolean;
}

export interface HistoryPage {
  records: HistoryRecord[];
  /** Where the next page, or the next sync, starts. */
  historyId: string;
  more: boolean;
}

export interface Connection {
  google: GoogleApi;
  users: gmail_v1.Resource$Users;
  user: string | undefined;
  context: SourceContext;
  /** The price of a whole message. */
  messagePrice: number;
}

export const PAGE_SIZE = 500;
/** The version of a message that a backfill meets. Others are named by their history id. */
export const LISTED = "listed";
const LIST_PRICES = { messages: 5, threads: 10, drafts: 5 };
const MOST_RESTARTS = 3;
const TIMELINES = ["messages", "messages_details", "threads_details", "attachments"];
const ME = { userId: "me" };

export class GmailApi {
  readonly #connection: Connection;
  readonly #users: gmail_v1.Resource$Users;
  readonly #historySize = new PageSize(PAGE_SIZE);

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#users = connection.users;
  }

  /** By Gmail's clock. */
  now(): number {
    return this.#connection.context.serviceTime();
  }

  profile(): Promise<Profile> {
    return this.#get("getProfile", 1, Profile, (options) => this.#users.getProfile(ME, options));
  }

  readonly labels: () => Promise<Label[]> = once(async () => {
    const { labels } = await this.#get("labels.list", 1, Labels, (options) =>
      this.#users.labels.list(ME, options),
    );
    return this.#readable(labels, Label, "labels.list");
  });

  label(id: string): Promise<Identified | undefined> {
    return this.#getUnless([404], `labels.get ${id}`, 1, Identified, (options) =>
      this.#users.labels.get({ ...ME, id }, options),
    );
  }

  /** Lists to the end, or until there are `enough`. Only a missing token ends a listing. */
  async search(kind: Kind, search: Search, enough = Infinity): Promise<Found> {
    const items = new Map<string, Stub>();
    const size = new PageSize(Math.min(PAGE_SIZE, enough));
    const tokens = new Set<string>();
    let pageToken: string | undefined;
    for (let restarts = 0; restarts <= MOST_RESTARTS; ) {
      const query = { ...ME, ...search, pageToken };
      const page = await this.#getUnless(
        pageToken ? [400] : [],
        `${kind}.list`,
        LIST_PRICES[kind],
        Listing,
        (options) => this.#users[kind].list({ ...query, maxResults: size.current }, options),
        size,
      );
      for (const item of this.#readable(page?.[kind], Stub, `${kind}.list`)) items.set(item.id, item);
      const isAll = page !== undefined && !page.nextPageToken;
      if (isAll || items.size >= enough) return { items: [...items.values()], isAll };
      pageToken = page?.nextPageToken ?? undefined;
      if (pageToken && tokens.size < tokens.add(pageToken).size) continue;
      restarts++;
      pageToken = undefined;
      tokens.clear();
    }
    throw new RequestFailed(
      `Gmail keeps refusing or repeating its page tokens in ${kind}.list. Run again later.`,
    );
  }

  /** Gives nothing once the start has expired. */
  history(startHistoryId: string): Promise<HistoryPage | undefined> {
    return this.#share([...TIMELINES, "label_changes"], `history ${startHistoryId}`, async () => {
      // A record's id is the next start, so a page token is needed only to get past an empty page.
      for (let pageToken: string | undefined; ; ) {
        const query = { ...ME, startHistoryId, pageToken };
        const size = this.#historySize;
        const page = await this.#getUnless(
          [404],
          "history.list",
          2,
          History,
          (options) => this.#users.history.list({ ...query, maxResults: size.current }, options),
          size,
        );
        if (!page) return undefined;
        const { nextPageToken, historyId } = page;
        const records = this.#historyRecords(page.history);
        if (!nextPageToken) return { records, historyId, more: false };
        const last = records.at(-1);
        if (last) return { records, historyId: last.id, more: true };
        if (nextPageToken === pageToken) return { records, historyId: startHistoryId, more: true };
        pageToken = nextPageToken;
      }
    });
  }

  /** Streams that ask for the same `version` of a message pay for it once. Gives nothing if it is gone. */
  message(id: string, version: string): Promise<Message | undefined> {
    return this.#share<Message | undefined>(
      ["messages_details", "attachments"],
      `message ${id} ${version}`,
      () => this.#message(id, "full", 1, Stub),
      // The backfill of attachments lists only mail that has some.
      (message) => version !== LISTED || filesOf(message).length > 0,
    );
  }

  /** A message's labels and date, without its content. */
  messageOutline(id: string): Promise<Outline | undefined> {
    return this.#message(id, "minimal", 1 / 3, Outline);
  }

  thread(id: string): Promise<Identified | undefined> {
    return this.#thread(id, "full", 2, Identified);
  }

  threadOutline(id: string): Promise<ThreadOutline | undefined> {
    return this.#thread(id, "minimal", 2 / 3, ThreadOutline);
  }

  /** The content in base64url. Gives nothing if the message is gone or the id has expired. */
  async attachment(messageId: string, id: string): Promise<string | undefined> {
    const body = await this.#getUnless(
      [400, 404],
      `attachments.get of ${messageId}`,
      this.#price(1 / 3),
      Attachment,
      (options) => this.#users.messages.attachments.get({ ...ME, messageId, id }, options),
    );
    return body && (body.data ?? "");
  }

  /** For a request that only spares later ones. It is tried briefly, and gives nothing if it alone fails. */
  optional<T>(ask: () => Promise<T>): Promise<T | undefined> {
    return this.#connection.context.optional(ask);
  }

  /** Lets the timelines that need the same answer pay for it once. */
  shared<T>(key: string, fetch: () => Promise<T>): Promise<T> {
    return this.#share(TIMELINES, key, fetch);
  }

  async #share<T>(
    streams: string[],
    key: string,
    fetch: () => Promise<T>,
    isWanted?: (answer: T) => boolean,
  ): Promise<T> {
    const { context, user } = this.#connection;
    // The wrapper lets "nothing" survive being kept as JSON.
    const wrapped = async (): Promise<{ answer: T }> => ({ answer: await fetch() });
    return (
      await context.share(streams, `${user} ${key}`, wrapped, ({ answer }) => isWanted?.(answer) ?? true)
    ).answer;
  }

  #historyRecords(entries: unknown[] | null | undefined): HistoryRecord[] {
    const changes = (some: unknown[] | null | undefined): MessageChange[] =>
      this.#readable(some, MessageChange, "history.list");
    return this.#readable(entries, HistoryEntry, "history.list").map((entry) => ({
      id: entry.id,
      messagesAdded: changes(entry.messagesAdded),
      messagesDeleted: changes(entry.messagesDeleted),
      labelsAdded: changes(entry.labelsAdded),
      labelsRemoved: changes(entry.labelsRemoved),
    }));
  }

  #readable<Shape extends z.ZodType>(
    entries: unknown[] | null | undefined,
    shape: Shape,
    label: string,
  ): z.input<Shape>[] {
    const { context, user } = this.#connection;
    return readableItems(entries, shape, `Gmail's ${label}${user ? ` for ${user}` : ""}`, context);
  }

  #message<Shape extends z.ZodType>(
    id: string,
    format: string,
    weight: number,
    answer: Shape,
  ): Promise<z.input<Shape> | undefined> {
    return this.#getUnless([404], `messages.get ${id}`, this.#price(weight), answer, (options) =>
      this.#users.messages.get({ ...ME, id, format }, options),
    );
  }

  #thread<Shape extends z.ZodType>(
    id: string,
    format: string,
    weight: number,
    answer: Shape,
  ): Promise<z.input<Shape> | undefined> {
    return this.#getUnless([404], `threads.get ${id}`, this.#price(weight), answer, (options) =>
      this.#users.threads.get({ ...ME, id, format }, options),
    );
  }

  /** No fetch has ever been cheaper than a listing. */
  #price(wholeMessages: number): number {
    return Math.max(LIST_PRICES.messages, Math.round(this.#connection.messagePrice * wholeMessages));
  }

  #get<Shape extends z.ZodType>(
    label: string,
    cost: number,
    answer: Shape,
    send: ApiRequest<Shape>["send"],
  ): Promise<z.input<Shape>> {
    const { google, user } = this.#connection;
    return google.get({ user, scope: SCOPE, label, cost, answer, send });
  }

  #getUnless<Shape extends z.ZodType>(
    statuses: number[],
    label: string,
    cost: number,
    answer: Shape,
    send: ApiRequest<Shape>["send"],
    size?: PageSize,
  ): Promise<z.input<Shape> | undefined> {
    const { google, user } = this.#connection;
    return google.getUnless(statuses, { user, scope: SCOPE, label, cost, answer, send, size });
  }
}
