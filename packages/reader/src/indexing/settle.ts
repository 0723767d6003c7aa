// Works out all that follows from the entries that are new or changed: their text, threads, and words.
import { setImmediate } from "node:timers/promises";
import { indexable } from "../text/folding.ts";
import { wholeText } from "../text/plain.ts";
import { type Index, moreOf } from "./database.ts";
import { entryWithId, fileNamesOf, noteMentions } from "./entries.ts";
import { nameIn } from "./names.ts";
import { piecesOf } from "./pieces.ts";
import {
  type EntryRow,
  HIGHEST_NUMBER,
  MARK_CHANGED,
  SEARCHED_TEXT,
  SLICE_ENTRIES,
  wordsRowid,
} from "./schema.ts";

/** After so many entries, a signal or a request gets its turn. */
const [TEXTS_IN_TURN, WORDS_IN_TURN] = [2000, 50_000];

/** `?1` is the highest number that was settled before. */
const unsettled = (columns: string): string =>
  `SELECT ${columns} FROM entries WHERE number > ?1
   UNION ALL SELECT ${columns} FROM entries WHERE number IN (SELECT number FROM changed WHERE number <= ?1)`;

export async function settle(index: Index, onProgress: (done: number) => void): Promise<void> {
  const settled = index.setting<number>("settled") ?? 0;
  const { highest = 0, changed = 0 } =
    index.get<{ highest: number; changed: number }>(
      "SELECT (SELECT coalesce(max(number), 0) FROM entries) AS highest, (SELECT count(*) FROM changed) AS changed",
    ) ?? {};
  if (highest <= settled && changed === 0) return;

  settleDeletions(index, settled);
  await settleTexts(index, settled);
  moveIntoThreads(index, settled);
  settleThreads(index, settled);
  settleConversations(index, settled);
  await settleWords(index, settled, onProgress);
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
      `${MARK_CHANGED}
       WHERE number > ? AND EXISTS (SELECT 1 FROM pieces WHERE entry = e.id)`,
      settled,
    );
  for (const [count, { number }] of index.all<{ number: number }>("SELECT number FROM changed").entries()) {
    if (count % TEXTS_IN_TURN === 0) await setImmediate();
    const row = index.get<EntryRow>("SELECT * FROM entries WHERE number = ?", number);
    if (!row) continue;
    const [more, pieces] = [moreOf(row), piecesOf(index, row.id).current];
    if (more.text === undefined && pieces.length === 0) continue;
    more.text ??= row.text;
    const texts = [more.text, ...pieces.map(({ text }) => text)];
    noteMentions(index, number, texts);
    index.run(
      "UPDATE entries SET text = ?, more = ?, file_names = ? WHERE number = ?",
      wholeText(texts, more.cards ?? [], (mention) => nameIn(index, mention)),
      JSON.stringify(more),
      fileNamesOf([more, ...pieces].flatMap(({ files }) => files ?? [])),
      number,
    );
  }
}

/** Moves the entries of a conversation that is really a thread into the one that has the thread. */
function moveIntoThreads(index: Index, settled: number): void {
  if (!index.get("SELECT 1 FROM conversations WHERE thread_of IS NOT NULL")) return;
  index.run(
    `UPDATE entries SET conversation = moved.parent, thread = nullif(moved.thread, id), is_folded = moved.thread != id FROM (
       SELECT e.number, own.id AS thread, parent.number AS parent FROM (${unsettled("number, conversation")}) AS e
       CROSS JOIN conversations AS own ON own.number = e.conversation CROSS JOIN conversations AS parent ON parent.id = own.thread_of
     ) AS moved WHERE entries.number = moved.number`,
    settled,
  );
}

/** Replies lie in the conversation of their thread's start. Where that is missing, the earliest stands in for it. */
function settleThreads(index: Index, settled: number): void {
  if (!index.get("SELECT 1 FROM entries WHERE thread IS NOT NULL")) return;
  // A reply is stored folded, which is right for nearly all. The others lack their start, or were settled without it.
  // With a plain UNION, or without the "+", SQLite would walk through whole indexes to find a few new entries.
  const found = index.all<{ thread: string }>(
    `SELECT thread FROM (${unsettled("thread, conversation")}) AS e WHERE +thread IS NOT NULL
       AND NOT EXISTS (SELECT 1 FROM entries WHERE id = e.thread AND conversation = e.conversation)
     UNION ALL SELECT thread FROM (SELECT thread FROM changed UNION ALL SELECT id FROM entries WHERE ?1 > 0 AND number > ?1) AS e
       WHERE EXISTS (SELECT 1 FROM entries WHERE thread = e.thread)`,
    settled,
  );
  const isFolded = "(number != ?3 AND more ->> 'isAlsoInTimeline' IS NOT 1)";
  for (const thread of new Set(found.map(({ thread }) => thread))) {
    const start = threadStart(index, thread);
    if (!start) continue;
    const values = [thread, start.conversation, start.number];
    index.run(`${MARK_CHANGED} WHERE thread = ?1 AND conversation != ?2`, ...values.slice(0, 2));
    index.run(
      `UPDATE entries SET conversation = ?2, is_folded = ${isFolded}
       WHERE thread = ?1 AND (conversation != ?2 OR is_folded != ${isFolded})`,
      ...values,
    );
  }
}

export function threadStart(index: Index, thread: string): EntryRow | undefined {
  return (
    entryWithId(index, thread) ??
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
async function settleWords(index: Index, settled: number, onProgress: (done: number) => void): Promise<void> {
  const rowid = wordsRowid("time", "number");
  index.defineFunction("indexable", (text) => indexable(String(text)));
  index.run(
    `INSERT INTO words (words, rowid, text) SELECT 'delete', ${rowid}, indexable(text) FROM changed WHERE number <= ? ORDER BY 2`,
    settled,
  );
  index.exec("CREATE TEMP TABLE queue (turn INTEGER PRIMARY KEY, place INTEGER)");
  const count = index.run(
    `INSERT INTO queue (place) SELECT * FROM (${unsettled(rowid)}) ORDER BY 1`,
    settled,
  );
  for (let done = 0; done < count; done += WORDS_IN_TURN) {
    onProgress(done / count);
    await setImmediate();
    index.run(
      `INSERT INTO words (rowid, text) SELECT place, indexable(${SEARCHED_TEXT})
       FROM queue CROSS JOIN entries AS e ON number = place & ${HIGHEST_NUMBER}
       WHERE turn > ?1 AND turn <= ?1 + ${WORDS_IN_TURN} ORDER BY turn`,
      done,
    );
  }
  index.exec("DROP TABLE queue");
}
