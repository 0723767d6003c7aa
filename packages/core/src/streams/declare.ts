// Turns what a connector declares into a reader. The names of the options end here.
import type * as z from "zod";
import { isObject } from "../json.ts";
import { passAt } from "../ranges/passes.ts";
import { BEGINNING, covers, FUTURE } from "../ranges/ranges.ts";
import type { StreamState } from "../state/state.ts";
import { readVersions, versionOf } from "../state/versions.ts";
import type { ChangeFeed, Feed } from "./feed.ts";
import { type List, pagesOf } from "./list.ts";
import type { Listings } from "./listings.ts";
import {
  type FeedReader,
  type IncrementalReader,
  type Item,
  keyOf,
  type ListingsReader,
  type Page,
  type PageQuery,
  type Stream,
  type TimelineReader,
} from "./reader.ts";
import {
  type Incremental,
  keyOfRecord,
  type Named,
  type Partition,
  type Saved,
  StaleToken,
} from "./stream.ts";
import type { Timeline } from "./timeline.ts";

type AnyTimeline<Service> = Timeline<Service, z.ZodType, Partition, unknown>;

/** A stream that is read whole on every sync, optionally once for each of its parents. */
export function list<Service, Schema extends z.ZodType, Parent = undefined>(
  stream: List<Service, Schema, Parent>,
): Stream<Service> {
  const { primaryKey, pageSize } = stream;
  const keyOfOwn = (record: unknown): string => keyOfRecord(primaryKey, record);
  const identify = (parent: Parent, index: number): Named =>
    stream.parents
      ? (stream.identify?.(parent) ?? identityOf(parent, index))
      : { id: "", name: "the whole list" };
  return {
    ...stream,
    kind: "list",
    open: (service) => ({
      kind: "list",
      parts: async () =>
        ((await stream.parents?.(service)) ?? [undefined as Parent]).map((parent, index) => ({
          ...identify(parent, index),
          pages: () =>
            pagesOf((token, size) => stream.page(service, token, parent, { size }), keyOfOwn, pageSize),
        })),
    }),
  };
}

function identityOf(parent: unknown, index: number): Named {
  if (typeof parent === "string" || typeof parent === "number") return { id: String(parent) };
  if (!isObject(parent) || parent.id === undefined) return { id: `part ${index + 1}` };
  return { id: String(parent.id), name: typeof parent.name === "string" ? parent.name : undefined };
}

/** A stream that is read through the service's change token alone. */
export function feed<Service, Schema extends z.ZodType, Part extends Partition>(
  stream: Feed<Service, Schema, Part>,
): Stream<Service> {
  return {
    ...stream,
    kind: "feed",
    open: (service) => ({ ...incrementalReader(stream, service), feed: feedReader(stream, service) }),
  };
}

/** A stream of ordered items in partitions, read newest first, with the ranges tracked by core. */
export function timeline<Service, Schema extends z.ZodType, Part extends Partition, Value>(
  stream: Timeline<Service, Schema, Part, Value>,
): Stream<Service> {
  // The engine hands back only the partitions and items that this stream gave it.
  const untyped = stream as unknown as AnyTimeline<Service>;
  return {
    ...stream,
    kind: "timeline",
    infersDeletions: stream.compared?.deletion !== undefined,
    rereads: stream.changedAt !== undefined,
    open: (service) => ({
      ...incrementalReader(stream, service),
      mostRecordsInPage: stream.size ? Infinity : stream.pageSize,
      timeline: timelineReader(untyped, service),
      feed: untyped.feed && feedReader(untyped.feed, service),
    }),
  };
}

function incrementalReader<Service>(
  stream: Incremental<Service, z.ZodType, Partition>,
  service: Service,
): IncrementalReader {
  return {
    kind: "incremental",
    pageSize: stream.pageSize,
    mostRecordsInPage: stream.pageSize,
    partitions: async (saved, isRefresh) =>
      stream.partitions?.(
        service,
        new Map(saved.partitions.flatMap(({ id, note }) => (note ? [[id, note]] : []))),
        savedIn(saved, isRefresh),
      ) ?? [{ id: "", name: stream.name }],
    scopeCovers: (saved, scope) => saved === scope || stream.scopeCovers?.(saved, scope) === true,
    timeline: undefined,
    feed: undefined,
  };
}

function savedIn(state: StreamState, isRefresh: boolean): Saved {
  let versions: ReadonlyMap<string, string> | undefined;
  return {
    isRefresh,
    rangesOf: (partition) => state.partitions.find(({ id }) => id === partition)?.ranges,
    hasVersion(key) {
      versions ??= readVersions(state.versions);
      return versions.has(versionOf(key, undefined).slot);
    },
    lastRead(partition, position) {
      const found = state.partitions.find(({ id }) => id === partition);
      const { ranges = [], passes = [], deepPasses = [], aside = [] } = found ?? {};
      if (!covers(ranges, position) || aside.some(({ span }) => span?.newest === position)) return undefined;
      return { since: passAt(passes, position), hiddenSince: passAt(deepPasses, position) };
    },
  };
}

