// The files from which DuckDB reads one stream: the archive's own, or a snapshot of their mirror.
import {
  type ArchiveReader,
  DamagedPart,
  labelOf,
  type ReadablePart,
  type StreamSchema,
} from "@gapless/archive";
import { type ObjectStore, openStore } from "@gapless/storage";
import { cacheFolder } from "../cache.ts";
import type { ReadableArchive, Telling } from "../readable.ts";
import { discardMirror, isNative, mirrorStream } from "./mirror.ts";
import type { Scratch } from "./scratch.ts";

export interface StreamFiles {
  /** It is laid out as an archive is. */
  folder: ObjectStore;
  /** Whether a compaction or a sync has changed the files since they were listed. */
  haveChanged(): Promise<boolean>;
  /** Throws if a damaged part explains this error of DuckDB's. */
  blame(message: string): Promise<void>;
}

export interface OpenArchive {
  archive: ReadableArchive;
  reader: ArchiveReader;
}

/** DuckDB names most damaged files, but its decoders do not. */
const FROM_DECODER = /gzip|snappy|zstd|lz4|brotli|decompress|TProtocol|parquet/i;

export async function streamFiles(
  { archive, reader }: OpenArchive,
  schema: StreamSchema,
  { scratch, telling }: { scratch: Scratch; telling: Telling },
): Promise<StreamFiles> {
  const list = (): Promise<ReadablePart[]> => reader.parts([labelOf(schema.stream)]);
  const local = archive.destination.isInBucket ? undefined : await list();
  if (local?.every((part) => isNative(archive, part))) {
    const keysOf = (parts: ReadablePart[]): string => parts.map(({ key }) => key).join("\n");
    return {
      folder: archive.store,
      haveChanged: async () => keysOf(await list()) !== keysOf(local),
      blame: (message) =>
        blame(archive, new Map(local.map((part) => [archive.store.address(part.key), part])), message),
    };
  }
  const snapshot = scratch.make(cacheFolder(archive, "parts"));
  const parts = await mirrorStream({ archive, schema, list, snapshot, telling });
  return {
    folder: await openStore({ destination_path: snapshot }),
    haveChanged: async () => false,
    blame: (message) =>
      blame(archive, parts, message).catch(async (error: unknown) => {
        // A part that is restored has the key and the size of the damaged one.
        if (error instanceof DamagedPart) await discardMirror(archive, schema);
        throw error;
      }),
  };
}

async function blame(
  archive: ReadableArchive,
  byPath: Map<string, ReadablePart>,
  message: string,
): Promise<void> {
  const [reason = ""] = message.split("\n");
  for (const [path, part] of byPath) {
    if (!message.includes(path) || !/^(Invalid|IO)/.test(reason)) continue;
    const address = isNative(archive, part) ? archive.store.address(part.key) : part.key;
    throw new DamagedPart(address, reason.replace(path, "…"));
  }
  if (FROM_DECODER.test(reason) && /^(Invalid|IO|INTERNAL)/.test(reason))
    for (const part of byPath.values()) for await (const _ of part.lines());
}
