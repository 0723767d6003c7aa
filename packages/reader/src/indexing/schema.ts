// The index's tables. Each thing has the id that its source gave it, and a number that only this index knows.
import type { Entry } from "@gapless/model";

/** Raise it when the same records would be indexed otherwise. Any change to the tables counts by itself. */
export const INDEX_VERSION = 1;

export const TABLES = `
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- "unread" counts the records that the mapping could not read.
CREATE TABLE parts (
  number INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, stream TEXT NOT NULL, kind TEXT NOT NULL,
  size INTEGER, dead TEXT, unread INTEGER NOT NULL DEFAULT 0
);

-- "names" has, folded and on a line each, all that a filter can call it.
CREATE TABLE people (
  number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, detail REAL, synced_at INTEGER,
  name TEXT, handle TEXT, email TEXT, is_bot INTEGER, names TEXT NOT NULL
);
CREATE TABLE conversations (
  number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, detail REAL, synced_at INTEGER,
  name TEXT, same_as TEXT, kind TEXT, person TEXT, within TEXT, within_group TEXT, topic TEXT, part_of TEXT,
  thread_of TEXT, names TEXT NOT NULL, last_time INTEGER
);
CREATE INDEX conversations_by_time ON conversations (last_time);
CREATE INDEX conversations_by_parent ON conversations (thread_of) WHERE thread_of IS NOT NULL;
CREATE TABLE groups (
  number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, detail REAL, synced_at INTEGER, name TEXT, names TEXT NOT NULL
);
CREATE TABLE author_names (name TEXT PRIMARY KEY, names TEXT NOT NULL) WITHOUT ROWID;

CREATE VIEW named_people AS SELECT *, coalesce(name, handle, email, id) AS shown FROM people;
-- Any page or thread could hold entries, and is listed only once it does.
CREATE VIEW named_conversations AS
  SELECT c.*, coalesce(c.name, p.shown, c.person, c.id) AS shown, coalesce(c.within, g.name) AS lies_in,
    concat(c.names, p.names, g.names) AS all_names,
    c.last_time IS NOT NULL OR coalesce(c.kind, '') IN ('channel', 'chat', 'calendar') AS is_listed
  FROM conversations AS c LEFT JOIN named_people AS p ON p.id = c.person LEFT JOIN groups AS g ON g.id = c.within_group;

-- "text" is all that it says, with names. "part" and "position" tell the row of a table that it came from.
CREATE TABLE entries (
  number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, same_as TEXT, kind TEXT NOT NULL,
  conversation INTEGER NOT NULL, thread TEXT, is_folded INTEGER NOT NULL, time INTEGER NOT NULL, sequence INTEGER NOT NULL,
  author INTEGER, author_name TEXT, file_names TEXT, edited_at INTEGER, deleted_at INTEGER,
  detail REAL NOT NULL, synced_at INTEGER NOT NULL, part INTEGER, position INTEGER,
  title TEXT, url TEXT, text TEXT NOT NULL, more TEXT
);
CREATE INDEX timelines ON entries (conversation, is_folded, time, sequence);
CREATE INDEX threads ON entries (thread, time, sequence) WHERE thread IS NOT NULL;
CREATE INDEX copies ON entries (same_as, conversation) WHERE same_as IS NOT NULL;
CREATE INDEX entries_by_part ON entries (part) WHERE part IS NOT NULL;
CREATE TABLE html (entry INTEGER PRIMARY KEY, deflated BLOB NOT NULL);
CREATE TABLE versions (
  entry INTEGER NOT NULL, digest TEXT NOT NULL, synced_at INTEGER NOT NULL, wording TEXT NOT NULL, UNIQUE (entry, digest)
);
CREATE TABLE deletions (entry TEXT PRIMARY KEY, synced_at INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE mentions (kind TEXT, id TEXT, entry INTEGER, PRIMARY KEY (kind, id, entry)) WITHOUT ROWID;

-- Each distinct content of a piece once, with the last time at which it was synced.
CREATE TABLE pieces (
  entry TEXT NOT NULL, detail REAL NOT NULL, id TEXT NOT NULL, digest TEXT NOT NULL,
  synced_at INTEGER NOT NULL, replaces_at INTEGER NOT NULL, parent TEXT, place REAL NOT NULL,
  part INTEGER, position INTEGER, content TEXT NOT NULL, UNIQUE (entry, detail, id, digest)
);
CREATE INDEX pieces_by_part ON pieces (part) WHERE part IS NOT NULL;
CREATE TABLE files (
  number INTEGER PRIMARY KEY, id TEXT NOT NULL, entry TEXT NOT NULL, synced_at INTEGER NOT NULL,
  stream TEXT NOT NULL, path TEXT NOT NULL, name TEXT NOT NULL, size INTEGER NOT NULL, UNIQUE (id, entry)
);
CREATE INDEX files_by_entry ON files (entry) WHERE entry != '';

-- Entries that have changed since they were last settled, each with what it had then.
CREATE TABLE changed (
  number INTEGER PRIMARY KEY, time INTEGER NOT NULL, conversation INTEGER NOT NULL, thread TEXT NOT NULL, text TEXT NOT NULL
);
-- The files that DuckDB reads, as long as they are up to date.
CREATE TABLE exports (name TEXT PRIMARY KEY, crc32 INTEGER NOT NULL) WITHOUT ROWID;

-- It keeps no text, so taking an entry out needs the text with which it went in.
CREATE VIRTUAL TABLE words USING fts5 (text, content = '', columnsize = 0, tokenize = 'ascii');
-- Larger segments, merged later than is usual, make a large build much cheaper, and cost a search little.
INSERT INTO words (words, rank) VALUES ('automerge', 64), ('crisismerge', 128), ('hashsize', ${2 ** 24});
`;

