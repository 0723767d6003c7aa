// The rule that decides which of a key's versions is its row.
import type { Positions } from "@gapless/iceberg";
import { compare, type Exact } from "./exact-values.ts";

export interface Version {
  /** The exact key, spelled. */
  key: string;
  cursor: Exact;
  emittedAt: number;
  isDeletion: boolean;
  /** Its row in its file. */
  position: number;
}

/** What one file has of the keys that are arriving. */
export interface FileVersions {
  /** In their order of arrival. */
  versions: readonly Version[];
  /** Its rows in the groups that may be replaced, each with its group as the key. */
  members: readonly Version[];
  dead: Positions;
}

/** Sources send the newest records first, so arriving later decides only a tie. */
function wins(later: Version, earlier: Version): boolean {
  return (compare(later.cursor, earlier.cursor) || later.emittedAt - earlier.emittedAt) >= 0;
}

function enter(winners: Map<string, Version>, version: Version): void {
  const best = winners.get(version.key);
  if (!best || wins(version, best)) winners.set(version.key, version);
}

/** A key without a row is represented by its deletion record, so that an older version cannot bring it back. */
function winnersOf(stored: readonly FileVersions[], arriving: FileVersions): Map<string, Version> {
  const [winners, deletions] = [new Map<string, Version>(), new Map<string, Version>()];
  for (const { versions, dead } of stored) {
    for (const version of versions) {
      if (!dead.has(version.position)) enter(winners, version);
      else if (version.isDeletion) enter(deletions, version);
    }
  }
  for (const [key, deletion] of deletions) if (!winners.has(key)) winners.set(key, deletion);
  for (const version of arriving.versions) enter(winners, version);
  return winners;
}

/** The latest time of emission of each key. */
function emissionsOf(versions: readonly Version[]): Map<string, number> {
  const times = new Map<string, number>();
  for (const { key, emittedAt } of versions) times.set(key, Math.max(emittedAt, times.get(key) ?? -Infinity));
  return times;
}

/** Adds to each file's dead rows those that the arriving ones outdate. Gives the files that have changed. */
export function markLosers<File extends FileVersions>(stored: readonly File[], arriving: File): File[] {
  const winners = winnersOf(stored, arriving);
  const replacedAt = emissionsOf(arriving.members.filter(({ isDeletion }) => isDeletion));
  const sentAt = emissionsOf(replacedAt.size > 0 ? arriving.versions : []);
  return [...stored, arriving].filter(({ versions, members, dead }) => {
    const deadBefore = dead.size;
    for (const version of versions)
      if (version.isDeletion || winners.get(version.key) !== version) dead.add(version.position);
    // A row whose key is sent again stays, even where it has won against that version.
    const resentAt = new Map(
      replacedAt.size > 0 ? versions.map(({ position, key }) => [position, sentAt.get(key)]) : [],
    );
    for (const { key: group, emittedAt, position } of members) {
      if (Math.max(emittedAt, resentAt.get(position) ?? -Infinity) < (replacedAt.get(group) ?? -Infinity))
        dead.add(position);
    }
    return dead.size > deadBefore;
  });
}
