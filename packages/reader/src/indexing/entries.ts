// Stores entries. Compaction has the same records read again, in another order, so neither may matter.
import { hash } from "node:crypto";
import type { SQLInputValue } from "node:sqlite";
import { deflateRawSync } from "node:zlib";
import type { Entry, ListedFile, Text } from "@gapless/model";
import { isMention, wholeText } from "../text/plain.ts";
import { type Index, moreOf } from "./database.ts";
import { type Names, namesText } from "./names.ts";
import { type EntryRow, MARK_CHANGED, type More } from "./schema.ts";

/** Where a fact came from. */
export interface Origin {
  stream: string;
  syncedAt: number;
  /** Null unless it is a table's row, which counts only as long as the table has it. */
  part: number | null;
  position: number | null;
}

/** What makes one version of an entry another. */
export interface Wording {
  time: number;
  title: string | null;
  text: Text;
}

const SAID = `same_as, kind, conversation, thread, time, sequence, author, author_name, edited_at, detail, title, url, text, more`;
const COLUMNS = `number, ${SAID}, is_folded, file_names, id, synced_at, part, position`;
const INTO = `INTO entries (${COLUMNS}) VALUES (${COLUMNS.replace(/\w+/g, "?")})`;
const INSERT = `INSERT OR IGNORE ${INTO}`;
/** Slack has most messages in two streams, so this is common. */
const SEEN_AGAIN = `UPDATE entries SET (synced_at, part, position) = (new_synced_at, new_part, new_position)
  FROM (SELECT ${COLUMNS.replace(/\w+/g, "? AS new_$&")})
  WHERE id = new_id AND synced_at <= new_synced_at AND deleted_at IS NULL AND (${SAID}) IS (${SAID.replace(/\w+/g, "new_$&")})`;

export function entryWithId(index: Index, id: string): EntryRow | undefined {
  return index.get<EntryRow>("SELECT * FROM entries WHERE id = ?", id);
}

export function wordingOf(row: EntryRow): Wording {
  return { time: row.time, title: row.title, text: moreOf(row).text ?? row.text };
}

export function fileNamesOf(files: readonly ListedFile[] | undefined): string | null {
  return files?.length ? JSON.stringify(files.map(({ name }) => name)) : null;
}

export function digestOf(text: string): string {
  return hash("sha256", text, "base64url").slice(0, 16);
}

/** So that a later name reaches the entry's text. */
export function noteMentions(index: Index, entry: number, texts: readonly (Text | undefined)[]): void {
  for (const text of texts)
    for (const span of typeof text === "object" ? text : [])
      if (isMention(span))
        index.run("INSERT OR IGNORE INTO mentions VALUES (?, ?, ?)", span.mention, span.id, entry);
}

export function markChanged(index: Index, id: string): void {
  index.run(`${MARK_CHANGED} WHERE id = ?`, id);
}

export class Entries {
  readonly #index: Index;
  readonly #names: Names;
  #lastNumber: number;

  constructor(index: Index, names: Names) {
    this.#index = index;
    this.#names = names;
    // A number is never given twice, since those up to "settled" count as indexed.
    const highest = index.get<{ number: number | null }>("SELECT max(number) AS number FROM entries")?.number;
    this.#lastNumber = Math.max(highest ?? 0, index.setting<number>("settled") ?? 0);
  }

  add(entry: Entry, origin: Origin): void {
    const index = this.#index;
    const values = this.#valuesOf(entry, origin);
    if (index.run(INSERT, this.#lastNumber + 1, ...values) > 0) this.#storeExtras(++this.#lastNumber, entry);
    else if (index.run(SEEN_AGAIN, null, ...values) === 0) this.#merge(entry, origin, values);
  }

  #merge(entry: Entry, origin: Origin, values: SQLInputValue[]): void {
    const index = this.#index;
    const known = entryWithId(index, entry.id);
    if (!known) throw new Error(`the mapping's entry ${entry.id} lacks a field`);
    const gain = (entry.detail ?? 1) - known.detail;
    const counts = (gain || origin.syncedAt - known.synced_at) >= 0;
    // A table keeps no earlier versions, and the index must not hold what it could not find again.
    if (gain === 0 && origin.part === null) {
      const given: Wording = {
        time: Math.floor(entry.time),
        title: entry.title ?? null,
        text: entry.text ?? "",
      };
      const [stored, other] = [JSON.stringify(wordingOf(known)), JSON.stringify(given)];
      const [earlier, syncedAt] = counts ? [stored, known.synced_at] : [other, origin.syncedAt];
      if (stored !== other)
        index.run(
          "INSERT INTO versions VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET synced_at = max(synced_at, excluded.synced_at)",
          ...[known.number, digestOf(earlier), syncedAt, earlier],
        );
    }
    if (!counts) return;
    if (gain > 0) index.run("DELETE FROM versions WHERE entry = ?", known.number);
    markChanged(index, entry.id);
    index.run(`REPLACE ${INTO}`, known.number, ...values);
    this.#storeExtras(known.number, entry);
  }

  #storeExtras(number: number, { text, cards = [], html, authorName }: Entry): void {
    noteMentions(this.#index, number, [text, ...cards.map((card) => card.text)]);
    if (html) this.#index.run("REPLACE INTO html VALUES (?, ?)", number, deflateRawSync(html, { level: 1 }));
    if (authorName)
      this.#index.run(
        "INSERT OR IGNORE INTO author_names VALUES (?, ?)",
        authorName,
        namesText([authorName]),
      );
  }

  /** In the order of `COLUMNS`, after the number. */
  #valuesOf(entry: Entry, { syncedAt, part, position }: Origin): SQLInputValue[] {
    const {
      id,
      thread,
      author,
      text = "",
      cards,
      files,
      people,
      reactions,
      meeting,
      replyTo,
      isAlsoInTimeline,
    } = entry;
    const isPlain = typeof text === "string" && !cards;
    const hasMore = !isPlain || files || people || reactions || meeting || replyTo || isAlsoInTimeline;
    const more: More | undefined = hasMore
      ? {
          text: isPlain ? undefined : text,
          cards,
          files,
          people,
          reactions,
          meeting,
          replyTo,
          isAlsoInTimeline,
        }
      : undefined;
    return [
      entry.sameAs ?? null,
      entry.kind,
      this.#names.numberOf("conversation", entry.conversation),
      thread ?? null,
      Math.floor(entry.time),
      entry.sequence ?? 0,
      author === undefined ? null : this.#names.numberOf("person", author),
      entry.authorName ?? null,
      entry.editedAt ?? null,
      entry.detail ?? 1,
      entry.title ?? null,
      entry.url ?? null,
      isPlain ? text : wholeText([text], cards ?? [], (mention) => this.#names.nameOf(mention)),
      more ? JSON.stringify(more) : null,
      Number(thread !== undefined && thread !== id && !isAlsoInTimeline),
      fileNamesOf(files),
      id,
      syncedAt,
      part,
      position,
    ];
  }
}
