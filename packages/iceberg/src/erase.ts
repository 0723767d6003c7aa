// Takes rows out of a table for good: out of its branches' files, and then out of its history.
import { TransientError } from "@gapless/core";
import type { Content } from "@gapless/storage";
import pLimit from "p-limit";
import { commit, newSnapshotId } from "./commit.ts";
import type { Draft } from "./draft.ts";
import { storeDataFile } from "./files/data-file.ts";
import { deadRowsOf, liveFiles, writeDeletes } from "./files/deletes.ts";
import { CONTENT, type TableFile } from "./manifests/manifest.ts";
import { currentSchema, headOf, type Snapshot, schemaWithId, snapshotsInOrder } from "./metadata/metadata.ts";
import { addSnapshot } from "./snapshot.ts";
import { CONCURRENT_REQUESTS, type Table } from "./table.ts";
import { KEPT_ROWS_ENDING } from "./upkeep/merge-plan.ts";
import { deleteUnreached, reachedBy } from "./upkeep/reach.ts";

export interface HeldFile {
  file: Pick<TableFile, "content" | "file_path" | "file_size_in_bytes">;
  /** Those whose current snapshot has it. With neither, only earlier snapshots do. */
  branches: string[];
  tags: string[];
}

/** How one data file changes. */
export interface FileEdit {
  isDropped(row: number): boolean;
  /** Lends the file's new content. */
  withContent<Result>(use: (content: Content) => Promise<Result>): Promise<Result>;
}

const NEVER = new AbortController().signal;

/** The data files and equality deletes of all of a table's snapshots. */
export async function heldFiles(table: Table): Promise<HeldFile[]> {
  const { metadata } = table;
  const held = new Map<string, HeldFile>();
  const seen = new Set<string>();
  for (const snapshot of snapshotsInOrder(metadata)) {
    for (const manifest of await table.manifestsOf(snapshot)) {
      if (seen.size === seen.add(manifest.manifest_path).size) continue;
      for (const { data_file } of await table.entriesOnce(manifest)) {
        const { content, file_path, file_size_in_bytes } = data_file;
        if (content !== CONTENT.positionDeletes)
          held.set(file_path, { file: { content, file_path, file_size_in_bytes }, branches: [], tags: [] });
      }
    }
  }
  for (const [name, { type }] of Object.entries(metadata.refs))
    for (const { data_file } of await table.filesOf(headOf(metadata, name)))
      held.get(data_file.file_path)?.[type === "tag" ? "tags" : "branches"].push(name);
  return [...held.values()];
}

/** Replaces data files of a branch, by their paths, in one commit. Their other dead rows stay dead. */
export async function editFiles(
  table: Table,
  branch: string,
  edits: ReadonlyMap<string, FileEdit>,
): Promise<void> {
  const snapshotId = newSnapshotId();
  const copies = new Map<string, TableFile>();
  for (const [path, edit] of edits) {
    const ending = path.endsWith(KEPT_ROWS_ENDING) ? KEPT_ROWS_ENDING : undefined;
    copies.set(path, await edit.withContent((content) => storeDataFile(table, snapshotId, content, ending)));
  }
  await commit(table, (draft) => prepare(draft, branch, edits, copies), snapshotId);
}

async function prepare(
  draft: Draft,
  branch: string,
  edits: ReadonlyMap<string, FileEdit>,
  copies: ReadonlyMap<string, TableFile>,
): Promise<void> {
  const { table, base } = draft;
  const parent = headOf(base, branch);
  const edited = liveFiles(await table.filesOf(parent)).filter(({ file }) => edits.has(file.file_path));
  if (edited.length < edits.size)
    throw new TransientError(`Another writer rewrote the table ${table.name} during the erasure. Run again.`);
  const added: TableFile[] = [];
  for (const live of edited) {
    const [edit, copy] = [edits.get(live.file.file_path), copies.get(live.file.file_path)];
    if (!edit || !copy?.record_count) continue;
    const dead = await deadRowsOf(table, live);
    const stillDead: number[] = [];
    for (let row = 0, position = 0; dead.size > 0 && row < live.file.record_count; row++) {
      if (edit.isDropped(row)) continue;
      if (dead.has(row)) stillDead.push(position);
      position++;
    }
    added.push(copy, ...(stillDead.length > 0 ? [await writeDeletes(draft, copy, stillDead)] : []));
  }
  await addSnapshot(draft, {
    branch,
    parent,
    schema: schemaWithId(base, parent?.["schema-id"]) ?? currentSchema(base),
    operation: "overwrite",
    added,
    removed: edited.flatMap(({ file, ownDeletes }) => [file, ...ownDeletes]),
  });
}

/** Expires every snapshot that no branch or tag names, with the files that only those reach. */
export async function dropHistory(table: Table): Promise<void> {
  const named = new Set(Object.values(table.metadata.refs).map((ref) => ref["snapshot-id"]));
  const earlier = snapshotsInOrder(table.metadata).filter((snapshot) => !named.has(snapshot["snapshot-id"]));
  const expiring = new Set(earlier.map((snapshot) => snapshot["snapshot-id"]));
  // A commit reloads the table, which may then have another writer's snapshots.
  const staying = (): Snapshot[] =>
    snapshotsInOrder(table.metadata).filter((snapshot) => !expiring.has(snapshot["snapshot-id"]));
  const reached = new Set((await Array.fromAsync(reachedBy(table, earlier))).flat());
  const own = [...reached].filter((address) => table.owns(address));
  // Rows go before their snapshots. After a kill, nothing else would lead to a file that another engine wrote.
  await deleteUnreached(
    table,
    own.filter((address) => !address.endsWith(".avro")),
    staying(),
    NEVER,
  );
  await commit(table, ({ base, updates }) => {
    const ids = base.snapshots.map((snapshot) => snapshot["snapshot-id"]).filter((id) => expiring.has(id));
    if (ids.length > 0) updates.push({ action: "remove-snapshots", "snapshot-ids": ids });
  });
  await deleteUnreached(table, own, staying(), NEVER);
}

/** Deletes what a run of ours wrote and never committed, however young. No other may be under way. */
export async function deleteUncommitted(table: Table): Promise<void> {
  const listed = await pLimit(CONCURRENT_REQUESTS).map(["data", "metadata"] as const, (folder) =>
    table.stores.list(table.ownPrefix(folder)),
  );
  const addresses = listed.flat().map(({ address }) => address);
  await table.reload();
  await deleteUnreached(table, addresses, snapshotsInOrder(table.metadata), NEVER);
}
