// Removes files that a run of ours wrote and never committed, or died before deleting.
import { snapshotsInOrder } from "../metadata/metadata.ts";
import type { StoredFile } from "../stores.ts";
import type { Table } from "../table.ts";
import { mayDeleteFiles } from "./expire.ts";
import { deleteUnreached } from "./reach.ts";

/** A younger file may belong to a commit that is under way. */
const GRACE_MS = 3 * 86_400_000;

export async function deleteOrphans(table: Table, stop: AbortSignal): Promise<void> {
  if (!mayDeleteFiles(table.metadata)) return;
  const snapshots = snapshotsInOrder(table.metadata);
  const ids = new Set(snapshots.map((snapshot) => String(snapshot["snapshot-id"])));
  const listed = async (prefix: string): Promise<(StoredFile & { snapshotId: string })[]> =>
    (await table.stores.list(prefix)).map((file) => ({
      ...file,
      snapshotId: file.address.slice(prefix.length).split("-")[0] ?? "",
    }));
  const files = [...(await listed(table.ownPrefix("data"))), ...(await listed(table.ownPrefix("metadata")))];
  // The store's own clock tells the ages, by the file that was written last, so ours may be wrong.
  const byAddress = new Map(files.map((file) => [file.address, file]));
  const latest = snapshots.map((snapshot) => byAddress.get(snapshot["manifest-list"])).findLast(Boolean);
  const cutoff = ((await latest?.writtenAt()) ?? 0) - GRACE_MS;
  const candidates: string[] = [];
  for (const { address, snapshotId, writtenAt } of files)
    if (!ids.has(snapshotId) && ((await writtenAt()) ?? Infinity) < cutoff) candidates.push(address);
  // Those that are in use are older than every snapshot, so the oldest leads to nearly all of them.
  await deleteUnreached(table, candidates, snapshots, stop);
}
