// A list's folder holds one copy. Where the list can be read only in part, it holds the last whole copy and the
// latest partial one.
import { Spool } from "@gapless/formats/spool";
import { endingOf, storedFormat } from "@gapless/formats/stored";
import type { Archive } from "../archive.ts";
import { describePart, fetchParts, partName, timeInName, uploadPart } from "../parts.ts";
import type { Part } from "../record/record.ts";
import { folderOf, HISTORY_FOLDER, historyFolder, type StreamSchema } from "../schemas.ts";
import { labelOf } from "../streams.ts";

export interface Copy {
  schema: StreamSchema;
  /** What this sync has stored. Their rows must be kept by now. */
  parts: readonly Part[];
  isWhole: boolean;
  time: number;
}

const isOfWholeCopy = ({ mark }: Part): boolean => mark === "whole" || mark === "empty";
/** The first release kept no rows, and neither did a sync that died. */
const hasRowsKept = (part: Part): boolean => isOfWholeCopy(part) || part.mark === "partial";

/** Records a list's new copy, and gives the keys of the parts that it replaces. */
export async function replaceCopy(archive: Archive, copy: Copy): Promise<string[]> {
  const { record } = archive;
  const { schema, parts, isWhole } = copy;
  const own = new Set(parts.map(({ key }) => key));
  const older = record.content.parts.filter(
    ({ stream, key }) =>
      stream === labelOf(schema.stream) && !own.has(key) && !key.startsWith(HISTORY_FOLDER),
  );
  if (parts.length === 0 && (!isWhole || older.every(({ mark }) => mark === "empty"))) return [];
  // Until a copy is known to be whole, any of those whose rows are not kept may be the last whole one.
  const hasWhole = older.some(isOfWholeCopy);
  const replaced = older.filter((part) => isWhole || (hasWhole ? !isOfWholeCopy(part) : hasRowsKept(part)));
  const stuck = await keepAsTheyAre(
    archive,
    copy,
    replaced.filter((part) => !hasRowsKept(part)),
  );
  if (parts.length === 0) await storeEmptyCopy(archive, copy, older);
  record.addParts(parts.map((part) => ({ ...part, mark: isWhole ? "whole" : "partial" })));
  return replaced.map(({ key }) => key).filter((key) => !stuck.has(key));
}

/** Gives the keys of those that are there and damaged, which stay for `verify` to name. */
async function keepAsTheyAre(
  { store, record }: Archive,
  { schema, time }: Copy,
  parts: Part[],
): Promise<Set<string>> {
  const stuck = new Set<string>();
  let count = 0;
  for await (const { part, content } of fetchParts(store, parts)) {
    const name = part.key.slice(part.key.lastIndexOf("/") + 1);
    const key = historyFolder(schema) + (timeInName(name) ? name : `${time}_${count++}_${name}`);
    if (content) {
      await uploadPart(store, key, content);
      record.addParts([{ ...part, key }]);
    } else if (await store.readRange(part.key, 0, 1)) stuck.add(part.key);
  }
  return stuck;
}

/** A query fails where its wildcard finds no file, so an empty list has a part with the last one's columns and no row. */
async function storeEmptyCopy(
  { store, record }: Archive,
  { schema, time }: Copy,
  older: Part[],
): Promise<void> {
  const folder = `${folderOf(schema)}/`;
  const usual = older.filter(({ key }) => key.startsWith(folder) && timeInName(key));
  for await (const { part, content } of fetchParts(store, usual.slice(-1))) {
    const ending = endingOf(part.key);
    if (!content || !ending) return;
    const [key, empty] = [folder + partName(time, ending), new Spool()];
    await (await storedFormat(ending)).merge([content], () => false, empty);
    if (await uploadPart(store, key, empty))
      record.addParts([{ ...(await describePart(part.stream, key, empty)), mark: "empty" }]);
    empty.discard();
  }
}
