// Gets one mailbox's messages for the least quota. A thread costs as much as two of its messages, so streams
// say what they expect to ask for, and what comes with an earlier request is kept until they do.
import { FILE_STREAM, isObject, type SharedAnswers } from "@gapless/core";
import { type Message, messagesOf, type Stub } from "../answers.ts";
import type { GmailApi } from "../gmail-api.ts";
import { filesOf } from "../mime/parts.ts";

export type Need = "full" | "metadata";

/** One message as a stream means it. A fetch serves only those of the same version. */
export interface Wanted {
  need: Need;
  /** `LISTED`, or a history id that the message must not be older than. */
  version: string;
}

interface Expected {
  id: string;
  need: Need;
  /** Set once a request that brings it is under way. */
  arrival?: Promise<void>;
}

/** The version of a message that a backfill meets. */
export const LISTED = "listed";
/** An answer is held in memory whole, so a larger thread is read mail by mail. */
const LARGEST_THREAD_BYTES = 32 * 2 ** 20;
/** After so many in a row, threads are not asked for again in this sync. */
const MOST_FAILED_THREADS = 5;

export class Fetcher {
  readonly #api: GmailApi;
  readonly #mailbox: string;
  readonly #kept: SharedAnswers;
  /** By need, version and thread, and then by id. */
  readonly #expected = new Map<string, Map<string, Expected>>();
  readonly #settled = new Set<string>();
  #failedThreads = 0;

  /** `kept` serves all mailboxes, so that their memory has one bound. */
  constructor(api: GmailApi, mailbox: string, kept: SharedAnswers) {
    this.#api = api;
    this.#mailbox = mailbox;
    this.#kept = kept;
  }

  expect(stubs: readonly Stub[], wanted: Wanted): void {
    for (const stub of stubs) {
      if (this.#settled.has(this.#keyOf(stub.id, wanted))) continue;
      const key = threadKeyOf(stub, wanted);
      const thread = this.#expected.get(key) ?? new Map<string, Expected>();
      if (!thread.has(stub.id)) thread.set(stub.id, { id: stub.id, need: wanted.need });
      this.#expected.set(key, thread);
    }
  }

  /** For an expected message that will not be asked for after all. */
  forget(stub: Stub, wanted: Wanted): void {
    const key = threadKeyOf(stub, wanted);
    this.#expected.get(key)?.delete(stub.id);
    if (this.#expected.get(key)?.size === 0) this.#expected.delete(key);
    this.#settled.add(this.#keyOf(stub.id, wanted));
  }

  /** Gives nothing if it is gone. */
  async get(stub: Stub, wanted: Wanted): Promise<Message | undefined> {
    const { need, version } = wanted;
    if (need === "metadata") {
      const message = await this.#get(stub, wanted);
      return message && withoutBody(message);
    }
    const readers = this.#api.readersOfWhole;
    const wantAll = readers.filter((name) => name === FILE_STREAM || name === "messages_raw");
    return this.#api.shared(
      `message ${stub.id} ${version}`,
      () => this.#get(stub, wanted),
      readers,
      // The backfill of attachments lists only mail that has some.
      (message) =>
        version !== LISTED ||
        wantAll.some((name) => this.#api.isSelected(name)) ||
        filesOf(message).length > 0,
    );
  }

  async #get(stub: Stub, wanted: Wanted): Promise<Message | undefined> {
    const expected = this.#expected.get(threadKeyOf(stub, wanted))?.get(stub.id);
    const arrival = expected && (expected.arrival ?? this.#fetchWithOthers(stub, wanted.version));
    this.forget(stub, wanted);
    await arrival;
    const kept = arrival && (await this.#take(this.#keyOf(stub.id, wanted)));
    // Only a message's own request can tell that it is gone, or why it cannot be read.
    return kept ?? this.#api.message(stub.id, wanted.need);
  }

  /** Starts a request that serves more than this one need, if there is one that costs less. */
  #fetchWithOthers(stub: Stub, version: string): Promise<void> | undefined {
    const waiting = (need: Need): Expected[] =>
      [...(this.#expected.get(threadKeyOf(stub, { need, version }))?.values() ?? [])].filter(
        ({ arrival }) => !arrival,
      );
    const [whole, headers] = [waiting("full"), waiting("metadata")];
    const wholeIds = new Set(whole.map(({ id }) => id));
    const format = wholeIds.has(stub.id) ? "full" : "metadata";
    const paying = format === "full" ? whole : headers.filter(({ id }) => !wholeIds.has(id));
    const { threadId } = stub;
    const isCheaper =
      this.#api.priceOf("threads", format) < paying.length * this.#api.priceOf("messages", format);
    if (threadId && isCheaper && this.#failedThreads < MOST_FAILED_THREADS) {
      const served = format === "full" ? [...whole, ...headers] : paying;
      return this.#start(served, version, this.#thread(threadId, format));
    }
    const both = [...whole, ...headers].filter(({ id }) => id === stub.id);
    if (both.length < 2) return undefined;
    const message = this.#api.optional(() => this.#api.message(stub.id, "full"));
    return this.#start(
      both,
      version,
      message.then((found) => (found ? [found] : [])),
    );
  }

  async #thread(id: string, format: Need): Promise<Message[]> {
    const thread = await this.#api.optional(() => this.#api.thread(id, format, LARGEST_THREAD_BYTES));
    this.#failedThreads = thread ? 0 : this.#failedThreads + 1;
    return messagesOf(thread);
  }

  /** A thread has drafts, spam and other mail that was not listed. Only what is expected is kept. */
  #start(served: Expected[], version: string, fetching: Promise<Message[]>): Promise<void> {
    const keep = async (messages: Message[]): Promise<void> => {
      const byId = new Map(messages.filter(({ payload }) => payload).map((each) => [each.id, each]));
      for (const { id, need } of served) {
        const message = byId.get(id);
        if (!message) continue;
        const key = this.#keyOf(id, { need, version });
        await this.#kept.get(key, 2, async () => (need === "full" ? message : withoutBody(message)));
      }
    };
    // What has stopped this request, such as the time limit, is met again by each message's own.
    const arrival = fetching.then(keep, () => {});
    for (const expected of served) expected.arrival = arrival;
    return arrival;
  }

  /** Gives nothing where it did not come, or there was no room to keep it. */
  #take(key: string): Promise<Message | undefined> {
    return this.#kept.get<Message | undefined>(
      key,
      2,
      async () => undefined,
      () => false,
    );
  }

  #keyOf(id: string, { need, version }: Wanted): string {
    return `${this.#mailbox} ${need} ${version} ${id}`;
  }
}

function threadKeyOf({ id, threadId }: Stub, { need, version }: Wanted): string {
  return `${need} ${version} ${threadId ?? id}`;
}

/** The same, whether it was fetched whole or for its headers alone. */
function withoutBody(message: Message): Message {
  const { payload } = message;
  if (!isObject(payload)) return message;
  return { ...message, payload: { mimeType: payload.mimeType, headers: payload.headers } };
}
