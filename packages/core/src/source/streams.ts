// What a connector declares. A stream says how to fetch one page; core owns every loop.
import type * as z from "zod";
import type { JsonObject } from "../json.ts";
import type { Listings } from "./listing/listing.ts";

export interface StreamShape<Schema extends z.ZodType = z.ZodType> {
  name: string;
  /** One sentence for the generated docs. */
  description: string;
  record: Schema;
  primaryKey: readonly string[];
}

/** A channel, chat, mailbox or calendar: the unit that is read, refused and remembered on its own. */
export interface Partition {
  id: string;
  /** Shown in warnings and by `gapless status`. */
  name?: string | undefined;
  /** The filter in force. When it changes, the partition is read afresh, unless `scopeCovers` says otherwise. */
  scope?: string | undefined;
  /** The newest item, where the listing names it. An idle partition then costs no request. */
  newest?: { position: bigint; time: number } | undefined;
  /** How much of what is synced is listed again. By default, the look-back and what rechecking gets to. */
  relist?: "never" | "always" | undefined;
  /** The id of the listing that shows the partition while it is dormant. */
  listing?: string | undefined;
  /** A short fact that cost a request and never changes. It is stored, and given back to `partitions`. */
  note?: string | undefined;
}

/** The service refused a page token. Core drops the token and asks again. */
export class StaleToken extends Error {}

export interface ListPage<Item> {
  records: Item[];
  /** Empty or absent on the last page. */
  token?: string | null | undefined;
}

/** Read whole on every sync. */
export interface List<Service, Schema extends z.ZodType, Parent> extends StreamShape<Schema> {
  /** The list is read once for each. One that the service refuses is skipped with a warning. */
  parents?(service: Service): Promise<readonly Parent[]>;
  page(service: Service, token: string | undefined, parent: Parent): Promise<ListPage<z.input<Schema>>>;
}

/** Relates positions to times, for positions that hold one. */
export interface Clock {
  /** The lowest position that an item made at `time` can have. */
  positionAt(time: number): bigint;
  timeOf(position: bigint): number;
}

/** Positions that count units of time since 1970, such as seconds for 1000. */
export function epochClock(unitMs: number): Clock {
  return {
    positionAt: (time) => BigInt(Math.max(0, Math.floor(time / unitMs))),
    timeOf: (position) => Math.floor(Number(position) * unitMs),
  };
}

export interface PageRequest {
  /** Both bounds are exclusive, and absent where the gap is open. Core drops items outside them. */
  olderThan: bigint | undefined;
  newerThan: bigint | undefined;
  /** How many records the batch still has room for; Infinity without a limit. Core cuts a longer page. */
  limit: number;
  /** The previous page's token. The bounds are then those of the request that began the listing. */
  token: string | undefined;
  /** The bounds are a window that was begun earlier: list all of it. */
  whole: boolean;
  /** The span is synced already, so a costly way of reaching it is not worth taking. */
  isRecheck: boolean;
  /** From a page of an earlier run. The stream must check that it skips nothing within the bounds. */
  bookmark: string | undefined;
}

export interface Page<Item> {
  /** The newest items within the bounds, in any order. */
  items: Item[];
  /** The service's own word that nothing older lies within the bounds. A short page is no such word. */
  end?: boolean | undefined;
  /** Every item at or above this position is in `items` or an earlier page. By default, the oldest item tells. */
  reached?: bigint | undefined;
  /** Continues this listing. Without one, the next page is asked for by position. It is never stored. */
  token?: string | null | undefined;
  /** A warning that the rest cannot be reached for now. The gap stays open. */
  stuck?: string | undefined;
  /** Items may be missing from here down to a position, which stays open. The page goes on below it. */
  leftOpen?: { downTo: bigint; warning: string } | undefined;
  /** For a listing that cannot seek: how a later run can pick it up at this page. It is stored. */
  bookmark?: string | undefined;
}

/** What a stream knows when it turns an item into records. */
export interface Reading<Service, Part> {
  service: Service;
  partition: Part;
  /** Set when the item was delivered before: the time of that pass. */
  since: number | undefined;
  /** Set when hidden changes are looked for: the time of the last such look. */
  hiddenSince: number | undefined;
}

