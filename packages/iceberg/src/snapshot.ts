// Writes the manifests of a new snapshot.
import { contentOf } from "@gapless/storage";
import type { Draft } from "./draft.ts";
import {
  CONTENT,
  type Entry,
  type Manifest,
  manifestBytes,
  manifestListBytes,
  STATUS,
  type TableFile,
} from "./manifests/manifest.ts";
import { commitTime, type Snapshot } from "./metadata/metadata.ts";
import type { Schema } from "./metadata/schema.ts";

export interface FileChange {
  branch: string;
  parent: Snapshot | undefined;
  schema: Schema;
  /** `replace` promises that no row has changed. */
  operation: "append" | "overwrite" | "replace";
  added: readonly TableFile[];
  removed: readonly TableFile[];
  summary?: Record<string, string>;
}

/** A manifest with fewer files is rewritten with each commit's own, so that readers open few. */
const FULL_MANIFEST_FILES = 100;
/** Another writer may have left thousands of small manifests. */
const MOST_MANIFESTS_FOLDED = 32;

const isData = (file: TableFile): boolean => file.content === CONTENT.data;
const rowsIf =
  (content: number) =>
  (file: TableFile): number =>
    file.content === content ? file.record_count : 0;

/** For each total in a summary: its names for what was added and removed, and what a file counts for. */
const TOTALS: [total: string, added: string, removed: string, measure: (file: TableFile) => number][] = [
  ["total-data-files", "added-data-files", "deleted-data-files", (file) => Number(isData(file))],
  ["total-delete-files", "added-delete-files", "removed-delete-files", (file) => Number(!isData(file))],
  ["total-records", "added-records", "deleted-records", rowsIf(CONTENT.data)],
  ["total-files-size", "added-files-size", "removed-files-size", (file) => file.file_size_in_bytes],
  [
    "total-position-deletes",
    "added-position-deletes",
    "removed-position-deletes",
    rowsIf(CONTENT.positionDeletes),
  ],
  [
    "total-equality-deletes",
    "added-equality-deletes",
    "removed-equality-deletes",
    rowsIf(CONTENT.equalityDeletes),
  ],
];

export async function addSnapshot(draft: Draft, change: FileChange): Promise<void> {
  const { base, snapshotId } = draft;
  const sequenceNumber = base["last-sequence-number"] + 1;
  const parentId = change.parent?.["snapshot-id"];
  const earlier = await draft.table.manifestsOf(change.parent);
  const manifests = await Promise.all(
    [CONTENT.data, CONTENT.positionDeletes].map((content) =>
      manifestsFor(
        draft,
        change,
        content,
        earlier.filter((manifest) => manifest.content === content),
      ),
    ),
  );
  const list = manifestListBytes(manifests.flat(), {
    "snapshot-id": String(snapshotId),
    "parent-snapshot-id": String(parentId ?? null),
    "sequence-number": String(sequenceNumber),
  });
  const snapshot = {
    "snapshot-id": snapshotId,
    "parent-snapshot-id": parentId,
    "sequence-number": sequenceNumber,
    "manifest-list": await draft.write("metadata", "-list.avro", contentOf(list)),
    "timestamp-ms": commitTime(base),
    "schema-id": change.schema["schema-id"],
    summary: { operation: change.operation, ...countsOf(change), ...change.summary },
  };
  draft.addSnapshot(snapshot, change.branch);
}

