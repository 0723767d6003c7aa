import { ConfigError } from "@gapless/core";
import type { Archive } from "../archive.ts";
import { hasUsualNames } from "../destination.ts";
import type { Lease } from "../lease.ts";
import { timeInName } from "../parts.ts";
import { folderAbove } from "../record/compare.ts";
import type { Part } from "../record/record.ts";
import { surveyParts } from "../record/survey.ts";
import { HISTORY_FOLDER, type StreamSchema } from "../schemas.ts";
import { isIncremental, labelOf } from "../streams.ts";
import { compactFolder } from "./folder.ts";

export interface CompactedStream {
  name: string;
  parts_before: number;
  parts_after: number;
  repeats_dropped: number;
}

export interface Compaction {
  streams: CompactedStream[];
  /** The keys of the parts that were left alone, because they are not as they were stored. */
  damaged: string[];
}

const LARGEST_MERGE_MB = 128;
/** From about here on, opening the parts costs a query more than reading them. */
const WORTHWHILE_PARTS = 100;

/** Merges small parts and drops exact repeats. It can be killed at any point, and the next writer ends what it began. */
export async function compactParts(archive: Archive, lease: Lease): Promise<Compaction> {
  const { record, schemas, destination } = archive;
  if (!hasUsualNames(destination))
    throw new ConfigError(
      "Compaction needs the default file names, since a merged part would lie in the wrong place for most of its rows. This connection sets a path or a file name pattern.",
    );
  await record.settle(lease);
  await surveyParts(archive);
  const largestBytes =
    Math.min(Number(destination.config.max_file_size_mb) || Infinity, LARGEST_MERGE_MB) * 2 ** 20;
  const result: Compaction = { streams: [], damaged: [] };
  for (const schema of schemas.content.streams) {
    const count = (): number => mergeableOf(archive, schema).flat().length;
    const stream = {
      name: labelOf(schema.stream),
      parts_before: count(),
      parts_after: 0,
      repeats_dropped: 0,
    };
    for (const parts of mergeableOf(archive, schema)) {
      const { repeats, damaged } = await compactFolder({ archive, lease, schema, largestBytes }, parts);
      stream.repeats_dropped += repeats;
      result.damaged = result.damaged.concat(damaged);
    }
    if (stream.parts_before > 0) result.streams.push({ ...stream, parts_after: count() });
  }
  await record.save();
  return result;
}

/** How many parts a compaction would merge, or 0 while it would not pay. */
export function partsWorthMerging(archive: Archive): number {
  if (!hasUsualNames(archive.destination)) return 0;
  const counts = archive.schemas.content.streams
    .flatMap((schema) => mergeableOf(archive, schema))
    .map((parts) => parts.filter(({ mark }) => mark !== "compacted").length);
  return counts.some((count) => count >= WORTHWHILE_PARTS) ? counts.reduce((sum, count) => sum + count) : 0;
}

/** By folder, in the order of their names. A list's own copy is replaced in each sync, so only its kept rows count. */
function mergeableOf({ record }: Archive, { stream }: StreamSchema): Part[][] {
  const [name, isAppended] = [labelOf(stream), isIncremental(stream)];
  const parts = record.content.parts
    .filter(({ stream, key }) => stream === name && (isAppended || key.startsWith(HISTORY_FOLDER)))
    .filter(({ key }) => timeInName(key) !== undefined)
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  return [...Map.groupBy(parts, ({ key }) => folderAbove(key)).values()];
}
