// Carries out an erasure's plan. After a kill at any point, a new plan finds just what is left to do.
import type { Archive } from "../archive.ts";
import type { Lease } from "../lease.ts";
import { listDigestsKey } from "../lists/kept-rows.ts";
import { folderAbove, placeOf } from "../record/compare.ts";
import { forgetTable, isOutOfReach } from "../record/earlier-tables.ts";
import { isAddress, PAGES_FOLDER } from "../record/record.ts";
import { folderOf } from "../schemas.ts";
import { isIncremental } from "../streams.ts";
import { replaceParts } from "./parts.ts";
import type { ErasurePlan } from "./plan.ts";

export async function applyErasure(
  { archive, work, droppedTables }: ErasurePlan,
  lease: Lease,
): Promise<void> {
  const { store, record } = archive;
  const folders = foldersOf(archive);
  await record.settle(lease);
  for (const location of droppedTables) await forgetTable(archive, location);
  // Only its record tells whose a file is, so the file goes first.
  await deleteFiles(
    archive,
    lease,
    work.flatMap(({ files }) => files),
  );
  for (const { schema, parts, needsOrder, table, tableFiles } of work) {
    const job = { archive, lease, schema };
    // These digests have no salt, so they would confirm a guess at an erased row.
    if (parts.length > 0 && !isIncremental(schema.stream)) await store.delete(listDigestsKey(schema));
    await replaceParts(job, parts, needsOrder ? 1 : undefined);
    if (!table) continue;
    await (await import("./tables.ts")).eraseInTable(job, table, tableFiles);
    folders.add(`${table.location}/`);
  }
  await record.save();
  await lease.prove();
  // A killed run can leave a page that the record never named, with the names of files in it.
  for (const { key } of await Array.fromAsync(store.list(PAGES_FOLDER)))
    if (!record.content.pages.includes(key)) await store.delete(key);
  for (const folder of folders) {
    const place = await placeOf(archive, folder);
    await place.store.sweep?.(place.prefix);
  }
}

async function deleteFiles(archive: Archive, lease: Lease, keys: readonly string[]): Promise<void> {
  if (keys.length === 0) return;
  const { record } = archive;
  // A catalog may have put a table, and so its files, outside the archive.
  for (const address of keys.filter(isAddress)) {
    const { store, prefix } = await placeOf(archive, address);
    await lease.prove();
    await store.delete(prefix);
  }
  const going = new Set(keys);
  await record.forgetFiles((key) => going.has(key));
  await record.remove(
    keys.filter((key) => !isAddress(key)),
    lease,
  );
}

/** Those that the archive writes in. Its root may hold other things too. */
function foldersOf(archive: Archive): Set<string> {
  const { record, schemas } = archive;
  const files = record.content.files.filter(({ key }) => !isOutOfReach(archive, key));
  return new Set([
    "_gapless/",
    ...schemas.content.streams.map((schema) => `${folderOf(schema)}/`),
    ...[...record.content.parts, ...files].map(({ key }) => folderAbove(key)),
  ]);
}
