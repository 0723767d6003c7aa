// What the saved state of a stream says is synced, in dates, and what it says could not be read.
import {
  type Aside,
  BEGINNING,
  ConfigError,
  FUTURE,
  higher,
  type JsonObject,
  MEGABYTE,
  onlyAwaitsLimit,
  type PartitionState,
  readStateInTurn,
  UNDATED,
} from "@gapless/core";

/** Epoch milliseconds. A null `from` is the beginning of history; a null `to` is the present. */
export interface Period {
  from: number | null;
  to: number | null;
}

export interface PartitionCoverage {
  id: string;
  name: string;
  status: "complete" | "backfilling" | "not started" | "refused";
  /** Oldest first. A null `from` reaches the beginning of history, whose date is not known. */
  synced: { from: number | null; to: number }[];
  gaps: Period[];
  /** The service's change feed keeps it current. */
  hasFeed: boolean;
  /** Set where it is refused. */
  refusal?: { cause: string; since: number };
  /** The service no longer lists it, or the config no longer selects it. */
  isUnlisted?: true;
}

export interface StreamCoverage {
  name: string;
  /** Empty for a list, which is read whole. */
  partitions: PartitionCoverage[];
  setAside: SetAside[];
  /** Under `keep`: what is older has aged out, and is neither synced nor a gap. */
  agedOutBefore?: number;
  /** Why nothing is known of it. */
  unreadable?: string;
}

/** Something that could not be read, and that each sync tries again. */
export interface SetAside {
  name: string;
  cause: string;
  since: number;
  refused: boolean;
  /** It waits for a higher limit on downloads, and is not tried until then. */
  too_large?: true;
  /** Its partition is no longer listed or selected, so no sync tries it. */
  unlisted?: true;
}

const BY_NAME = new Intl.Collator("en", { numeric: true });

/** A source of someone's own may have a newer core than ours. */
export function describeStream(
  name: string,
  saved: JsonObject,
  mayBeNewer: boolean,
  keptFrom?: number,
): StreamCoverage {
  try {
    return coverageOf(name, saved, keptFrom);
  } catch (error) {
    if (!(mayBeNewer && error instanceof ConfigError)) throw error;
    const unreadable = "its state is in a form that this version of gapless cannot read";
    return { name, partitions: [], setAside: [], unreadable };
  }
}

/** All that is known to be missing, other than by a batch or time limit. */
export function unreadIn({ setAside, partitions }: StreamCoverage): SetAside[] {
  const refused = partitions.flatMap(({ name, refusal }) =>
    refusal ? { name, ...refusal, refused: true } : [],
  );
  return [...setAside, ...refused];
}

function coverageOf(name: string, saved: JsonObject, keptFrom: number | undefined): StreamCoverage {
  const { partitions, aside = [], start: asked = null, lastSync } = readStateInTurn(name, saved);
  // What is erased stays so until the next sync, even if `keep` is gone by now.
  const limits = [keptFrom, saved.agedBefore].filter((time) => typeof time === "number");
  const limit = limits.length > 0 ? Math.max(...limits) : undefined;
  const start = limit === undefined ? asked : Math.max(limit, asked ?? limit);
  const coverage: StreamCoverage = { name, partitions: [], setAside: aside.flatMap(describeAside) };
  for (const whole of partitions) {
    const partition = limit === undefined ? whole : withoutAged(whole, limit);
    for (const thing of setAsideIn(partition)) coverage.setAside.push(thing);
    if (!isEmptyListing(partition))
      coverage.partitions.push(syncedFrom(describePartition(partition, start, lastSync?.at), limit));
  }
  if (limit !== undefined && coverage.partitions.length > 0) coverage.agedOutBefore = limit;
  coverage.partitions.sort((a, b) => BY_NAME.compare(a.name, b.name));
  return coverage;
}

/** As the next sync will leave it, as far as that can be told without the stream's clock. */
function withoutAged(state: PartitionState, limit: number): PartitionState {
  const { ranges, aside, withheld } = state;
  const isOld = ({ newest, newestTime }: NonNullable<typeof ranges>[number]): boolean =>
    newest !== FUTURE && newestTime < limit;
  const highestOld = (ranges ?? [])
    .filter((range) => isOld(range) || (range.oldest !== BEGINNING && range.oldestTime <= limit))
    .map((range) => (isOld(range) ? range.newest : range.oldest - 1n))
    .reduce(higher, BEGINNING - 1n);
  // An old item that was read before is kept for its recent changes.
  const young = aside?.filter(({ span, since }) => !span || span.newest > highestOld || since !== undefined);
  return {
    ...state,
    // An old range stays as a point at the limit, since it shows where the gap above it begins.
    ranges: ranges?.map((range) => ({ ...range, newestTime: Math.max(range.newestTime, limit) })),
    aside: young?.length ? young : undefined,
    withheld: withheld && withheld.at > highestOld ? withheld : undefined,
  };
}

