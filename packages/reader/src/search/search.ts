import { ConfigError } from "@gapless/core";
import type { Index } from "../indexing/database.ts";
import {
  type EntryRow,
  HIGHEST_NUMBER,
  IS_BEST_COPY,
  SEARCHED_TEXT,
  wordsRowid,
} from "../indexing/schema.ts";
import { folded } from "../text/folding.ts";
import { parseTerms, type Term } from "../text/terms.ts";
import { nameFilter, startOf } from "./filters.ts";

type FoundEntry = Pick<EntryRow, (typeof COLUMNS)[number]> & {
  /** All in which the search looked. It starts with the title. */
  text: string;
};

export interface Hit {
  index: Index;
  entry: FoundEntry;
  conversation: { id: string; name: string; kind: string | null };
  author: string | null;
}

export interface Found {
  terms: Term[];
  /** Why there may be fewer hits than expected. */
  notes: string[];
  /** Newest first, and each thing once. They are looked up as they are taken. */
  hits: Generator<Hit>;
}

const LONGEST_SEARCH = 1000;
const COLUMNS = [
  "id",
  "same_as",
  "kind",
  "conversation",
  "thread",
  "is_folded",
  "time",
  "sequence",
  "detail",
  "author",
  "author_name",
  "deleted_at",
  "title",
  "url",
] as const;
const FOUND = `${COLUMNS.join(", ")}, ${SEARCHED_TEXT} AS text`;

/** It is checked before any index is opened, which may take long. */
export function parseSearch(text: string): ReturnType<typeof parseTerms> & { start: number; end: number } {
  if (text.length > LONGEST_SEARCH)
    throw new ConfigError(`The search is longer than ${LONGEST_SEARCH} characters. Give fewer words.`);
  const parsed = parseTerms(text);
  const { terms, from, in: within, after, before, hasFile } = parsed;
  if (!hasFile && [terms, from, within, after, before].every(({ length }) => length === 0))
    throw new ConfigError(
      'There is nothing to search for. Give words, a "phrase", or a filter such as from:name.',
    );
  return {
    ...parsed,
    start: Math.max(Number.MIN_SAFE_INTEGER, ...after.map((typed) => startOf("after", typed))),
    end: Math.min(Number.MAX_SAFE_INTEGER, ...before.map((typed) => startOf("before", typed))),
  };
}

export function search(
  indexes: readonly Index[],
  asked: ReturnType<typeof parseSearch>,
  withDeleted: boolean,
): Found {
  const { terms, start, end } = asked;
  const filters = [nameFilter("from", asked.from, indexes), nameFilter("in", asked.in, indexes)];
  // Words hold only letters, digits and emoji, so none can end its quotes.
  const match = terms.flatMap(({ words }) => (words.length > 0 ? `"${words.join(" ")}"` : [])).join(" ");
  const literals = terms.flatMap(({ literal }) => literal ?? []);

  function* entriesIn(index: Index): Generator<Candidate> {
    const named = filters.map((filter) => filter.conditionIn(index));
    const conditions = [
      "e.time >= ?1 AND e.time < ?2",
      IS_BEST_COPY,
      ...named.map(({ sql }) => `(${sql})`),
      ...(asked.hasFile ? ["e.file_names IS NOT NULL"] : []),
      ...(withDeleted ? [] : ["e.deleted_at IS NULL"]),
    ].join(" AND ");
    const values = [start, end, ...named.flatMap(({ values }) => values)];
    const rows = match
      ? index.each<FoundEntry>(
          `SELECT ${FOUND} FROM words CROSS JOIN entries AS e ON e.number = words.rowid & ${HIGHEST_NUMBER}
           WHERE ${conditions} AND words MATCH ?
           AND words.rowid BETWEEN ${wordsRowid("?1", "0")} AND ${wordsRowid("?2", String(HIGHEST_NUMBER))}
           ORDER BY words.rowid DESC`,
          ...[...values, match],
        )
      : scanned(index, conditions, values);
    for (const entry of exactlyByTime(rows)) {
      const whole = literals.length > 0 ? folded(entry.text) : "";
      if (literals.every((literal) => whole.includes(literal))) yield { index, entry };
    }
  }
  return { terms, notes: filters.flatMap(({ notes }) => notes), hits: merged(indexes.map(entriesIn)) };
}

type Candidate = Pick<Hit, "index" | "entry">;

/** For a search without words. Only numbers are sorted, since the rows could be gigabytes. */
function* scanned(index: Index, conditions: string, values: (string | number)[]): Generator<FoundEntry> {
  const sql = `SELECT number FROM entries AS e WHERE ${conditions} ORDER BY time DESC`;
  for (const { number } of index.each<{ number: number }>(sql, ...values))
    yield* index.all<FoundEntry>(`SELECT ${FOUND} FROM entries AS e WHERE number = ?`, number);
}

/** The rows come second by second. */
function* exactlyByTime(rows: Iterable<FoundEntry>): Generator<FoundEntry> {
  const secondOf = ({ time }: FoundEntry): number => Math.floor(time / 1000);
  const newestFirst = (a: FoundEntry, b: FoundEntry): number =>
    b.time - a.time || b.sequence - a.sequence || b.detail - a.detail || (a.id < b.id ? -1 : 1);
  const held: FoundEntry[] = [];
  for (const row of rows) {
    if (held[0] && secondOf(held[0]) !== secondOf(row)) yield* held.splice(0).sort(newestFirst);
    held.push(row);
  }
  yield* held.sort(newestFirst);
}

function* merged(lists: Generator<Candidate>[]): Generator<Hit> {
  const seen = new Set<string>();
  try {
    const heads = lists.map((list) => list.next().value as Candidate | undefined);
    for (;;) {
      const times = heads.map((head) => head?.entry.time ?? -Infinity);
      const at = times.indexOf(Math.max(...times));
      const next = heads[at];
      if (!next) return;
      const { same_as, id, time } = next.entry;
      // Two accounts of a service may give one id to different messages.
      const key = `${next.index.archive.source} ${same_as ?? `${id} ${time}`}`;
      if (!seen.has(key)) yield described(next);
      if (same_as !== null || lists.length > 1) seen.add(key);
      heads[at] = lists[at]?.next().value;
    }
  } finally {
    for (const list of lists) list.return(undefined);
  }
}

function described(candidate: Candidate): Hit {
  const { index, entry } = candidate;
  const conversation = index.get<Hit["conversation"]>(
    "SELECT id, shown AS name, kind FROM named_conversations WHERE number = ?",
    entry.conversation,
  );
  return {
    ...candidate,
    conversation: conversation ?? { id: "", name: "", kind: null },
    author: authorOf(index, entry).name,
  };
}

export function authorOf(
  index: Index,
  entry: Pick<EntryRow, "author" | "author_name">,
): { name: string | null; email: string | null; isBot: boolean } {
  const person = index.get<{ shown: string; email: string | null; is_bot: number | null }>(
    "SELECT shown, email, is_bot FROM named_people WHERE number = ?",
    entry.author,
  );
  return {
    name: entry.author_name ?? person?.shown ?? null,
    email: person?.email ?? null,
    isBot: person?.is_bot === 1,
  };
}
