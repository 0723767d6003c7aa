// Stores entries. Compaction has the same records read again, in another order, so neither may matter.
import { hash } from "node:crypto";
import type { SQLInputValue } from "node:sqlite";
import { deflateRawSync } from "node:zlib";
import type { Entry, ListedFile, Text } from "@gapless/model";
import { type NameOf, wholeText } from "../text/plain.ts";
import { type Index, moreOf } from "./database.ts";
import { type Names, nameIn, namesText } from "./names.ts";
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

const COLUMNS = `number, id, same_as, kind, conversation, thread, is_folded, time, sequence, author, author_name,
  file_names, edited_at, detail, synced_at, part, position, title, url, text, more`;
const VALUES = COLUMNS.replace(/\w+/g, "?");
const INSERT = `INSERT INTO entries (${COLUMNS}) VALUES (${VALUES}) ON CONFLICT DO NOTHING`;
const REPLACE = `REPLACE INTO entries (${COLUMNS}) VALUES (${VALUES})`;
const UNCHANGED = `UPDATE entries SET synced_at = ?15, part = ?16, position = ?17 WHERE number = ?1 AND deleted_at IS NULL AND
  (id, same_as, kind, thread, time, sequence, author, author_name, edited_at, detail, title, url, text, more)
  IS (?2, ?3, ?4, ?6, ?8, ?9, ?10, ?11, ?13, ?14, ?18, ?19, ?20, ?21) AND (conversation = ?5 OR thread IS NOT NULL)`;

export function wordingOf(row: EntryRow): Wording {
  return { time: row.time, title: row.title, text: moreOf(row).text ?? row.text };
}

export function fileNamesOf(files: readonly ListedFile[] | undefined): string | null {
  return files?.length ? JSON.stringify(files.map(({ name }) => name)) : null;
}

export function digestOf(text: string): string {
  return hash("sha256", text, "base64url").slice(0, 16);
}

/** Names an entry's mentions, and notes them, so that a later name reaches its text. */
export function namingFor(index: Index, entry: number): NameOf {
  return (mention) => {
    index.run("INSERT OR IGNORE INTO mentions VALUES (?, ?, ?)", mention.mention, mention.id, entry);
    return nameIn(index, mention);
  };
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
    const isMentioning = typeof entry.text === "object" || entry.cards !== undefined;
    // Most are new. One with mentions is looked up first, since they are noted under its number.
    let known = isMentioning ? this.#stored(entry.id) : undefined;
    if (!known) {
      const number = this.#lastNumber + 1;
      if (index.run(INSERT, ...this.#valuesOf(number, entry, origin)) > 0) {
        this.#lastNumber = number;
        this.#storeExtras(number, entry);
        return;
      }
      known = this.#stored(entry.id);
    }
    if (known) this.#merge(known, entry, origin);
  }

  #stored(id: string): EntryRow | undefined {
    return this.#index.get<EntryRow>("SELECT * FROM entries WHERE id = ?", id);
  }

  #merge(known: EntryRow, entry: Entry, origin: Origin): void {
    const index = this.#index;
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
    const values = this.#valuesOf(known.number, entry, origin);
    if (index.run(UNCHANGED, ...values) > 0) return;
    if (gain > 0) index.run("DELETE FROM versions WHERE entry = ?", known.number);
    markChanged(index, entry.id);
    index.run(REPLACE, ...values);
    this.#storeExtras(known.number, entry);
  }

  #storeExtras(number: number, { html, authorName }: Entry): void {
    if (html) this.#index.run("REPLACE INTO html VALUES (?, ?)", number, deflateRawSync(html, { level: 1 }));
    if (authorName)
      this.#index.run(
        "INSERT OR IGNORE INTO author_names VALUES (?, ?)",
        authorName,
        namesText([authorName]),
      );
  }

  /** In the order of `COLUMNS`. */
  #valuesOf(number: number, entry: Entry, { syncedAt, part, position }: Origin): SQLInputValue[] {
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
      number,
      id,
      entry.sameAs ?? null,
      entry.kind,
      this.#names.numberOf("conversation", entry.conversation),
      thread ?? null,
      Number(thread !== undefined && thread !== id && !isAlsoInTimeline),
      Math.floor(entry.time),
      entry.sequence ?? 0,
      author === undefined ? null : this.#names.numberOf("person", author),
      entry.authorName ?? null,
      fileNamesOf(files),
      entry.editedAt ?? null,
      entry.detail ?? 1,
      syncedAt,
      part,
      position,
      entry.title ?? null,
      entry.url ?? null,
      isPlain ? text : wholeText([text], cards ?? [], namingFor(this.#index, number)),
      more ? JSON.stringify(more) : null,
    ];
  }
}