interface Incremental<Service, Schema extends z.ZodType, Part> extends StreamShape<Schema> {
  cursorField: string;
  /** The most records that one page gives. Pages are fetched side by side only where the batch has room for all. */
  pageSize: number;
  /** `notes` holds the saved note of each partition that has one, by id. */
  partitions(service: Service, notes: ReadonlyMap<string, string>): Promise<readonly Part[]>;
  /** True where all that `scope` selects was also selected by `saved`. */
  scopeCovers?(saved: string | undefined, scope: string | undefined): boolean;
}

/**
 * Ordered items in partitions, read newest first. It takes one of three forms:
 * - `position` alone: positions are unique, like message ids;
 * - `position` and `key`: positions can tie, like edit times;
 * - `key` alone: the listing gives no positions, so each page is a whole window of time, down to
 *   `reached`. This form needs a `clock`, and a `feed` that covers the head.
 */
export interface Timeline<Service, Schema extends z.ZodType, Part, Item>
  extends Incremental<Service, Schema, Part> {
  /** Give this, or `time`. */
  clock?: Clock;
  time?(item: Item): number;
  position?(item: Item): bigint;
  key?(item: Item): string;
  page(service: Service, partition: Part, request: PageRequest): Promise<Page<Item>>;
  /** May make requests, such as for a thread's replies. A `Refusal` leaves the item's position open. */
  records(item: Item, reading: Reading<Service, Part>): z.input<Schema>[] | Promise<z.input<Schema>[]>;
  /** Give this where `records` makes requests: how many records to expect, so that none is fetched past the batch. With 0 it must make none. */
  size?(item: Item, partition: Part): number;
  /** The latest time at which the item may have changed. It turns on the look-back and rechecking. */
  changedAt?(item: Item): number | undefined;
  /** True where the item's records can change with no sign on the item, like an edited reply. */
  hidesChanges?(item: Item): boolean;
  /** Hidden changes are looked for in the look-back too, and not only by rechecking. */
  looksBackForHidden?: boolean;
  /**
   * For a listing in which an item can turn up, unstamped, inside a closed range. Each version is
   * delivered once, for 20 characters of state an item; undefined leaves the item untracked. It needs `key`.
   */
  version?(item: Item, partition: Part): string | undefined;
  /** Positions this recent can still gain items. They are delivered, but not closed. */
  settleMs?: number;
  feed?: ChangeFeed<Service, z.input<Schema>, Part>;
  /** For further partitions, which are too many to remember. */
  listings?: Listings<Service, Part>;
  /** Reads the state of Airbyte's connector. Undefined where `saved` is not such a state. */
  importState?(saved: JsonObject): ((partition: Part) => ImportedRange | undefined) | undefined;
}

export interface ImportedRange {
  newest: bigint;
  /** Where the other connector began when the config has no `start_date`. By default, the beginning. */
  defaultStart?: number;
}

export interface Change<Item> {
  /** Called only if the batch has room, so it may make requests. */
  records(): Item[] | Promise<Item[]>;
  /** How many records to expect. The default is 1. */
  size?: number;
  /** Resumes just after this change. Without one, a batch cannot end here. */
  token?: string | undefined;
}

export interface ChangePage<Item> {
  changes: Change<Item>[];
  /** Resumes after this page. It is stored. */
  token: string;
  more: boolean;
}

export interface ChangeRequest {
  token: string | undefined;
  /** How many records the batch still has room for; Infinity without a limit. */
  limit: number;
  /** When the feed was last read to its end, or was started. */
  drainedAt: number | undefined;
  /** False where the timeline has yet to read the position, and so will bring the item as it is by then. */
  isSynced(position: bigint): boolean;
}

export interface ChangeFeed<Service, Item, Part> {
  /**
   * A token for the present moment, taken before any history is read; undefined where the partition
   * has no feed. Leave it out where `changes` without a token lists everything.
   */
  start?(service: Service, partition: Part): Promise<string | undefined>;
  /** `expired` is the warning to give when the service no longer knows the token. */
  changes(
    service: Service,
    partition: Part,
    request: ChangeRequest,
  ): Promise<ChangePage<Item> | { expired: string }>;
  /** The feed brings new items too, so the timeline's head is read only once, and again after an expiry. */
  coversHead?: boolean;
}

/** Read through the service's change token alone. */
export interface Feed<Service, Schema extends z.ZodType, Part>
  extends Incremental<Service, Schema, Part>,
    Omit<ChangeFeed<Service, z.input<Schema>, Part>, "coversHead"> {}