/** The manifests of one content: a new one, and the earlier ones that need no change. */
async function manifestsFor(
  draft: Draft,
  change: FileChange,
  content: number,
  earlier: Manifest[],
): Promise<Manifest[]> {
  const belongs = (file: TableFile): boolean => isData(file) === (content === CONTENT.data);
  const added = change.added.filter(belongs);
  const removed = new Set(change.removed.filter(belongs).map(({ file_path }) => file_path));
  const filesIn = (manifest: Manifest): number => manifest.added_files_count + manifest.existing_files_count;
  const inUse = earlier.filter((manifest) => filesIn(manifest) > 0);
  if (added.length === 0 && removed.size === 0) return inUse;

  const small = inUse
    .filter((manifest) => filesIn(manifest) < FULL_MANIFEST_FILES)
    .slice(0, MOST_MANIFESTS_FOLDED);
  const isRemoved = (entry: Entry): boolean => removed.has(entry.data_file.file_path);
  const kept: Manifest[] = [];
  const carried: Entry[][] = [];
  for (const manifest of inUse) {
    const entries = small.includes(manifest) || removed.size > 0 ? await draft.table.entriesOf(manifest) : [];
    if (small.includes(manifest) || entries.some(isRemoved)) carried.push(entries);
    else kept.push(manifest);
  }
  const snapshot_id = draft.snapshotId;
  const sequence_number = draft.base["last-sequence-number"] + 1;
  const entries = [
    ...carried
      .flat()
      .map((entry) =>
        isRemoved(entry)
          ? { ...entry, data_file: withoutBounds(entry.data_file), status: STATUS.deleted, snapshot_id }
          : { ...entry, status: STATUS.existing },
      ),
    ...added.map((data_file) => ({
      status: STATUS.added,
      snapshot_id,
      sequence_number,
      file_sequence_number: sequence_number,
      data_file,
    })),
  ];
  return [await writeManifest(draft, change.schema, content, entries), ...kept];
}

/** Bounds quote a file's values, and its last entry outlasts it. */
function withoutBounds(file: TableFile): TableFile {
  return isData(file) ? { ...file, lower_bounds: null, upper_bounds: null } : file;
}

async function writeManifest(
  draft: Draft,
  schema: Schema,
  content: number,
  entries: Entry[],
): Promise<Manifest> {
  const sequenceNumber = draft.base["last-sequence-number"] + 1;
  const specId = draft.base["default-spec-id"];
  const bytes = manifestBytes(entries, {
    schema: JSON.stringify(schema),
    "schema-id": String(schema["schema-id"]),
    "partition-spec-id": String(specId),
    content: content === CONTENT.data ? "data" : "deletes",
  });
  const having = (status: number): Entry[] => entries.filter((entry) => entry.status === status);
  const [added, existing, deleted] = [having(STATUS.added), having(STATUS.existing), having(STATUS.deleted)];
  const rows = (some: Entry[]): number => some.reduce((sum, entry) => sum + entry.data_file.record_count, 0);
  return {
    manifest_path: await draft.write("metadata", "-manifest.avro", contentOf(bytes)),
    manifest_length: bytes.length,
    partition_spec_id: specId,
    content,
    sequence_number: sequenceNumber,
    min_sequence_number: existing.reduce(
      (lowest, entry) => Math.min(lowest, entry.sequence_number),
      sequenceNumber,
    ),
    added_snapshot_id: draft.snapshotId,
    added_files_count: added.length,
    existing_files_count: existing.length,
    deleted_files_count: deleted.length,
    added_rows_count: rows(added),
    existing_rows_count: rows(existing),
    deleted_rows_count: rows(deleted),
    partitions: [],
  };
}

/** A total is left out where the parent has none to go on from. */
function countsOf({ parent, added, removed }: FileChange): Record<string, string> {
  const counts: Record<string, string> = {};
  for (const [totalName, addedName, removedName, measure] of TOTALS) {
    const sum = (files: readonly TableFile[]): number =>
      files.reduce((total, file) => total + measure(file), 0);
    const total = (parent ? Number(parent.summary?.[totalName]) : 0) + sum(added) - sum(removed);
    if (sum(added) > 0) counts[addedName] = String(sum(added));
    if (sum(removed) > 0) counts[removedName] = String(sum(removed));
    if (total >= 0) counts[totalName] = String(total);
  }
  return counts;
}
