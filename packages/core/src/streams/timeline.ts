import type * as z from "zod";
import type { JsonObject } from "../json.ts";
import type { Clock } from "../ranges/clock.ts";
import type { ChangeFeed } from "./feed.ts";
import type { Listings } from "./listings.ts";
import type { Incremental, Occasion, Records, Sized } from "./stream.ts";

export interface PageRequest extends Sized, Occasion {
  /** Both bounds are exclusive, and absent where the gap is open. Core drops items outside them. */
  olderThan: bigint | undefined;
  newerThan: bigint | undefined;
  /** Set where the items at or below this position are wanted only as far as they fit in the page. */
  enoughAt?: bigint | undefined;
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
  /** For a page that is a window of time: its top. A head is closed up to there, and not only to its newest item. */
  upTo?: bigint | undefined;
  /** Continues this listing. Without one, the next page is asked for by position. It is never stored. */
  token?: string | null | undefined;
  /** A warning that the rest cannot be reached for now. The gap stays open. */
  stuck?: string | undefined;
  /** Items may be missing from here down to a position, which stays open. The page goes on below it. */
  leftOpen?: { downTo: bigint; warning: string } | undefined;
  /** A warning that some of the oldest items are listed and not given. It stands until the oldest page comes without one. */
  withheld?: string | undefined;
  /** Below this position the service may withhold items, so their absence is no deletion. */
  shownDownTo?: bigint | undefined;
  /** For a listing that cannot seek: how a later run can pick it up at this page. It is stored. */
  bookmark?: string | undefined;
}

/** What a stream knows when it turns an item into records. */
export interface Reading<Service, Part> extends Sized {
  service: Service;
  partition: Part;
  /** Set when the item was delivered before: the time of that pass. */
  since: number | undefined;
  /** Set when hidden changes are looked for: the time of the last such look. */
  hiddenSince: number | undefined;
  /** Set when an item goes on from the `next` of its earlier records. */
  from: string | undefined;
  /** Set when an item is read again to be compared. Each record that it wants must be given, or it counts as deleted. */
  compared?: WantedForComparing | undefined;
  /** False where the timeline has yet to read the position. */
  isSynced(position: bigint): boolean;
}

export interface WantedForComparing {
  /** The records that state has a digest of. */
  ids: ReadonlySet<string>;
  /** No record that is wanted is older. */
  since: number;
  wants(id: string, time: number): boolean;
}

/** How records are compared under `track_changes`, which delivers those in the look-back whose digest has changed. */
export interface Compared<Row, Part> {
  /**
   * The record's id, in letters, digits and dots; the position of the item that gives it; and the time by which
   * it is in the look-back. Undefined leaves it uncompared. It is also given deletions, which need no time.
   */
  identify(record: Row): { id: string; item: bigint; time: number } | undefined;
  /**
   * All that makes a new version, edit time included, and nothing that differs between reads. Usually it is one
   * part. A further one is for what the service gives only at times, and undefined then counts as unchanged.
   */
  parts(record: Row): unknown[];
  /** Leave it out where a record's absence from a page proves nothing. */
  deletion?(absent: { id: string; item: bigint }, partition: Part): Row;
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
  /** In a window, items of one group come together, so that a sync seldom ends among those that share a request. */
  group?(item: Item): string;
  page(service: Service, partition: Part, request: PageRequest): Promise<Page<Item>>;
  /** May make requests, such as for a thread's replies. If it fails, the item alone is set aside. */
  records(
    item: Item,
    reading: Reading<Service, Part>,
  ): Records<z.input<Schema>> | Promise<Records<z.input<Schema>>>;
  /** Names an item that is set aside, such as "thread 1700000000.000100". By default, its key or position does. */
  nameOf?(item: Item): string;
  /** Fetches an item that was set aside; undefined if it is gone. Without this, its position is listed again. */
  find?(service: Service, partition: Part, key: string): Promise<Item | undefined>;
  /** Give this where `records` makes requests: how many records to expect, so that none is fetched past the batch. With 0 it must make none. */
  size?(item: Item, partition: Part): number;
  /** The latest time at which the item may have changed. It turns on the look-back and rechecking. */
  changedAt?(item: Item): number | undefined;
  /** True where the item's records can change with no sign on the item, like an edited reply. */
  hidesChanges?(item: Item): boolean;
  /** For large pages. The room that a head leaves in its last page is filled with items up to this old, for their stamps. */
  freeLookbackMs?: number;
  /** Hidden changes are looked for in the look-back too, and not only by rechecking. */
  looksBackForHidden?: boolean;
  /**
   * An item's records have times of their own, like a page's comments. Under `keep` the stream leaves out the old
   * ones. Core then looks for hidden changes in old items too, and reads everything again if `keep` grows.
   */
  spansTime?: boolean | undefined;
  /**
   * For a listing in which an item can turn up, unstamped, inside a closed range. Each version is
   * delivered once, for 20 characters of state an item; undefined leaves the item untracked. It needs `key`.
   */
  version?(item: Item, partition: Part): string | undefined;
  /** For `track_changes`. It needs unique positions and `changedAt`, and covers the records of `feed` too. */
  compared?: Compared<z.input<Schema>, Part>;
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
