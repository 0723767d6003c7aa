// Compacts the parts of one folder: a pass to find the repeats, and a pass to copy the rest.
import { TransientError } from "@gapless/core";
import { Spool } from "@gapless/formats/spool";
import { endingOf, storedFormat } from "@gapless/formats/stored";
import type { Content } from "@gapless/storage";
import type { Archive } from "../archive.ts";
import { rowDigest } from "../digest-table.ts";
import type { Lease } from "../lease.ts";
import { describePart, eraOf, fetchParts, uploadPart } from "../parts.ts";
import { faultInRows } from "../record/compare.ts";
import type { Part } from "../record/record.ts";
import type { StreamSchema } from "../schemas.ts";
import { mergedKey, partsToScan, planMerges, type ScannedPart } from "./plan.ts";
import { Repeats } from "./repeats.ts";

export interface FolderJob {
  archive: Archive;
  lease: Lease;
  schema: StreamSchema;
  largestBytes: number;
}

export interface FolderResult {
  repeats: number;
  /** The keys of the parts that were left alone, because they are not as they were stored. */
  damaged: string[];
}

/** Each takes some 40 bytes of memory. Rows further apart than this are not compared. */
const MOST_ROWS_COMPARED = 2_000_000;

/** The parts are in the order of their names, which is the one in which engines read them. */
export async function compactFolder(job: FolderJob, parts: readonly Part[]): Promise<FolderResult> {
  const { archive, schema, largestBytes } = job;
  const wanted = partsToScan(parts, largestBytes);
  const keyFields = schema.stream.source_defined_primary_key.flatMap((path) =>
    path.length === 1 ? path : [],
  );
  const result: FolderResult = { repeats: 0, damaged: [] };
  let scanned: ScannedPart[] = [];
  let repeats = new Repeats(keyFields);

  async function mergeScanned(): Promise<void> {
    for (const each of scanned) each.repeats = repeats.countAmong(each.firstRow, each.rows);
    for (const inputs of planMerges(scanned, largestBytes)) {
      await merge(job, inputs, repeats);
      for (const input of inputs) result.repeats += input.repeats;
    }
    for (const { part, kind } of scanned) if (kind !== undefined) part.mark = "compacted";
    [scanned, repeats] = [[], new Repeats(keyFields)];
  }

  const fetched = fetchParts(archive.store, [...wanted]);
  for (const part of parts) {
    const firstRow = repeats.rows;
    const content = wanted.has(part) ? (await fetched.next()).value?.content : undefined;
    const kind = content && (await scan(schema, part, content, repeats));
    if (wanted.has(part) && kind === undefined) result.damaged.push(part.key);
    scanned.push({ part, kind, firstRow, rows: repeats.rows - firstRow, repeats: 0 });
    if (repeats.rows >= MOST_ROWS_COMPARED) await mergeScanned();
  }
  await fetched.return(undefined);
  await mergeScanned();
  return result;
}

/** Gives the part's kind, or undefined if it cannot be read. */
async function scan(
  { changed_at }: StreamSchema,
  { key, mark }: Part,
  content: Content,
  repeats: Repeats,
): Promise<string | undefined> {
  // A row must not go in favour of its twin in a part that then turns out to be cut.
  if (mark === "found" && (await faultInRows(key, content))) return undefined;
  const ending = endingOf(key) ?? "";
  const format = await storedFormat(ending);
  const shape = rowDigest(ending + (await format.shapeOf(content)));
  await format.read(content, (row) => repeats.add(row, shape));
  // Views read the parts of each schema apart, and tell them by their names.
  return `${eraOf(key, changed_at)} ${shape}`;
}

async function merge({ archive, lease }: FolderJob, inputs: ScannedPart[], repeats: Repeats): Promise<void> {
  const { store, record } = archive;
  const parts = inputs.map(({ part }) => part);
  const [first] = inputs;
  if (!first) return;
  async function* contents(): AsyncGenerator<Content> {
    for await (const { part, content } of fetchParts(store, parts)) {
      if (!content)
        throw new TransientError(`${store.address(part.key)} changed during the compaction. Run again.`);
      yield content;
    }
  }
  const taken = new Set(record.content.parts.map(({ key }) => key));
  const key = mergedKey(first.part.key, (candidate) => taken.has(candidate));
  const output = new Spool();
  try {
    let row = first.firstRow;
    await (await storedFormat(endingOf(key) ?? "")).merge(contents(), () => !repeats.isRepeat(row++), output);
    const into: Part = { ...(await describePart(first.part.stream, key, output)), mark: "compacted" };
    record.content.merging = { into, of: parts.map((part) => part.key) };
    await lease.prove();
    await record.save();
    if (!(await uploadPart(store, key, output))) {
      record.content.merging = undefined;
      await record.save();
      throw new TransientError(
        `Another program wrote ${store.address(key)} during the compaction. Run again.`,
      );
    }
    await record.settle(lease);
  } finally {
    output.discard();
  }
}
