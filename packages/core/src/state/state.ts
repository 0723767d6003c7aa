// What a stream remembers between syncs. Times are epoch milliseconds, by the service's clock.
import type { Passes } from "../ranges/passes.ts";
import type { Range, Span } from "../ranges/ranges.ts";

export interface StreamState {
  account?: string | undefined;
  /** The start date in force. */
  start?: number | undefined;
  /** Under `keep`: the archive may lack older records, whatever the rest of this state says. */
  agedBefore?: number | undefined;
  /** Names the full refresh that this state would resume. */
  refresh?: string | undefined;
  /** Marks a full refresh that lacks something, for a destination that is sent no statuses. */
  isIncomplete?: true | undefined;
  /** Its files were listed and not sent, so its ranges vouch for none. */
  listsFiles?: true | undefined;
  lastSync?: SyncTime | undefined;
  /** A digest of the version that was delivered, for each item that has one. */
  versions?: string | undefined;
  /** Under `track_changes`: a digest of each record in the look-back, by partition. */
  digests?: Record<string, string> | undefined;
  /** What is set aside outside any partition: a server, a user, or a parent of a list. */
  aside?: Aside[] | undefined;
  /** Least recently served first. */
  partitions: PartitionState[];
}

/** When a sync began. */
export interface SyncTime {
  at: number;
  /** How far the service's clock was then ahead of ours. */
  aheadMs: number;
  /** Where the two disagreed: a time before the first sync in which they did. */
  certain?: number | undefined;
}

export interface PartitionState {
  id: string;
  name?: string | undefined;
  scope?: string | undefined;
  /** The connector's own stored value. */
  note?: string | undefined;
  /** The connector's own stored value for each purpose of a scan, dropped when that scan ends. */
  bookmarks?: Record<string, string | undefined> | undefined;
  /** Absent until the partition is first read; empty if it held nothing. */
  ranges?: Range[] | undefined;
  /** When it was last asked for, where both that and its listing found it empty. */
  emptyAt?: number | undefined;
  passes?: Passes | undefined;
  /** The passes that also looked for changes which an item hides. */
  deepPasses?: Passes | undefined;
  deepTie?: DeepTie | undefined;
  /** The time of the pass that was taken over from another connector. */
  importedAt?: number | undefined;
  windows?: BegunWindow[] | undefined;
  /**
   * `at` is the start of the last complete drain, and absent before the first. With `lists`, starting
   * without the token would list everything; otherwise it would skip the changes since.
   */
  feed?: { token: string; at?: number | undefined; lists?: true | undefined } | undefined;
  /** Set on a listing of dormant partitions. Its ranges are over the listing. */
  finished?: Finished | undefined;
  /** Gaps are served in the order of this count, lowest first. */
  turn?: number | undefined;
  refused?: true | undefined;
  /** Why, and since when. It is stored only beside `refused`, which earlier states have alone. */
  refusal?: Withheld | undefined;
  /** The service does not give what lies `at` this position, although it gives the rest. */
  withheld?: (Withheld & { at: bigint }) | undefined;
  /** The service no longer lists it, or the config no longer selects it, and a sync has said so. */
  isUnlisted?: true | undefined;
  aside?: Aside[] | undefined;
}

export interface Withheld {
  cause: string;
  since: number;
}

/** A look for hidden changes stopped among the items at one position. */
export interface DeepTie {
  position: bigint;
  /** How many of them are done. */
  done: number;
  /** When the look began them. */
  at: number;
  /** It stopped inside the next one. */
  inside?: { key: string; from: string } | undefined;
}

/** A window that was stopped partway: its items from key `after` upwards are done. */
export interface BegunWindow extends Span {
  after: string;
}

/** What a listing keeps in place of the partitions that it has finished. Positions are those of their items. */
export interface Finished {
  /** They were read down to here. */
  floor: bigint;
  /** The highest position that any of them held. */
  newest: bigint;
  /** Delivered, by the pass `at`, for every partition of the listing that has no state of its own. */
  vouched?: (Span & { at: number }) | undefined;
}

/** Something that the reading went past, and that is kept for another try. */
export interface Aside {
  /** An item of a timeline, a change of a feed, a page, a partition's whole feed, or a part of the stream. */
  kind: "item" | "change" | "page" | "feed" | "part";
  key: string;
  name: string;
  /** An item's position or window, or the newest position that a page was asked for. */
  span?: Span | undefined;
  /** The connector's own stored value for a change. */
  note?: string | undefined;
  /** Absent while it is merely unfinished, such as a long thread that the time limit cut. */
  failure?: Failure | undefined;
  triedAt: number;
  /** For an item that was delivered before: the times that its changes are wanted from. */
  since?: number | undefined;
  hiddenSince?: number | undefined;
  /**
   * The item's records up to `from` are delivered, as they were `at` that time. With `isStale`, a scan has
   * gone past it since, so they need another look.
   */
  resume?: { from: string; at: number; isStale?: true | undefined } | undefined;
  /** Set once all of it that can be read is delivered: how many records that was. */
  inPart?: number | undefined;
  /** The smallest of its files that are over the limit on downloads. */
  tooLargeBytes?: number | undefined;
}

export interface Failure {
  cause: string;
  since: number;
  /** The service withholds it on purpose. That is only ever a warning. */
  isRefusal?: true | undefined;
  /** No sync has ended with an error for it yet. */
  isUntold?: true | undefined;
}

/** Nothing is wrong with it but a file over the limit, so it gets no second try, and is no part of the bound. */
export function onlyAwaitsLimit({ tooLargeBytes, failure, resume }: Aside): boolean {
  return tooLargeBytes !== undefined && !failure && !resume;
}
