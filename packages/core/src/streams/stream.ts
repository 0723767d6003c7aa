// What every kind of stream declares. A stream says how to fetch one page; core owns every loop.
import type * as z from "zod";
import { isObject } from "../json.ts";
import type { Span } from "../ranges/ranges.ts";
import type { PageSize } from "../requests/page-size.ts";

export interface StreamShape<Schema extends z.ZodType = z.ZodType> {
  name: string;
  /** One sentence for the generated docs. */
  description: string;
  record: Schema;
  primaryKey: readonly string[];
  /** For a timeline whose records come from `withFile`. */
  sendsFiles?: boolean | undefined;
}

/** The whole record, where the stream has no key. */
export function keyOfRecord(primaryKey: readonly string[], record: unknown): string {
  return JSON.stringify(
    isObject(record) && primaryKey.length > 0 ? primaryKey.map((name) => record[name]) : record,
  );
}

/** Anything that can be set aside by name: a channel, a server, a user. */
export interface Named {
  id: string;
  /** Shown in warnings and by `gapless status`. */
  name?: string | undefined;
}

/** A channel, chat, mailbox or calendar: what is read, refused and remembered on its own. */
export interface Partition extends Named {
  /** The filter in force. When it changes, the partition is read afresh, unless `scopeCovers` says otherwise. */
  scope?: string | undefined;
  /** The newest item, where the listing names it. An idle partition then costs no request. A position below `BEGINNING` says that there is none. */
  newest?: { position: bigint; time: number } | undefined;
  /** How much of what is synced is listed again. By default, the look-back and what rechecking gets to. */
  relist?: "never" | "always" | undefined;
  /** Spans that are known to have changed. Each is listed again, unless that has been done since. */
  changed?: readonly ChangedSpan[] | undefined;
  /** Under `keep`: an earlier start date, where recent changes are listed at their items' old positions. */
  startDate?: number | undefined;
  /** Items below the start date whose hidden changes are wanted. Each gets a second try, and is kept until it is read. */
  revisits?: readonly Revisit[] | undefined;
  /** Why it may not be read, where the listing shows that. It is then refused without a request. */
  refusal?: string | undefined;
  /** The id of the listing that shows the partition while it is dormant. */
  listing?: string | undefined;
  /** A short fact that cost a request and never changes. It is stored, and given back to `partitions`. */
  note?: string | undefined;
}

export interface ChangedSpan extends Span {
  /** When it changed, by the service's clock. */
  at: number;
}

/** When an item was last read for its stamped changes, and for its hidden ones. */
interface LastRead {
  since: number;
  hiddenSince: number;
}

/** It needs unique positions. */
export interface Revisit extends LastRead {
  position: bigint;
  name: string;
}

/** What a stream had synced when this sync began. */
export interface Saved {
  /** In a full refresh, no later sync goes on from this one. */
  isRefresh: boolean;
  /** Newest first. Undefined for a partition that was never read. */
  rangesOf(partition: string): readonly Span[] | undefined;
  hasVersion(key: string): boolean;
  /** Undefined where the position is not synced, or its item is set aside. */
  lastRead(partition: string, position: bigint): LastRead | undefined;
}

export interface Incremental<Service, Schema extends z.ZodType, Part> extends StreamShape<Schema> {
  cursorField: string;
  /** The most records that one page gives. Pages are fetched side by side only where the batch has room for all. */
  pageSize: number;
  /** Leave it out where the stream is all one. `notes` holds the saved note of each partition that has one, by id. */
  partitions?(service: Service, notes: ReadonlyMap<string, string>, saved: Saved): Promise<readonly Part[]>;
  /** True where all that `scope` selects was also selected by `saved`. */
  scopeCovers?(saved: string | undefined, scope: string | undefined): boolean;
}

/** Some of an item's records. */
export interface SomeRecords<Row> {
  records: Row[];
  /** Where a timeline's item goes on. It is stored, and given back as `from`, perhaps in a later sync. */
  next?: string | undefined;
  /** The error that kept a part from being read. The item ends here, and is set aside until it can be read whole. */
  missing?: unknown;
}

/** What an item gives: all of its records, or some. */
export type Records<Row> = Row[] | SomeRecords<Row>;

export interface Sized {
  /** How many items to ask for. Hand it to the request policy, which halves it while the request fails. */
  size: PageSize;
}

/** What a stream is told of the sync that it is read in. */
export interface Occasion {
  /** When the sync began, by the service's clock. */
  now: number;
  /** The config's `start_date`. */
  startDate: number | undefined;
  /** The config's `lookback_window`. */
  lookbackMs: number;
  isRefresh: boolean;
}

/** The service refused a page token. Core drops the token and asks again. */
export class StaleToken extends Error {}

/** How often a listing is begun again after a refused token. */
export const MOST_RESTARTS = 3;