function feedReader<Service>(feed: ChangeFeed<Service, unknown, Partition>, service: Service): FeedReader {
  return {
    start: feed.start?.bind(feed, service),
    retry: feed.retry?.bind(feed, service),
    changes: (partition, { token, room, size, state, occasion }) =>
      feed.changes(service, partition, {
        ...occasion,
        token,
        size,
        limit: room,
        drainedAt: state.feed?.at,
        isSynced: (position) => covers(state.ranges ?? [], position),
      }),
  };
}

function timelineReader<Service>(stream: AnyTimeline<Service>, service: Service): TimelineReader {
  const seeksHidden = stream.looksBackForHidden ? "in look-backs too" : "in rechecks";
  return {
    traits: {
      form: stream.position ? (stream.key ? "tied" : "unique") : "windows",
      clock: stream.clock,
      settleMs: stream.settleMs ?? 0,
      freeLookbackMs: stream.freeLookbackMs ?? 0,
      showsChanges: Boolean(stream.changedAt ?? stream.version),
      seeksHidden: stream.hidesChanges ? seeksHidden : "never",
      closesHead: stream.feed?.coversHead === true,
      spansTime: stream.spansTime,
    },
    compared: stream.compared,
    page: (partition, query) => fetchPage(stream, service, partition, query),
    records: (partition, item, { since, hiddenSince, from, compared, size, state }) =>
      stream.records(item.value, {
        service,
        partition,
        since,
        hiddenSince,
        from,
        compared,
        size,
        isSynced: (position) => covers(state.ranges ?? [], position),
      }),
    nameOf: (item) => stream.nameOf?.(item.value) ?? `item ${keyOf(item)}`,
    find:
      stream.find &&
      (async (partition, key) => {
        const value = await stream.find?.(service, partition, key);
        return value === undefined ? undefined : describe(stream, partition, value);
      }),
    lookbackMsOf: ({ relist }) => relist && { never: 0, always: Infinity }[relist],
    importState: (saved) => (stream.clock ? stream.importState?.(saved) : undefined),
    listings: stream.listings && stream.clock && listingsReader(stream.listings, service),
  };
}

async function fetchPage<Service>(
  stream: AnyTimeline<Service>,
  service: Service,
  partition: Partition,
  { span, enough, extent, room, size, token, stored, occasion }: PageQuery,
): Promise<Page | { staleToken: string }> {
  try {
    const { items, end, reached, upTo, stuck, leftOpen, bookmark, ...page } = await stream.page(
      service,
      partition,
      {
        ...occasion,
        olderThan: boundAbove(span.newest),
        newerThan: span.oldest <= 0n ? undefined : span.oldest - 1n,
        enoughAt: enough === undefined ? undefined : enough - 1n,
        limit: Math.max(1, room),
        size,
        token,
        whole: extent === "all",
        isRecheck: extent === "cheap",
        bookmark: stored,
      },
    );
    return {
      items: items.map((value) => describe(stream, partition, value)),
      reached: end ? BEGINNING : reached,
      upTo,
      shownDownTo: page.shownDownTo,
      withheld: page.withheld,
      token: page.token || undefined,
      open: stuck ? { downTo: "the end", warning: stuck } : leftOpen,
      store: bookmark,
    };
  } catch (error) {
    if (error instanceof StaleToken) return { staleToken: error.message };
    throw error;
  }
}

function describe<Service>(stream: AnyTimeline<Service>, partition: Partition, value: unknown): Item {
  const size = stream.size?.(value, partition);
  return {
    value,
    position: stream.position?.(value) ?? 0n,
    key: stream.key?.(value),
    group: stream.group?.(value),
    time: stream.time?.(value),
    changedAt: stream.changedAt?.(value),
    hidesChanges: stream.hidesChanges?.(value) ?? false,
    // An item of no size is another partition's, whose version must stay.
    version: stream.version && (stream.version(value, partition) ?? (size === 0 ? undefined : null)),
    size,
  };
}

function listingsReader<Service>(listings: Listings<Service, Partition>, service: Service): ListingsReader {
  return {
    clock: listings.clock,
    all: () => listings.all(service),
    page: (listing, { newest, isFresh, size }) =>
      listings.page(service, listing, { olderThan: boundAbove(newest), isFresh, size }),
    awake: (awake) => listings.awake(service, awake),
  };
}

function boundAbove(newest: bigint): bigint | undefined {
  return newest === FUTURE ? undefined : newest + 1n;
}
