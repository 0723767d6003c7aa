// Replaces parts by copies that lack what is erased. A part keeps its name, so that views and any name pattern still fit.
import { TransientError } from "@gapless/core";
import { Spool } from "@gapless/formats/spool";
import type { ListedObject, ObjectStore } from "@gapless/storage";
import pLimit from "p-limit";
import type { Archive } from "../archive.ts";
import type { Lease } from "../lease.ts";
import { describePart, fetchParts, uploadPart } from "../parts.ts";
import { folderAbove } from "../record/compare.ts";
import { type Part, REQUESTS_AT_ONCE } from "../record/record.ts";
import type { StreamSchema } from "../schemas.ts";
import type { ChangedPart } from "./changes.ts";
import { editorOf } from "./records.ts";

/** Copies wait in temporary files, so that the record is saved once for many. A bucket allows a write to it each second. */
const [MOST_WAITING_PARTS, MOST_WAITING_BYTES] = [128, 64 * 2 ** 20];

export async function replaceParts(
  { archive, lease, schema }: { archive: Archive; lease: Lease; schema: StreamSchema },
  changed: readonly ChangedPart[],
  uploadsAtOnce: number = REQUESTS_AT_ONCE,
): Promise<void> {
  const { store, record } = archive;
  const changesOf = new Map(changed.map(({ part, changes }) => [part, changes]));
  const listed = await objectsOf(store, [...changesOf.keys()]);
  const waiting: { part: Part; copy: Spool }[] = [];

  async function replace({ key }: Part, copy: Spool): Promise<void> {
    // Under some name patterns, only its tags tell whose part it is.
    await uploadPart(store, key, copy, { replace: true, tags: (await listed.get(key)?.tags()) ?? {} });
  }

  async function upload(): Promise<void> {
    const described = await Array.fromAsync(waiting, async ({ part, copy }) => ({
      ...part,
      ...(await describePart(part.stream, part.key, copy)),
    }));
    record.content.replacing = described;
    await lease.prove();
    await record.save();
    const failures: unknown[] = [];
    // All must have ended before a failure discards the copies, or an empty one could take its part's place.
    await pLimit(uploadsAtOnce).map(waiting, async ({ part, copy }) => {
      if (failures.length === 0) await replace(part, copy).catch((error: unknown) => failures.push(error));
    });
    if (failures.length > 0) throw failures[0];
    record.addParts(described);
    record.content.replacing = undefined;
    for (const { copy } of waiting.splice(0)) copy.discard();
  }

  try {
    for await (const { part, content } of fetchParts(store, [...changesOf.keys()])) {
      const changes = changesOf.get(part);
      if (!content || !changes)
        throw new TransientError(`${store.address(part.key)} changed during the erasure. Run again.`);
      const copy = new Spool();
      waiting.push({ part, copy });
      await (await editorOf(archive, schema, { part }, content)).copy(content, changes, copy);
      const bytes = waiting.reduce((sum, each) => sum + each.copy.size, 0);
      if (waiting.length >= MOST_WAITING_PARTS || bytes >= MOST_WAITING_BYTES) await upload();
    }
    if (waiting.length > 0) await upload();
  } finally {
    for (const { copy } of waiting) copy.discard();
  }
}

async function objectsOf(store: ObjectStore, parts: readonly Part[]): Promise<Map<string, ListedObject>> {
  const objects = new Map<string, ListedObject>();
  for (const folder of new Set(parts.map(({ key }) => folderAbove(key))))
    for await (const object of store.list(folder, "shallow")) objects.set(object.key, object);
  return objects;
}
