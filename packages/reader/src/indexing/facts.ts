// Puts each kind of fact into its tables. What follows from several of them is left to `settle`.
import type { Fact, Piece, StoredFile } from "@gapless/model";
import type { Index } from "./database.ts";
import { digestOf, Entries, markChanged, type Origin } from "./entries.ts";
import { Names } from "./names.ts";
import type { PieceContent } from "./pieces.ts";

export class FactWriter {
  readonly #index: Index;
  readonly #names: Names;
  readonly #entries: Entries;

  constructor(index: Index) {
    this.#index = index;
    this.#names = new Names(index);
    this.#entries = new Entries(index, this.#names);
  }

  add(fact: Fact, origin: Origin): void {
    if (fact.is === "entry") this.#entries.add(fact, origin);
    else if (fact.is === "piece") this.#addPiece(fact, origin);
    else if (fact.is === "deletion") this.#addDeletion(fact.entry, origin);
    else if (fact.is === "file") this.#addFile(fact, origin);
    else this.#names.add(fact, origin.syncedAt);
  }

  /** Takes out what came from those rows of a table's file that it no longer has, and from no later row. */
  removeRows(part: number, isGone: (position: number) => boolean): void {
    const index = this.#index;
    for (const [table, entry] of [
      ["pieces", "entry"],
      ["entries", "id"],
    ]) {
      const rows = index.each<{ row: number; position: number; entry: string }>(
        `SELECT rowid AS row, position, ${entry} AS entry FROM ${table} WHERE part = ?`,
        part,
      );
      for (const { row, entry } of rows.filter(({ position }) => isGone(position)).toArray()) {
        markChanged(index, entry);
        index.run(`DELETE FROM ${table} WHERE rowid = ?`, row);
        if (table === "entries") index.run("DELETE FROM html WHERE entry = ?", row);
      }
    }
  }

  #addPiece(piece: Piece, { syncedAt, part, position }: Origin): void {
    const content = JSON.stringify({ text: piece.text, files: piece.files } satisfies PieceContent);
    const ifLater = (column: string): string =>
      `${column} = iif(excluded.synced_at >= synced_at, excluded.${column}, ${column})`;
    this.#index.run(
      `INSERT INTO pieces VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
       replaces_at = max(replaces_at, excluded.replaces_at), ${["synced_at", "parent", "place", "part", "position"].map(ifLater)}`,
      ...[piece.entry, piece.detail ?? 1, piece.id, digestOf(content), syncedAt],
      ...[
        piece.replacesEarlier ? syncedAt : 0,
        piece.parent ?? null,
        piece.position,
        part,
        position,
        content,
      ],
    );
    markChanged(this.#index, piece.entry);
  }

  #addDeletion(entry: string, { syncedAt }: Origin): void {
    this.#index.run(
      "INSERT INTO deletions VALUES (?, ?) ON CONFLICT DO UPDATE SET synced_at = max(synced_at, excluded.synced_at)",
      entry,
      syncedAt,
    );
    markChanged(this.#index, entry);
  }

  #addFile({ id, entry = "", path, name, size }: StoredFile, { stream, syncedAt }: Origin): void {
    this.#index.run(
      `INSERT INTO files (id, entry, synced_at, stream, path, name, size) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)
       ON CONFLICT DO UPDATE SET (synced_at, stream, path, name, size) = (?3, ?4, ?5, ?6, ?7) WHERE ?3 >= synced_at`,
      ...[id, entry, syncedAt, stream, path, name, size],
    );
  }
}