/** SQL for all in which a search looks, in the entry `e`. */
export const SEARCHED_TEXT = `iif(e.title IS NULL AND e.kind = 'message' AND e.file_names IS NULL, e.text, concat_ws(char(10),
  e.title, nullif(e.text, ''), e.more ->> '$.meeting.location',
  (SELECT group_concat(value, char(10)) FROM json_each(e.file_names))))`;

/** A statement that lacks only its WHERE. It must run before the entries change. */
export const MARK_CHANGED: string = `INSERT OR IGNORE INTO changed
  SELECT number, time, conversation, coalesce(thread, id), ${SEARCHED_TEXT} FROM entries AS e`;

/** SQL for whether no better copy of the entry `e` lies in its conversation, as a series has in its first occurrence. */
export const IS_BEST_COPY = `(e.same_as IS NULL OR NOT EXISTS (
  SELECT 1 FROM entries AS copy INDEXED BY copies WHERE copy.same_as = e.same_as AND copy.conversation = e.conversation
  AND (copy.deleted_at IS NULL, copy.detail, e.id) > (e.deleted_at IS NULL, e.detail, copy.id)))`;

/** What an entry has that needs no column. Its own `text` is here only where the column has something else. */
export type More = Pick<
  Entry,
  "text" | "cards" | "files" | "people" | "reactions" | "meeting" | "replyTo" | "isAlsoInTimeline"
>;

export interface EntryRow {
  number: number;
  id: string;
  same_as: string | null;
  kind: Entry["kind"];
  conversation: number;
  thread: string | null;
  is_folded: number;
  time: number;
  sequence: number;
  author: number | null;
  author_name: string | null;
  /** A JSON list, for an entry that has files. */
  file_names: string | null;
  edited_at: number | null;
  deleted_at: number | null;
  detail: number;
  synced_at: number;
  title: string | null;
  url: string | null;
  text: string;
  more: string | null;
}

const NUMBER_BITS = 30;
const FURTHEST_SECOND = 2 ** 33 - 2;

/**
 * SQL for an entry's rowid in `words`: its second, and below that its number. FTS5 gives hits in the order of
 * their rowids, so the newest come first with no sorting.
 */
export function wordsRowid(time: string, number: string): string {
  return `((max(min(floor(${time} / 1000.0), ${FURTHEST_SECOND}), -${FURTHEST_SECOND}) << ${NUMBER_BITS}) | ${number})`;
}

export const HIGHEST_NUMBER: number = 2 ** NUMBER_BITS - 1;

/** Entries are exported in slices of so many numbers, so that a sync outdates few of them. */
export const SLICE_ENTRIES: number = 2 ** 16;
