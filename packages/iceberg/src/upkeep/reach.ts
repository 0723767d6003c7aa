// Which files a table's snapshots still lead to. Files go by their names, since engines spell folders differently.
import pLimit from "p-limit";
import type { Snapshot } from "../metadata/metadata.ts";
import { CONCURRENT_REQUESTS, type Table } from "../table.ts";

const nameOf = (address: string): string => address.slice(address.lastIndexOf("/") + 1);

/** Gives the addresses that each snapshot adds to those before it. A manifest is read once. */
export async function* reachedBy(table: Table, snapshots: readonly Snapshot[]): AsyncGenerator<string[]> {
  const seen = new Set<string>();
  const slot = pLimit(CONCURRENT_REQUESTS);
  const reach = async (snapshot: Snapshot): Promise<string[]> => {
    const manifests = (await table.manifestsOf(snapshot)).filter(
      ({ manifest_path }) => !seen.has(manifest_path),
    );
    const paths = manifests.map(({ manifest_path }) => manifest_path);
    for (const path of paths) seen.add(path);
    const files = await slot.map(manifests, async (manifest) =>
      (await table.entriesOnce(manifest)).map(({ data_file }) => data_file.file_path),
    );
    return [snapshot["manifest-list"], ...paths, ...files.flat()];
  };
  // The caller often needs only the first, and else may need them all.
  for (
    let start = 0, count = 1;
    start < snapshots.length;
    start += count, count = Math.min(2 * count, CONCURRENT_REQUESTS)
  )
    yield* await Promise.all(snapshots.slice(start, start + count).map(reach));
}

/** Deletes those of the candidates that none of the snapshots leads to. */
export async function deleteUnreached(
  table: Table,
  candidates: Iterable<string>,
  snapshots: readonly Snapshot[],
  stop: AbortSignal,
): Promise<void> {
  const unreached = new Map(Array.from(candidates, (address) => [nameOf(address), address]));
  if (unreached.size === 0) return;
  for await (const addresses of reachedBy(table, snapshots)) {
    for (const address of addresses) unreached.delete(nameOf(address));
    if (unreached.size === 0 || stop.aborted) return;
  }
  await pLimit(CONCURRENT_REQUESTS).map(unreached.values(), (address) =>
    stop.aborted ? undefined : table.stores.delete(address),
  );
}
