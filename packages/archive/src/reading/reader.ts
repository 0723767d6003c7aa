// An archive's records, whatever their format. It needs no lease and no record of the files, and writes nothing.
import { once } from "@gapless/core";
import { dataColumns } from "@gapless/formats/columns";
import { endingOf } from "@gapless/formats/stored";
import { storedPath } from "@gapless/sink/file-names";
import { placesOf, type StreamPlaces } from "@gapless/sink/stored-objects";
import { FILES_FOLDER } from "@gapless/sink/stream-names";
import { type Content, type ListedObject, type ObjectStore, storedContent } from "@gapless/storage";
import pLimit from "p-limit";
import { expectSynced } from "../archive.ts";
import { type Destination, escapesFormulas, hasUsualNames, writesTables } from "../destination.ts";
import { REQUESTS_AT_ONCE } from "../record/record.ts";
import {
  folderOf,
  HISTORY_FOLDER,
  historyFolder,
  isInTable,
  openSchemas,
  type StreamSchema,
} from "../schemas.ts";
import { isIncremental, labelOf } from "../streams.ts";
import { linesOfPart, PartGone, type ReadablePart } from "./part.ts";

export interface ArchiveReader {
  schemas: readonly StreamSchema[];
  /** Of those of these streams that the archive has: stream by stream in the order given, oldest part first. */
  parts(streams: readonly string[]): Promise<ReadablePart[]>;
  /** A transferred file, by its record's `path`. Undefined where it is not there. No path leads out of its folder. */
  storedFile(stream: string, path: string, size: number): Promise<Content | undefined>;
}

interface Found {
  object: ListedObject;
  /** For a name that may be given again, and that does not tell the part's age. */
  writtenAt?: number | undefined;
}

const MOST_LISTINGS = 5;

export async function openForReading(store: ObjectStore, destination: Destination): Promise<ArchiveReader> {
  const saved = await openSchemas(store);
  expectSynced({ store, schemas: saved });
  const schemas = saved.content.streams;
  const byLabel = new Map(schemas.map((schema) => [labelOf(schema.stream), schema]));
  const streams = schemas.map(({ stream }) => stream);
  const patterned = hasUsualNames(destination) ? [] : placesOf(streams, destination.config);
  const placesFor = (schema: StreamSchema): StreamPlaces | undefined => patterned[schemas.indexOf(schema)];
  const hasTable = (schema: StreamSchema): boolean => writesTables(destination) && isInTable(schema);
  const tables = once(async () => (await import("./tables.ts")).tableReader(destination));

  async function partsAmong(
    found: Promise<Found[]>,
    { stream }: StreamSchema,
    kind: ReadablePart["kind"],
  ): Promise<ReadablePart[]> {
    const options = {
      declared: dataColumns(stream.json_schema),
      escapesFormulas: escapesFormulas(destination),
    };
    return Array.fromAsync(await found, async ({ object, writtenAt }) => {
      const { key } = object;
      const size = await object.size();
      // What took its place may have come after the listing.
      if (size === undefined) throw new PartGone(store.address(key));
      return {
        stream: labelOf(stream),
        key: writtenAt === undefined ? key : `${key}@${writtenAt}`,
        size,
        kind,
        lines: (onRead) => linesOfPart({ store, key, size }, options, onRead),
      };
    });
  }

  async function ownParts(schema: StreamSchema): Promise<ReadablePart[]> {
    if (hasTable(schema)) return (await tables()).parts(schema);
    const places = placesFor(schema);
    const found = places ? foundByPattern(store, places) : foundIn(store, `${folderOf(schema)}/`);
    return partsAmong(found, schema, isIncremental(schema.stream) ? "appended" : "copy");
  }

  async function partsOf(schema: StreamSchema, listing = 1): Promise<ReadablePart[]> {
    try {
      const kept = partsAmong(foundIn(store, historyFolder(schema)), schema, "appended");
      return (await Promise.all([kept, ownParts(schema)])).flat();
    } catch (error) {
      if (error instanceof PartGone && listing < MOST_LISTINGS) return partsOf(schema, listing + 1);
      throw error;
    }
  }

  return {
    schemas,
    async parts(labels) {
      const wanted = labels.flatMap((label) => byLabel.get(label) ?? []);
      return (await pLimit(REQUESTS_AT_ONCE).map(wanted, (schema) => partsOf(schema))).flat();
    },
    async storedFile(stream, path, size) {
      const schema = byLabel.get(stream);
      if (!schema) return undefined;
      const name = storedPath(path).path;
      const folder = placesFor(schema)?.filesFolder ?? `${folderOf(schema)}/${FILES_FOLDER}`;
      const file = hasTable(schema)
        ? await (await tables()).placeOfFile(schema, name)
        : { store, key: folder + name };
      const isThere = file && (await file.store.readRange(file.key, 0, 1));
      return isThere && storedContent(file.store, file.key, size);
    },
  };
}

/** In the order of their names, which is that of their syncs, and the one in which views read them. */
async function foundIn(store: ObjectStore, folder: string): Promise<Found[]> {
  const listed = await Array.fromAsync(store.list(folder, "shallow"));
  return listed
    .filter(({ key }) => endingOf(key) || key.startsWith(HISTORY_FOLDER))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map((object) => ({ object }));
}

async function foundByPattern(store: ObjectStore, places: StreamPlaces): Promise<Found[]> {
  const candidates = await Array.fromAsync(places.candidates(store));
  const found = await pLimit(REQUESTS_AT_ONCE).map(candidates, async (object) =>
    (await places.owns(object)) ? { object, writtenAt: (await object.writtenAt()) ?? 0 } : [],
  );
  return found.flat().sort((a, b) => a.writtenAt - b.writtenAt || (a.object.key < b.object.key ? -1 : 1));
}
