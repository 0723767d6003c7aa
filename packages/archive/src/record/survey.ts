// Brings the record up to date with the store: an archive of the first release has none, and a run that is killed
// can store a file and never note it.
import { placesOf } from "@gapless/sink/stored-objects";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import { crc32cOf, type ListedObject, type ObjectStore, storedContent } from "@gapless/storage";
import pLimit from "p-limit";
import type { Archive } from "../archive.ts";
import { historyFolder, isInTable } from "../schemas.ts";
import { isIncremental, labelOf } from "../streams.ts";
import type { StoredTable } from "../tables.ts";
import { compare, type Damage, missingAmong, placeOf } from "./compare.ts";
import { isInEarlierTable } from "./earlier-tables.ts";
import { keyOf, REQUESTS_AT_ONCE, type Recorded } from "./record.ts";

/** Adds the parts that the record lacks, and gives those that the store lacks. It saves nothing. */
export async function surveyParts(archive: Archive): Promise<Damage[]> {
  const { store, record, schemas, destination } = archive;
  const { streams } = schemas.content;
  const places = placesOf(
    streams.map(({ stream }) => stream),
    destination.config,
  );
  const known = new Set([...record.content.parts.map(({ key }) => key), ...record.content.deleting]);
  const unseen = new Map(record.content.parts.map((part) => [part.key, part]));
  const slot = pLimit(REQUESTS_AT_ONCE);

  async function strangersAmong(objects: AsyncIterable<ListedObject>): Promise<ListedObject[]> {
    const listed = await Array.fromAsync(objects);
    for (const { key } of listed) unseen.delete(key);
    return listed.filter(({ key }) => !known.has(key));
  }
  const found = await pLimit(REQUESTS_AT_ONCE).map(streams, async (schema, index) => {
    const place = isInTable(schema) ? undefined : places[index];
    const named = place ? await strangersAmong(place.candidates(store)) : [];
    const own = await slot.map(named, async (object) => ((await place?.owns(object)) ? [object] : []));
    const kept = isIncremental(schema.stream) ? [] : await strangersAmong(store.list(historyFolder(schema)));
    return slot.map([...own.flat(), ...kept], (object) => describe(store, object, labelOf(schema.stream)));
  });
  record.addParts(found.flat(2).map((part) => ({ ...part, mark: "found" })));
  // Stored files are too many to look for each time, but the newest shows whether a stream's are there at all.
  const files = record.content.files.filter(({ key }) => !isInEarlierTable(archive, key));
  const newest = new Map(files.map((file) => [file.stream, file]));
  return [
    ...(await compare(archive, [...unseen.values()], "names")),
    ...(await missingAmong(archive, [...newest.values()])),
  ];
}

/** Adds the stored files that the record lacks. They can be millions, so it looks only where some may be. */
export async function surveyFiles(archive: Archive, tables: readonly StoredTable[]): Promise<void> {
  const { record, schemas, destination } = archive;
  if (record.content.has_all_files) return;
  const known = new Set((await record.storedFiles()).map(({ key }) => key));
  const streams = schemas.content.streams.map(({ stream }) => stream);
  const places = placesOf(streams, destination.config);
  for (const [index, stream] of streams.map(labelOf).entries()) {
    const location = tables.find((table) => table.stream === stream)?.location;
    const folder = location
      ? keyOf(archive.store, `${location}/${FILES_FOLDER}`)
      : (places[index]?.filesFolder ?? "");
    const { store, prefix } = await placeOf(archive, folder);
    const recordedKey = ({ key }: { key: string }): string => folder + key.slice(prefix.length);
    const strangers: ListedObject[] = [];
    for await (const object of store.list(prefix))
      if (!known.has(recordedKey(object))) strangers.push(object);
    const found = await pLimit(REQUESTS_AT_ONCE).map(strangers, (object) => describe(store, object, stream));
    for (const file of found.flat()) record.content.files.push({ ...file, key: recordedKey(file) });
  }
  record.content.has_all_files = true;
}

/** Empty where the object has gone since it was listed. A bucket tells the checksum, so nothing is downloaded. */
async function describe(store: ObjectStore, object: ListedObject, stream: string): Promise<Recorded[]> {
  const { key } = object;
  const size = await object.size();
  if (size === undefined) return [];
  const crc32c = (await object.crc32c()) ?? (await crc32cOf(storedContent(store, key, size)));
  return [{ stream, key, size, crc32c }];
}
