import { BEGINNING, type JsonObject, type PartitionState, parseState } from "@gapless/core";

/** Epoch milliseconds. A null `from` is the beginning of history; a null `to` is the present. */
export interface Period {
  from: number | null;
  to: number | null;
}

export interface PartitionCoverage {
  id: string;
  name: string;
  status: "complete" | "backfilling" | "not started" | "refused";
  /** Oldest first. */
  synced: { from: number; to: number }[];
  gaps: Period[];
  /** The service's change feed keeps it current. */
  hasFeed: boolean;
}

export interface StreamCoverage {
  name: string;
  /** Empty for a list, which is read whole. */
  partitions: PartitionCoverage[];
}

/** What a stream's saved state says is synced, in dates. */
export function describeStream(name: string, saved: JsonObject): StreamCoverage {
  const { partitions, start = null } = parseState(name, saved);
  return {
    name,
    partitions: partitions
      // Most channels have no archived threads, and their empty listings would crowd the chart.
      .filter(({ forgotten, ranges, refused }) => !forgotten || refused || ranges?.length !== 0)
      .map((partition) => describePartition(partition, start))
      .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })),
  };
}

function describePartition(state: PartitionState, start: number | null): PartitionCoverage {
  const ranges = (state.ranges ?? []).toReversed();
  const synced = ranges.map((range) => ({ from: range.oldestTime, to: range.newestTime }));
  const gaps: Period[] = ranges
    .map((range, index) => ({ range, from: ranges[index - 1]?.newestTime ?? start }))
    .filter(({ range }) => range.oldest !== BEGINNING && range.oldestTime > (start ?? -Infinity))
    .map(({ range, from }) => ({ from, to: range.oldestTime }));
  const isStarted = state.ranges !== undefined || state.feed !== undefined;
  // A feed's first listing, and a first window, have no dates until they end.
  const isListing = ranges.length === 0 && (state.windows !== undefined || (state.feed && !state.feed.at));
  if (!isStarted || isListing) gaps.push({ from: start, to: null });
  const progress = gaps.length === 0 ? "complete" : isStarted ? "backfilling" : "not started";
  return {
    id: state.id,
    name: state.name ?? state.id,
    status: state.refused ? "refused" : progress,
    synced,
    gaps,
    hasFeed: state.feed !== undefined,
  };
}
