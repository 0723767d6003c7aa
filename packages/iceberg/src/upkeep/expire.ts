// Keeps a table's history short, since all of it is in metadata.json, and BigLake allows that 1 MB.
import { commit } from "../commit.ts";
import {
  type Metadata,
  numberProperty,
  type Snapshot,
  snapshotsInOrder,
  snapshotWithId,
} from "../metadata/metadata.ts";
import { MissingFile } from "../stores.ts";
import type { Table } from "../table.ts";
import { deleteUnreached, reachedBy } from "./reach.ts";

const DAY_MS = 86_400_000;
const USUAL_AGE_MS = 7 * DAY_MS;
const USUAL_COUNT = 180;
/** Expiring reads every manifest, so it waits until this many snapshots are due, or one is a day overdue. */
const WORTHWHILE_COUNT = 20;

/** Iceberg's mark on a table whose files another table uses too. */
export function mayDeleteFiles({ properties }: Metadata): boolean {
  return properties["gc.enabled"] !== "false";
}

/** What is due to expire. Where the owner has set an age, the count has no limit. */
export function dueSnapshots(metadata: Metadata, now: number): Snapshot[] {
  const refs = Object.values(metadata.refs);
  const setting = (refKey: string): number | undefined => {
    const values = [numberProperty(metadata, `history.expire.${refKey}`), ...refs.map((ref) => ref[refKey])];
    const given = values
      .filter((value) => typeof value === "number" || typeof value === "bigint")
      .map(Number);
    return given.length > 0 ? Math.max(...given) : undefined;
  };
  const ownAge = setting("max-snapshot-age-ms");
  const cutoff = now - (ownAge ?? USUAL_AGE_MS);
  const named = new Set(refs.map((ref) => ref["snapshot-id"]));
  const fewest = setting("min-snapshots-to-keep") ?? 1;
  const most = ownAge === undefined ? USUAL_COUNT : Infinity;
  const due = snapshotsInOrder(metadata)
    .reverse()
    .filter(
      (snapshot, newer) =>
        newer >= fewest &&
        !named.has(snapshot["snapshot-id"]) &&
        (newer >= most || snapshot["timestamp-ms"] < cutoff),
    );
  const lateFrom = cutoff - Math.min(DAY_MS, ownAge ?? DAY_MS);
  return due.length >= WORTHWHILE_COUNT || due.some((snapshot) => snapshot["timestamp-ms"] < lateFrom)
    ? due
    : [];
}

export async function expireSnapshots(table: Table, stop: AbortSignal): Promise<void> {
  if (!mayDeleteFiles(table.metadata)) return;
  const tried = new Map<bigint, Snapshot>();
  await commit(table, ({ base, updates }) => {
    const due = dueSnapshots(base, Date.now());
    for (const snapshot of due) tried.set(snapshot["snapshot-id"], snapshot);
    if (due.length > 0)
      updates.push({
        action: "remove-snapshots",
        "snapshot-ids": due.map((snapshot) => snapshot["snapshot-id"]),
      });
  });
  const expired = [...tried.values()].filter(
    (snapshot) => !snapshotWithId(table.metadata, snapshot["snapshot-id"]),
  );
  const candidates = new Set<string>();
  try {
    for await (const addresses of reachedBy(table, expired)) {
      for (const address of addresses) if (table.owns(address)) candidates.add(address);
    }
  } catch (error) {
    // Another writer expired the same snapshots, and is deleting their files.
    if (!(error instanceof MissingFile)) throw error;
  }
  await deleteUnreached(table, candidates, snapshotsInOrder(table.metadata), stop);
}
