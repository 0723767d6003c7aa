// Gmail's methods for one user, each with its price in quota units.
import {
  FILE_STREAM,
  listAll,
  once,
  PageSize,
  Refusal,
  RequestFailed,
  type SourceContext,
  StaleToken,
} from "@gapless/core";
import { type ApiRequest, type Checked, checkEntries, type Download, type GoogleApi } from "@gapless/google";
import type { gmail_v1 } from "googleapis/build/src/apis/gmail/index.js";
import type * as z from "zod";
import {
  Attachment,
  type Format,
  History,
  type Identified,
  Label,
  Labels,
  Listing,
  type Message,
  Profile,
  Raw,
  Resource,
  Stub,
  type Thread,
} from "./answers.ts";
import { SCOPE } from "./config.ts";
import type { Search } from "./filter.ts";
import { type HistoryPage, readHistory } from "./history-page.ts";

type Kind = "messages" | "threads" | "drafts";

/** Messages, threads or drafts, with all that the listing says of them. */
export interface Found extends Checked<Stub> {
  /** Gmail has nothing more for this search. */
  isAll: boolean;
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
const LIST_PRICES = { messages: 5, threads: 10, drafts: 5 };
const TIMELINES = [
  "messages",
  "messages_details",
  "messages_headers",
  "threads_details",
  "attachments",
  FILE_STREAM,
  "messages_raw",
];
const ME = { userId: "me" };

export class GmailApi {
  /** How the gets of messages and threads have fared in this sync. */
  readonly gets = { answered: 0, refused: 0 };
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

  /** No fetch has ever been cheaper than a listing. */
  priceOf(kind: "messages" | "threads", format: Format): number {
    const wholeMessages = (kind === "threads" ? 2 : 1) / (format === "full" ? 1 : 3);
    return Math.max(LIST_PRICES[kind], Math.round(this.#connection.messagePrice * wholeMessages));
  }

  profile(): Promise<Profile> {
    return this.#connection.google.get(
      this.#request("getProfile", 1, Profile, (options) => this.#users.getProfile(ME, options)),
    );
  }

  readonly labels: () => Promise<Checked<Label>> = once(async () => {
    const { labels } = await this.#connection.google.get(
      this.#request("labels.list", 1, Labels, (options) => this.#users.labels.list(ME, options)),
    );
    return checkEntries(Label, labels, this.#where("labels.list"));
  });

  async label(id: string): Promise<Identified | undefined> {
    const label = await this.#connection.google.getUnless(
      [404],
      this.#request(`labels.get ${id}`, 1, Resource, (options) =>
        this.#users.labels.get({ ...ME, id }, options),
      ),
    );
    return label && { ...label, id };
  }

  /** Lists to the end, or until there are `enough`. Only a missing token ends a listing. */
  async search(kind: Kind, search: Search, enough = Infinity): Promise<Found> {
    const found: Found = { items: [], odd: [], isAll: false };
    let count = 0;
    found.items = await listAll(
      async (pageToken, size) => {
        const page = await this.#listPage(kind, { ...search, pageToken }, size);
        if (isBlank(page)) await this.#requireTrueListings();
        const { items, odd } = checkEntries(Stub, page[kind], this.#where(`${kind}.list`));
        found.odd.push(...odd);
        found.isAll = !page.nextPageToken;
        count = (pageToken ? count : 0) + items.length;
        return { records: items, token: count < enough ? page.nextPageToken : undefined };
      },
      ({ id }) => id,
      Math.min(PAGE_SIZE, enough),
    );
    return found;
  }

  /** Gives nothing once the start has expired. */
  history(startHistoryId: string): Promise<HistoryPage | undefined> {
    const { google, context } = this.#connection;
    const size = this.#historySize;
    const pageAt = (pageToken: string | undefined): Promise<z.input<typeof History> | undefined> => {
      const request = this.#request("history.list", 2, History, (options) =>
        this.#users.history.list({ ...ME, startHistoryId, pageToken, maxResults: size.current }, options),
      );
      return google.getUnless([404], { ...request, size });
    };
    const onOdd = (entry: unknown): void =>
      context.warn(
        `An entry in ${this.#where("history.list")} names no message. Recent mail is listed to make up for it, but a deletion or a change of labels may be missing: ${JSON.stringify(entry).slice(0, 200)}`,
      );
    return this.shared(`history ${startHistoryId}`, () => readHistory(startHistoryId, pageAt, onOdd), [
      ...TIMELINES,
      "label_changes",
    ]);
  }

  /** Gives nothing if it is gone. */
  message(id: string, format: Format): Promise<Message | undefined> {
    return this.#resource("messages", id, format);
  }

  /** Gives nothing if it is gone. An answer over `mostBytes` is a failure. */
  thread(id: string, format: Format, mostBytes?: number): Promise<Thread | undefined> {
    return this.#resource("threads", id, format, mostBytes);
  }

  /** The content in base64url. Gives nothing if the message is gone or the id has expired. */
  async attachment(messageId: string, id: string): Promise<string | undefined> {
    const body = await this.#connection.google.getUnless([400, 404], this.#attachmentRequest(messageId, id));
    return body && (body.data ?? "");
  }

