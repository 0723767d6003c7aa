// One stream's way of making records from one mailbox, in one sync.
import type { KeptChange, Records } from "@gapless/core";
import type { Stub } from "../answers.ts";
import type { Gmail } from "../client.ts";
import type { Need } from "../fetching/fetcher.ts";
import type { Mailbox } from "../mailbox.ts";

export interface Site {
  gmail: Gmail;
  mailbox: Mailbox;
}

/** What a stream that follows a mailbox has to say about itself. */
export interface Following<Row> {
  /** A record stands for a whole thread, whichever of its messages leads to it. */
  isOfThreads?: true;
  /** Its records hold labels, which `refetch_on_label_change` keeps current. */
  hasLabels?: true;
  /** What `fetch` asks the mailbox's fetcher for, if anything. */
  need?: Need;
  /** Its records come with files. */
  sendsFiles?: true;
  /** Narrows the backfill's search. */
  term?: string;
  /** `version` is the same for every stream that meets the message at the same point. */
  fetch(site: Site, stub: Stub, version: string): Promise<Records<Row>>;
  /** For a thread, this gives whatever is left of it. */
  afterDeletion(site: Site, stub: Stub): Promise<Row[]>;
}

export function keyOf({ isOfThreads }: Following<unknown>, stub: Stub): string {
  return (isOfThreads && stub.threadId) || stub.id;
}

export function nameOf({ isOfThreads }: Following<unknown>, key: string): string {
  return `${isOfThreads ? "thread" : "message"} ${key}`;
}

export class Follower<Row> implements Site {
  readonly stream: Following<Row>;
  readonly gmail: Gmail;
  readonly mailbox: Mailbox;
  /** The keys that are dealt with, so that no listing leads to them again. */
  readonly done = new Set<string>();

  constructor(stream: Following<Row>, { gmail, mailbox }: Site) {
    this.stream = stream;
    this.gmail = gmail;
    this.mailbox = mailbox;
  }

  /** Every change of labels calls for a new record. */
  get followsLabels(): boolean {
    return this.stream.hasLabels === true && this.gmail.config.refetch_on_label_change;
  }

  /** The id of the message, or of its thread. */
  keyOf(stub: Stub): string {
    return keyOf(this.stream, stub);
  }

  /** What state keeps of a change to that key which cannot be read. */
  kept(key: string): KeptChange {
    return { key, name: nameOf(this.stream, key) };
  }

  /** How many more messages this sync is sure to get to. A thread is not worth fetching for any others. */
  reach(room: number): number {
    const { api, openedAt } = this.mailbox;
    const { max_minutes_per_sync = Infinity, quota_units_per_minute } = this.gmail.config;
    if (!this.stream.need) return 0;
    const minutes = Math.max(1, max_minutes_per_sync - (api.now() - openedAt) / 60_000);
    return Math.min(
      room,
      Math.floor((minutes * quota_units_per_minute) / api.priceOf("messages", this.stream.need)),
    );
  }

  expect(stubs: readonly Stub[], version: string): void {
    const { need } = this.stream;
    if (need) this.mailbox.fetcher.expect(stubs, { need, version });
  }

  forget(stub: Stub, version: string): void {
    const { need } = this.stream;
    if (need) this.mailbox.fetcher.forget(stub, { need, version });
  }

  /** Throws a `Refusal` if this stream has to fetch mail, and Google withholds all of it. */
  async requireAccess(upcoming?: readonly Stub[]): Promise<void> {
    const { need, isOfThreads, sendsFiles } = this.stream;
    if (need || isOfThreads || sendsFiles) await this.mailbox.access.require(upcoming);
  }

  /** For a change. The feed's token stays before it until it is delivered, so the backfill can leave it out. */
  async fetch(stub: Stub, version: string): Promise<Records<Row>> {
    const rows = await this.read(stub, version);
    this.done.add(this.keyOf(stub));
    return rows;
  }

  /** For a mail whose labels alone have changed. A record that lacks a part would replace a whole one. */
  async refresh(stub: Stub, version: string): Promise<Records<Row>> {
    const rows = await this.read(stub, version);
    if (!Array.isArray(rows) && rows.missing) throw rows.missing;
    this.done.add(this.keyOf(stub));
    return rows;
  }

  async read(stub: Stub, version: string): Promise<Records<Row>> {
    if (this.#isErased(stub)) {
      this.forget(stub, version);
      return [];
    }
    await this.requireAccess();
    const rows = await this.stream.fetch(this, stub, version);
    return Array.isArray(rows) ? this.#stamped(rows) : { ...rows, records: this.#stamped(rows.records) };
  }

  async afterDeletion(stub: Stub): Promise<Row[]> {
    return this.#stamped(await this.stream.afterDeletion(this, stub));
  }

  /** A mail that is known to be an erased person's is not worth a request. Its thread may hold others'. */
  #isErased({ id }: Stub): boolean {
    return (
      !this.stream.isOfThreads &&
      this.gmail.context.erasure?.hasItem("message", [this.mailbox.id, id]) === true
    );
  }

  #stamped(rows: Row[]): Row[] {
    const stamps = { mailbox: this.mailbox.id, _ab_cdc_updated_at: new Date().toISOString() };
    return rows.map((row) => ({ ...stamps, ...row }));
  }
}
