// A stream as the engine sees it: bound to its client, and with its options put in a few general terms.
import type { JsonObject } from "../json.ts";
import type { Clock } from "../ranges/clock.ts";
import type { Span } from "../ranges/ranges.ts";
import type { PartitionState, StreamState } from "../state/state.ts";
import type { ChangePage, KeptChange } from "./feed.ts";
import type { ListingPage } from "./listings.ts";
import type { Named, Occasion, Partition, Records, Sized, StreamShape } from "./stream.ts";
import type { Compared, ImportedRange, WantedForComparing } from "./timeline.ts";

/** A declared stream, ready to be run. */
export interface Stream<Service> extends StreamShape {
  kind: "list" | "timeline" | "feed";
  cursorField?: string;
  /** It compares change stamps with the times of its passes. */
  rereads?: boolean;
  /** Under `track_changes` it infers deletions, so its records gain their fields. */
  infersDeletions?: boolean;
  /** It would skip rows if the sync's time were ahead of the service's. */
  needsServiceTime?: boolean;
  open(service: Service): ListReader | IncrementalReader;
}

export interface ListReader {
  kind: "list";
  /** One for each parent, or one in all. */
  parts(): Promise<(Named & { pages(): AsyncGenerator<unknown[]> })[]>;
}

export interface IncrementalReader {
  kind: "incremental";
  /** The most records that one page can give. It is Infinity where items have many. */
  mostRecordsInPage: number;
  pageSize: number;
  partitions(saved: StreamState, isRefresh: boolean): Promise<readonly Partition[]>;
  scopeCovers(saved: string | undefined, scope: string | undefined): boolean;
  timeline: TimelineReader | undefined;
  feed: FeedReader | undefined;
}

/** What the plans need to know of a timeline. */
export interface Traits {
  form: "unique" | "tied" | "windows";
  clock: Clock | undefined;
  settleMs: number;
  /** How far back a head is read as long as that takes no further request. */
  freeLookbackMs: number;
  /** A listed item shows whether it has changed, by a stamp or a version. */
  showsChanges: boolean;
  /** Which reads look for the changes that items hide. */
  seeksHidden: "never" | "in rechecks" | "in look-backs too";
  /** A range may reach up to the future, since something else brings the new items. */
  closesHead: boolean;
  /** An item's records can be far older or younger than the item. */
  spansTime?: boolean | undefined;
}

/** A listed item, with all that the engine decides by. */
export interface Item {
  value: unknown;
  /** In a window, where items have none, the window's own. */
  position: bigint;
  /** Absent where positions are unique. */
  key: string | undefined;
  /** Orders a window's items before their keys do. */
  group?: string | undefined;
  time: number | undefined;
  changedAt: number | undefined;
  hidesChanges: boolean;
  /** `null` drops the stored version, because the item now comes some other way. */
  version: string | null | undefined;
  /** The records to expect, where making them takes requests. */
  size: number | undefined;
}

export interface PlacedItem extends Item {
  /** How many items at the same position came before it in this scan. */
  placeInTie: number;
}

export interface PageQuery extends Sized {
  span: Span;
  /** How much of the span is wanted: its newest items, all of a window, or whatever is cheap to reach. */
  extent: "newest" | "all" | "cheap";
  /** Below this position, only what fits in the page is wanted. */
  enough?: bigint | undefined;
  room: number;
  token: string | undefined;
  /** What the last page of such a read had stored. */
  stored: string | undefined;
  occasion: Occasion;
}

export interface Page {
  items: Item[];
  /** The page proves that there are no further items from here upwards. */
  reached: bigint | undefined;
  /** That proof holds up to here, even above the page's newest item. */
  upTo?: bigint | undefined;
  token: string | undefined;
  /** Items may be missing down to here, or all the way. That span stays open. */
  open: { downTo: bigint | "the end"; warning: string } | undefined;
  /** Why some of the oldest items are listed and not given. */
  withheld?: string | undefined;
  /** Below this, an item may be absent only because it is withheld. */
  shownDownTo?: bigint | undefined;
  store: string | undefined;
}

export interface Since {
  /** Set when the item was delivered before: the time of that pass. */
  since: number | undefined;
  /** Set when hidden changes are looked for: the time of the last such look. */
  hiddenSince: number | undefined;
  /** Set when the item is read on from a place inside it. */
  from: string | undefined;
  compared?: WantedForComparing | undefined;
}

export interface TimelineReader {
  traits: Traits;
  compared: Compared<unknown, Partition> | undefined;
  /** Gives the reason where the service refuses the token. */
  page(partition: Partition, query: PageQuery): Promise<Page | { staleToken: string }>;
  records(
    partition: Partition,
    item: Item,
    reading: Since & Sized & { state: PartitionState },
  ): Records<unknown> | Promise<Records<unknown>>;
  nameOf(item: Item): string;
  find: ((partition: Partition, key: string) => Promise<Item | undefined>) | undefined;
  /** A partition's own look-back, where it has one. With 0 it is never listed again. */
  lookbackMsOf(partition: Partition): number | undefined;
  importState(saved: JsonObject): ((partition: Partition) => ImportedRange | undefined) | undefined;
  listings: ListingsReader | undefined;
}

export interface ListingsReader {
  clock: Clock;
  all(): Promise<readonly Partition[]>;
  page(
    listing: Partition,
    query: Sized & { newest: bigint; isFresh: boolean },
  ): Promise<ListingPage<Partition>>;
  awake(listings: readonly Partition[]): Promise<readonly Partition[]>;
}

export interface FeedReader {
  start: ((partition: Partition) => Promise<string | undefined>) | undefined;
  changes(
    partition: Partition,
    query: Sized & { token: string | undefined; room: number; state: PartitionState; occasion: Occasion },
  ): Promise<ChangePage<unknown> | { expired: string }>;
  retry: ((partition: Partition, change: KeptChange) => Promise<Records<unknown>>) | undefined;
}

export function keyOf({ key, position }: Pick<Item, "key" | "position">): string {
  return key ?? String(position);
}
