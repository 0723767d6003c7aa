// How much of each source is in its archive, and whether its syncs are well.
import { type PartitionCoverage, type StreamCoverage, unreadIn } from "@gapless/archive";
import type { Announcement } from "@gapless/model";
import type { Index } from "../indexing/database.ts";
import type { Source, SourceOverview } from "./answers.ts";
import { conversationCount, conversationsIn } from "./conversations.ts";
import { errorOf, type Shelved } from "./shelf.ts";

const LISTED_CONVERSATIONS = 8;
const MOST_ROWS = 100;
const MOST_UNREAD = 20;

/** The streams whose ranges tell which entries are synced. */
export function historyStreams({ indexed, health }: Shelved): StreamCoverage[] {
  const names = indexed?.index.setting<Announcement>("announcement")?.history ?? [];
  return health?.streams.filter(({ name }) => names.includes(name)) ?? [];
}

export function sourceOf(shelved: Shelved, at: number): Source {
  const { archive, indexed, health } = shelved;
  const error = errorOf(shelved);
  return {
    archive: at,
    file: archive.file,
    source: archive.source,
    isMapped: archive.mapping !== undefined,
    error,
    needsAttention: Boolean(error || health?.problems.length || indexed?.unread.length),
    hasGaps: historyStreams(shelved).some(({ partitions }) => partitions.some(({ gaps }) => gaps.length > 0)),
    conversationCount: indexed ? conversationCount(indexed.index) : 0,
    conversations: indexed ? conversationsIn(indexed.index, "", 0, LISTED_CONVERSATIONS) : [],
  };
}

export function overviewOf(shelved: Shelved, at: number): SourceOverview {
  const { archive, indexed, health } = shelved;
  const streams = health?.streams ?? [];
  const unread = streams.flatMap((stream) =>
    unreadIn(stream).map(({ name, cause }) => `${stream.name}, ${name}: ${cause}`),
  );
  const further = unread.length - MOST_UNREAD;
  const isComplete = ({ status }: PartitionCoverage): boolean => status === "complete";
  return {
    archive: at,
    file: archive.file,
    source: archive.source,
    isMapped: archive.mapping !== undefined,
    to: archive.store.address(""),
    counts: indexed && countsOf(indexed.index),
    lastSync: health?.lastSync,
    problems: [errorOf(shelved) ?? [], health?.problems ?? [], indexed?.unread ?? []].flat(),
    unread:
      further > 0
        ? [...unread.slice(0, MOST_UNREAD), `And ${further} more, which "gapless status" lists.`]
        : unread,
    streams: streams
      .filter(({ partitions }) => partitions.length > 0)
      .map(({ name, partitions }) => ({
        name,
        complete: partitions.filter(isComplete).length,
        total: partitions.length,
        rows: partitions
          .toSorted((a, b) => Number(isComplete(a)) - Number(isComplete(b)))
          .slice(0, MOST_ROWS),
      })),
  };
}

function countsOf(index: Index): SourceOverview["counts"] {
  const count = (query: string): number =>
    index.get<{ count: number }>(`SELECT (${query}) AS count`)?.count ?? 0;
  const copies = count("SELECT count(*) - count(DISTINCT same_as) FROM entries WHERE same_as IS NOT NULL");
  return {
    entries: count("SELECT count(*) FROM entries") - copies,
    conversations: conversationCount(index),
    people: count("SELECT count(*) FROM people"),
    files: count("SELECT count(*) FROM files"),
  };
}
