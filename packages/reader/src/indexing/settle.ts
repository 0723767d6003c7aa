// Works out all that follows from the entries that are new or changed: their text, threads, and words.
import { setImmediate } from "node:timers/promises";
import { indexable } from "../text/folding.ts";
import { wholeText } from "../text/plain.ts";
import { type Index, moreOf } from "./database.ts";
import { namingFor } from "./entries.ts";
import { piecesOf } from "./pieces.ts";
import { type EntryRow, SLICE_ENTRIES, wordsRowid } from "./schema.ts";

/** After so many entries, a signal or a request gets its turn. */
const ENTRIES_IN_TURN = 5000;

/** `?1` is the highest number that was settled before. */
const unsettled = (columns: string): string =>
  `SELECT ${columns} FROM entries WHERE number > ?1
   UNION ALL SELECT ${columns} FROM entries WHERE number IN (SELECT number FROM changed WHERE number <= ?1)`;

export type Searchable = Pick<EntryRow, "title" | "text" | "more">;

/** All in which a search looks. */
export function searchedText(row: Searchable): string {
  if (row.title === null && row.more === null) return row.text;
  const { files = [], meeting } = moreOf(row);
  return [row.title, row.text, meeting?.location, ...files.map(({ name }) => name)]
    .filter(Boolean)
    .join("\n");
}

export async function settle(index: Index, onProgress: (done: number) => void): Promise<void> {
  const settled = index.setting<number>("settled") ?? 0;
  const { highest = 0, changed = 0 } =
    index.get<{ highest: number; changed: number }>(
      "SELECT (SELECT coalesce(max(number), 0) FROM entries) AS highest, (SELECT count(*) FROM changed) AS changed",
    ) ?? {};
  if (highest <= settled && changed === 0) return;

  settleDeletions(index, settled);
  await settleTexts(index, settled);
  settleThreads(index, settled);
  settleConversations(index, settled);
  await settleWords(index, settled, (count) =>
    onProgress(count / (Math.max(0, highest - settled) + changed + 1)),
  );
  index.run(
    `DELETE FROM exports WHERE name IN ('people', 'conversations') OR CAST(name AS INTEGER) >= CAST(?1 / ${SLICE_ENTRIES} AS INTEGER)
     OR CAST(name AS INTEGER) IN (SELECT number / ${SLICE_ENTRIES} FROM changed)`,
    settled,
  );
  index.run("DELETE FROM changed");
  index.saveSetting("settled", Math.max(settled, highest));
}

/** An entry that was synced after its deletion is back. */
function settleDeletions(index: Index, settled: number): void {
  if (!index.get("SELECT 1 FROM deletions")) return;
  index.run(
    `UPDATE entries SET deleted_at = found.deleted_at FROM (
       SELECT number, iif(d.synced_at >= e.synced_at, d.synced_at, NULL) AS deleted_at
       FROM (${unsettled("number, id, synced_at")}) AS e CROSS JOIN deletions AS d ON d.entry = e.id
     ) AS found WHERE entries.number = found.number`,
    settled,
  );
}

/** For those whose pieces or mentioned names may have changed since they were stored. */
async function settleTexts(index: Index, settled: number): Promise<void> {
  if (index.get("SELECT 1 FROM pieces"))
    index.run(
      `INSERT OR IGNORE INTO changed SELECT number, time, conversation, thread FROM entries
       WHERE number > ? AND EXISTS (SELECT 1 FROM pieces WHERE entry = entries.id)`,
      settled,
    );
  for (const [count, { number }] of index.all<{ number: number }>("SELECT number FROM changed").entries()) {
    if (count % ENTRIES_IN_TURN === 0) await setImmediate();
    const row = index.get<EntryRow>("SELECT * FROM entries WHERE number = ?", number);
    if (!row) continue;
    const [more, pieces] = [moreOf(row), piecesOf(index, row.id).current];
    if (more.text === undefined && pieces.length === 0) continue;
    more.text ??= row.text;
    index.run(
      "UPDATE entries SET text = ?, more = ?, has_file = ? WHERE number = ?",
      wholeText([more.text, ...pieces.map(({ text }) => text)], more.cards ?? [], namingFor(index, number)),
      JSON.stringify(more),
      Number([more, ...pieces].some(({ files }) => files?.length)),
      number,
    );
  }
}

/** Replies lie in the conversation of their thread's start. Where that is missing, the earliest stands in for it. */
function settleThreads(index: Index, settled: number): void {
  if (!index.get("SELECT 1 FROM entries WHERE thread IS NOT NULL")) return;
  const threads = index.all<{ thread: string }>(
    `SELECT thread FROM changed WHERE thread IS NOT NULL
     UNION SELECT coalesce(thread, id) FROM (${unsettled("id, thread")}) AS e
     WHERE thread IS NOT NULL OR EXISTS (SELECT 1 FROM entries WHERE thread = e.id)`,
    settled,
  );
  const isFolded = "(number != ?3 AND more ->> 'isAlsoInTimeline' IS NOT 1)";
  for (const { thread } of threads) {
    const start = threadStart(index, thread);
    if (!start) continue;
    const values = [thread, start.conversation, start.number];
    index.run(
      "INSERT OR IGNORE INTO changed SELECT number, time, conversation, thread FROM entries WHERE thread = ?1 AND conversation != ?2",
      ...values.slice(0, 2),
    );
    index.run(
      `UPDATE entries SET conversation = ?2, is_folded = ${isFolded}
       WHERE thread = ?1 AND (conversation != ?2 OR is_folded != ${isFolded})`,
      ...values,
    );
  }
}

export function threadStart(index: Index, thread: string): EntryRow | undefined {
  return (
    index.get<EntryRow>("SELECT * FROM entries WHERE id = ?", thread) ??
    index.get<EntryRow>(
      "SELECT * FROM entries WHERE thread = ? ORDER BY time, sequence, number LIMIT 1",
      thread,
    )
  );
}

function settleConversations(index: Index, settled: number): void {
  index.run(
    `UPDATE conversations SET last_time = (SELECT max(time) FROM (
       SELECT max(time) AS time FROM entries WHERE conversation = conversations.number AND is_folded = 0
       UNION ALL SELECT max(time) FROM entries WHERE conversation = conversations.number AND is_folded = 1
     )) WHERE number IN (SELECT conversation FROM changed UNION ALL ${unsettled("conversation")})`,
    settled,
  );
}

/** FTS5 starts a new segment whenever a rowid is lower than the last, so entries go in by time. */
async function settleWords(index: Index, settled: number, onCount: (count: number) => void): Promise<void> {
  index.run(`DELETE FROM words WHERE rowid IN (SELECT ${wordsRowid("time", "number")} FROM changed)`);
  const insert = `INSERT INTO words (rowid, text) VALUES (${wordsRowid("?1", "?2")}, ?3)`;
  const rows = index.each<Searchable & Pick<EntryRow, "time" | "number">>(
    `SELECT * FROM (${unsettled("time, number, title, text, more")}) ORDER BY ${wordsRowid("time", "number")}`,
    settled,
  );
  let count = 0;
  for (const row of rows) {
    index.run(insert, row.time, row.number, indexable(searchedText(row)));
    if (++count % ENTRIES_IN_TURN > 0) continue;
    onCount(count);
    await setImmediate();
  }
}