/** Most channels have no archived threads, and their empty listings would crowd the chart. */
function isEmptyListing({ finished, ranges, refused, withheld, aside }: PartitionState): boolean {
  return finished !== undefined && ranges?.length === 0 && !refused && !withheld && !aside;
}

function setAsideIn({ id, name = id, aside = [], withheld, isUnlisted }: PartitionState): SetAside[] {
  const things = aside.flatMap(describeAside);
  if (withheld)
    things.push({ name: `some of ${name}`, cause: withheld.cause, since: withheld.since, refused: true });
  return isUnlisted ? things.map((thing) => ({ ...thing, unlisted: true })) : things;
}

function describeAside({ name, failure, tooLargeBytes, triedAt }: Aside): SetAside[] {
  if (failure)
    return [{ name, cause: failure.cause, since: failure.since, refused: failure.isRefusal === true }];
  if (tooLargeBytes === undefined) return [];
  const cause = `Raise max_download_mb to ${Math.ceil(tooLargeBytes / MEGABYTE)} or more to store its file.`;
  return [{ name, cause, since: triedAt, refused: false, too_large: true }];
}

function describePartition(
  state: PartitionState,
  start: number | null,
  lastSync: number | undefined,
): PartitionCoverage {
  const { id, name = id, refused, refusal, isUnlisted } = state;
  const gaps = gapsOf(state, start);
  const isWhole = gaps.length === 0 && !state.withheld && (state.aside ?? []).every(onlyAwaitsLimit);
  const progress = isWhole ? "complete" : isStarted(state) ? "backfilling" : "not started";
  // Earlier states do not say why, or since when.
  const unexplained = (): { cause: string; since: number } => ({
    cause: `The service refused ${name} when it was last tried.`,
    since: lastSync ?? Date.now(),
  });
  return {
    id,
    name,
    status: refused ? "refused" : progress,
    synced: syncedOf(state, start),
    gaps,
    hasFeed: state.feed !== undefined,
    ...(refused && { refusal: refusal ?? unexplained() }),
    ...(isUnlisted && { isUnlisted }),
  };
}

function syncedFrom(coverage: PartitionCoverage, limit: number | undefined): PartitionCoverage {
  if (limit === undefined) return coverage;
  const synced = coverage.synced
    .filter(({ to }) => to > limit)
    .map(({ from, to }) => ({ from: Math.max(from ?? limit, limit), to }));
  return { ...coverage, synced };
}

function isStarted({ ranges, feed }: PartitionState): boolean {
  return ranges !== undefined || feed !== undefined;
}

function syncedOf(
  { ranges, feed, importedAt }: PartitionState,
  start: number | null,
): PartitionCoverage["synced"] {
  // A feed that begins by listing everything needs no ranges.
  if (!ranges) return feed?.lists && feed.at !== undefined ? [{ from: start, to: feed.at }] : [];
  // Earlier states gave an imported range, and the last window below a feed, the date of its top.
  const mayBeMisdated = importedAt !== undefined || ranges[0]?.newest === FUTURE;
  return ranges.toReversed().map(({ newest, oldest, newestTime, oldestTime }) => ({
    from: oldest === BEGINNING && (oldestTime === UNDATED || mayBeMisdated) ? null : oldestTime,
    to: newest === FUTURE ? Math.max(newestTime, feed?.at ?? 0) : newestTime,
  }));
}

function gapsOf(state: PartitionState, start: number | null): Period[] {
  const ranges = (state.ranges ?? []).toReversed();
  // A feed's first listing, and a first window, have no dates until they end.
  const isListing =
    ranges.length === 0 && (state.windows !== undefined || (state.feed && state.feed.at === undefined));
  if (!isStarted(state) || isListing) return [{ from: start, to: null }];
  return ranges
    .map((range, index) => ({ range, from: ranges[index - 1]?.newestTime ?? start }))
    .filter(({ range }) => range.oldest !== BEGINNING && range.oldestTime > (start ?? -Infinity))
    .map(({ range, from }) => ({ from, to: range.oldestTime }));
}
