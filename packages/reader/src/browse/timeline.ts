// A page of a conversation or a thread. It is found through an index, so its cost does not grow with the archive.
import type { Index } from "../indexing/database.ts";
import { entryWithId } from "../indexing/entries.ts";
import { type EntryRow, IS_BEST_COPY } from "../indexing/schema.ts";
import { threadStart } from "../indexing/settle.ts";

/** At most one is set. With none, a conversation opens at its newest entry that is not in the future. */
export interface Place {
  before?: string | undefined;
  after?: string | undefined;
  entry?: string | undefined;
  time?: number | undefined;
}

export interface Page {
  rows: EntryRow[];
  hasOlder: boolean;
  hasNewer: boolean;
  start: string | undefined;
}

type Key = [time: number, sequence: number, number: number];

const PAGE_ENTRIES = 50;
const keyOf = ({ time, sequence, number }: EntryRow): Key => [time, sequence, number];
const keyAt = (time: number): Key => [time, -Infinity, 0];

export function pageOf(index: Index, conversation: number, thread: string | undefined, place: Place): Page {
  const rowsFrom = (key: Key, comparison: "<" | ">" | ">="): { rows: EntryRow[]; hasMore: boolean } => {
    const order = comparison === "<" ? "DESC" : "ASC";
    const select = (condition: string): string =>
      `SELECT * FROM entries AS e WHERE ${condition} AND ${IS_BEST_COPY} AND (time, sequence, number) ${comparison} (?2, ?3, ?4)
       ORDER BY time ${order}, sequence ${order}, number ${order} LIMIT ${PAGE_ENTRIES + 1}`;
    const rows = index.all<EntryRow>(
      select(thread === undefined ? "conversation = ?1 AND is_folded = 0" : "thread = ?1 AND id != ?1"),
      ...[thread ?? conversation, ...key],
    );
    const kept = rows.slice(0, PAGE_ENTRIES);
    return { rows: comparison === "<" ? kept.reverse() : kept, hasMore: rows.length > PAGE_ENTRIES };
  };
  // The entry that starts a thread comes first, whatever its time, and need not name the thread itself.
  const olderThan = (key: Key): ReturnType<typeof rowsFrom> => {
    const older = rowsFrom(key, "<");
    const first = thread === undefined || older.hasMore ? undefined : entryWithId(index, thread);
    return first ? { ...older, rows: [first, ...older.rows] } : older;
  };

  if (place.before !== undefined) {
    const { rows, hasMore } = olderThan(parseCursor(place.before));
    return { rows, hasOlder: hasMore, hasNewer: true, start: undefined };
  }
  if (place.after !== undefined) {
    const { rows, hasMore } = rowsFrom(parseCursor(place.after), ">");
    return { rows, hasOlder: true, hasNewer: hasMore, start: undefined };
  }
  const wanted = wantedEntry(index, thread, place);
  const opening = thread === undefined ? Date.now() : -Infinity;
  const key = wanted && wanted.id !== thread ? keyOf(wanted) : keyAt(place.time ?? opening);
  const [older, newer] = [olderThan(key), rowsFrom(key, ">=")];
  const rows = [...older.rows, ...newer.rows];
  const start = wanted ?? (thread === undefined ? newer.rows[0] : rows[0]);
  return { rows, hasOlder: older.hasMore, hasNewer: newer.hasMore, start: start?.id };
}

/** Outside its thread, a reply is reached through the thread's start. */
function wantedEntry(index: Index, thread: string | undefined, { entry }: Place): EntryRow | undefined {
  if (entry === undefined) return undefined;
  const row = entryWithId(index, entry);
  if (thread !== undefined) return row && (row.thread ?? row.id) === thread ? row : undefined;
  return row && !row.is_folded ? row : threadStart(index, row?.thread ?? entry);
}

function parseCursor(cursor: string): Key {
  const [time = 0, sequence = 0, number = 0] = cursor.split(",").map(Number);
  return [time, sequence, number];
}