  /** The same, streamed. Answers whether Gmail had it. */
  async writeAttachment(messageId: string, id: string, into: Download["into"]): Promise<boolean> {
    const request = { ...this.#attachmentRequest(messageId, id), file: { field: "data", into } };
    return (await this.#connection.google.getUnless([400, 404], request)) !== undefined;
  }

  /** Streams a message's original bytes. Answers whether Gmail had it. */
  async writeOriginal(id: string, into: Download["into"]): Promise<boolean> {
    const request = this.#request(`messages.get ${id}`, this.priceOf("messages", "full"), Raw, (options) =>
      this.#users.messages.get({ ...ME, id, format: "raw" }, options),
    );
    return (await this.#counted({ ...request, file: { field: "raw", into } })) !== undefined;
  }

  isSelected(stream: string): boolean {
    return this.#connection.context.isSelected(stream);
  }

  /** The streams that ask for whole mails. messages_raw does so only to learn who sent them. */
  get readersOfWhole(): string[] {
    const { erasure } = this.#connection.context;
    const isFetchedAnyway = this.isSelected("messages_details") || this.isSelected(FILE_STREAM);
    const asksForSenders = erasure && (erasure.hasMentions || isFetchedAnyway);
    return ["messages_details", "attachments", FILE_STREAM, ...(asksForSenders ? ["messages_raw"] : [])];
  }

  /** For a request that only spares later ones. It is tried briefly, and gives nothing if it alone fails. */
  optional<T>(ask: () => Promise<T>): Promise<T | undefined> {
    return this.#connection.context.optional(ask);
  }

  /** Lets the streams that need the same answer pay for it once. `isWanted` can tell that no other will ask. */
  async shared<T>(
    key: string,
    fetch: () => Promise<T>,
    streams: readonly string[] = TIMELINES,
    isWanted?: (answer: T) => boolean,
  ): Promise<T> {
    const { context, user } = this.#connection;
    // The wrapper lets "nothing" survive being kept as JSON.
    const wrapped = async (): Promise<{ answer: T }> => ({ answer: await fetch() });
    return (
      await context.share(streams, `${user} ${key}`, wrapped, ({ answer }) => isWanted?.(answer) ?? true)
    ).answer;
  }

  async #listPage(
    kind: Kind,
    query: Search & { pageToken?: string | undefined },
    size: PageSize,
  ): Promise<z.input<typeof Listing>> {
    const request = this.#request(`${kind}.list`, LIST_PRICES[kind], Listing, (options) =>
      this.#users[kind].list({ ...ME, ...query, maxResults: size.current }, options),
    );
    const page = await this.#connection.google.getUnless(query.pageToken ? [400] : [], { ...request, size });
    if (!page) throw new StaleToken(`Gmail refused a page token in ${kind}.list`);
    return page;
  }

  /** A blank answer would close a range, so it counts as an empty page only while other listings are right. */
  readonly #requireTrueListings: () => Promise<void> = async () => {
    if (!isBlank(await this.#listPage("messages", { includeSpamTrash: true }, new PageSize(1)))) return;
    const profile = await this.profile();
    if ("messagesTotal" in profile && Number(profile.messagesTotal) > 0)
      throw new RequestFailed("Gmail's listing is blank, although the mailbox has mail.");
  };

  async #resource(
    kind: "messages" | "threads",
    id: string,
    format: Format,
    maxContentLength?: number,
  ): Promise<Identified | undefined> {
    const request = this.#request(`${kind}.get ${id}`, this.priceOf(kind, format), Resource, (options) =>
      this.#users[kind].get({ ...ME, id, format }, { ...options, maxContentLength }),
    );
    const resource = await this.#counted(request);
    return resource && { ...resource, id };
  }

  async #counted<Shape extends z.ZodType>(request: ApiRequest<Shape>): Promise<z.input<Shape> | undefined> {
    try {
      const answer = await this.#connection.google.getUnless([404], request);
      this.gets.answered++;
      return answer;
    } catch (error) {
      if (error instanceof Refusal) this.gets.refused++;
      throw error;
    }
  }

  #attachmentRequest(messageId: string, id: string): ApiRequest<typeof Attachment> {
    const price = this.priceOf("messages", "minimal");
    return this.#request(`attachments.get of ${messageId}`, price, Attachment, (options) =>
      this.#users.messages.attachments.get({ ...ME, messageId, id }, options),
    );
  }

  #where(method: string): string {
    const { user } = this.#connection;
    return `Gmail's ${method}${user ? ` for ${user}` : ""}`;
  }

  #request<Shape extends z.ZodType>(
    label: string,
    cost: number,
    answer: Shape,
    send: ApiRequest<Shape>["send"],
  ): ApiRequest<Shape> {
    return { user: this.#connection.user, scope: SCOPE, label, cost, answer, send };
  }
}

/** An empty list is left out, so the estimate is what tells an empty page from an answer that says nothing. */
function isBlank(page: object): boolean {
  return !["messages", "threads", "drafts", "nextPageToken", "resultSizeEstimate"].some(
    (name) => name in page,
  );
}
