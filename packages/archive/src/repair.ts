// Makes a damaged archive sound again, for a sync that is about to read its history anew.
import { type ObjectStore, storedContent } from "@gapless/storage";
import type { Archive } from "./archive.ts";
import type { Lease } from "./lease.ts";
import { type Damage, folderAbove, placeOf } from "./record/compare.ts";
import { isAddress } from "./record/record.ts";
import type { OpenTable } from "./record/tables.ts";

export const DAMAGED_FOLDER = "_gapless/damaged/";

/**
 * Stops expecting what is missing. What is damaged moves out of the readers' way, and is not destroyed, since
 * some of it may be all that is left of a record. A table whose manifests are damaged stays as it is.
 */
export async function repair(
  archive: Archive,
  lease: Lease,
  tables: readonly OpenTable[],
  damage: readonly Damage[],
): Promise<void> {
  const { record } = archive;
  const lostTables = new Set(
    damage.filter(({ fault }) => fault === "table lost").map(({ stream }) => stream),
  );
  record.content.tables = record.content.tables.filter(({ stream }) => !lostTables.has(stream));
  const files = damage.filter(({ fault }) => !fault.startsWith("table"));
  const keys = new Set(files.map(({ key }) => key));
  for (const { key, fault } of files) if (fault !== "missing") await putAside(archive, key);
  for (const { table, branch } of tables) {
    await lease.prove();
    if (table && files.length > 0) await (await import("@gapless/iceberg")).dropFiles(table, branch, keys);
  }
  await record.forgetFiles((key) => keys.has(key));
  // A table's files go when their snapshots expire.
  await record.remove(
    [...keys].filter((key) => !isAddress(key)),
    lease,
  );
}

async function putAside(archive: Archive, key: string): Promise<void> {
  const { store, prefix: from } = await placeOf(archive, key);
  const size = await sizeOf(store, from);
  if (size === undefined) return;
  const options = { contentType: "application/octet-stream", tags: {}, replace: true };
  const name = isAddress(key) ? key.slice(folderAbove(key).length) : key;
  await archive.store.upload(DAMAGED_FOLDER + name, storedContent(store, from, size), options);
}

async function sizeOf(store: ObjectStore, key: string): Promise<number | undefined> {
  for await (const object of store.list(key, "shallow")) if (object.key === key) return object.size();
  return undefined;
}
