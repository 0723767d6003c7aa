// An entry's text, where it comes in pieces.
import type { Piece } from "@gapless/model";
import { type Index, storedJson } from "./database.ts";

export type PieceContent = Pick<Piece, "text" | "files">;

export interface PlacedPiece extends PieceContent {
  /** How many pieces lie around it. */
  depth: number;
}

interface PieceRow {
  id: string;
  synced_at: number;
  replaces_at: number;
  parent: string | null;
  content: string;
}

export interface Pieces {
  /** In the order of reading. */
  current: PlacedPiece[];
  /** Those that have since been changed or removed. A compaction keeps no more of an earlier version than these. */
  earlier: (PieceContent & { syncedAt: number })[];
}

export function piecesOf(index: Index, entry: string): Pieces {
  const rows = index.all<PieceRow>(
    `SELECT id, synced_at, replaces_at, parent, content FROM pieces
     WHERE entry = ?1 AND detail = (SELECT max(detail) FROM pieces WHERE entry = ?1) ORDER BY place, rowid`,
    entry,
  );
  const replacedAt = rows.reduce((last, { replaces_at }) => Math.max(last, replaces_at), 0);
  const latest = new Map<string, PieceRow>();
  for (const row of rows)
    if (row.synced_at >= (latest.get(row.id)?.synced_at ?? replacedAt)) latest.set(row.id, row);
  const isCurrent = (row: PieceRow): boolean => latest.get(row.id) === row;

  const children = Map.groupBy(rows.filter(isCurrent), ({ parent }) =>
    parent && latest.has(parent) ? parent : null,
  );
  const below = (parent: string | null, depth: number): PlacedPiece[] =>
    (children.get(parent) ?? []).flatMap((row) => [
      { ...storedJson<PieceContent>(row.content), depth },
      ...below(row.id, depth + 1),
    ]);
  return {
    current: below(null, 0),
    earlier: rows
      .filter((row) => !isCurrent(row))
      .map((row) => ({ ...storedJson<PieceContent>(row.content), syncedAt: row.synced_at })),
  };
}
