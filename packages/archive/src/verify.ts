import type { ObjectStore } from "@gapless/storage";
import { type Archive, type ArchivePlace, expectSynced, openArchive } from "./archive.ts";
import { compare, type Damage, type Depth, type Expected } from "./record/compare.ts";
import { isInEarlierTable } from "./record/earlier-tables.ts";
import { surveyParts } from "./record/survey.ts";
import { compareTable, type OpenTable, openTables } from "./record/tables.ts";

export interface Verification {
  files: number;
  bytes: number;
  damage: Damage[];
  /** Without a record, the parts that are there are read, and none can be missed. */
  hasRecord: boolean;
}

/** It writes nothing and takes no lease, so it may run beside a sync. */
export async function verifyArchive(
  store: ObjectStore,
  place: ArchivePlace,
  isDeep: boolean,
): Promise<Verification> {
  const look = async (only?: ReadonlySet<string>): Promise<Verification> => {
    const archive = await openArchive(store, place);
    expectSynced(archive);
    const hasRecord = archive.record.isStored;
    await archive.record.catchUp();
    if (!hasRecord) await surveyParts(archive);
    const depth = isDeep ? "reading" : hasRecord ? "listing" : "checksums";
    return { ...(await findDamage(archive, await openTables(archive), depth, only)), hasRecord };
  };
  const found = await look();
  if (found.damage.length === 0) return found;
  // A writer may have replaced a file meanwhile. It then says so in the record, before it deletes.
  return { ...found, damage: (await look(new Set(found.damage.map(({ key }) => key)))).damage };
}

export async function findDamage(
  archive: Archive,
  tables: readonly OpenTable[],
  depth: Depth,
  only?: ReadonlySet<string>,
): Promise<Omit<Verification, "hasRecord">> {
  const { record } = archive;
  const stored = (await record.storedFiles()).filter(({ key }) => !isInEarlierTable(archive, key));
  const all: Expected[] = [...record.content.parts, ...stored];
  const checked = all.filter(({ key }) => only?.has(key) ?? true);
  const results = [{ checked, damage: await compare(archive, checked, depth) }];
  for (const table of tables) results.push(await compareTable(archive, table, depth));
  const files = results.flatMap((result) => result.checked);
  return {
    files: files.length,
    bytes: files.reduce((sum, { size = 0 }) => sum + size, 0),
    damage: results.flatMap(({ damage }) => damage),
  };
}
