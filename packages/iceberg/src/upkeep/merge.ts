// Rewrites small files, and files with many dead rows, as one.
import { commit, newSnapshotId } from "../commit.ts";
import type { Draft } from "../draft.ts";
import { isParquet, storeDataFile } from "../files/data-file.ts";
import { type LiveFile, liveFiles, targetOf, writeDeletes } from "../files/deletes.ts";
import { CONTENT, type Entry, type TableFile } from "../manifests/manifest.ts";
import { currentSchema, headOf, snapshotWithId } from "../metadata/metadata.ts";
import { addSnapshot } from "../snapshot.ts";
import type { Table } from "../table.ts";
import { KEPT_ROWS_ENDING, planMerge } from "./merge-plan.ts";
import { type KeptRows, Rewrite } from "./rewrite.ts";

export interface UpkeepSetting {
  branch: string;
  largestFileBytes: number;
  keptRows: KeptRows | undefined;
  stop: AbortSignal;
  warn(message: string): void;
}

interface Merged {
  inputs: LiveFile[];
  live: TableFile[];
  kept: TableFile[];
}

/** So that a table which another writer left in disorder does not hold up a sync for hours. */
const MOST_ROUNDS = 4;

export async function mergeFiles(table: Table, setting: UpkeepSetting): Promise<void> {
  const unfit = new Set<string>();
  for (let round = 0; round < MOST_ROUNDS && !setting.stop.aborted; round++) {
    const files = rewritable(await table.filesOf(headOf(table.metadata, setting.branch)));
    const inputs = planMerge(
      files.filter(({ file }) => !unfit.has(file.file_path)),
      setting.largestFileBytes,
    );
    if (inputs.length === 0) break;
    const rewrite = await Rewrite.start(table, setting.keptRows);
    try {
      const refused = await rewrite.open(inputs);
      for (const { file } of refused) unfit.add(file.file_path);
      if (refused.length === 0) await merge(table, rewrite, inputs, setting);
    } finally {
      rewrite.discard();
    }
  }
  if (unfit.size === 0) return;
  setting.warn(
    `The table ${table.name} has files whose columns Gapless cannot copy, such as ${[...unfit][0]}, so they are not merged. Compact them with the engine that wrote them.`,
  );
}

/** A rewritten row is newer than every equality delete, and would escape the ones that apply to it. */
function rewritable(entries: readonly Entry[]): LiveFile[] {
  const lastEquality = entries.findLast(({ data_file }) => data_file.content === CONTENT.equalityDeletes);
  return liveFiles(entries).filter(
    (live) =>
      live.sequenceNumber >= (lastEquality?.sequence_number ?? 0) && withDeletes(live).every(isParquet),
  );
}

function withDeletes({ file, ownDeletes, sharedDeletes }: LiveFile): TableFile[] {
  return [file, ...ownDeletes, ...sharedDeletes];
}

async function merge(
  table: Table,
  rewrite: Rewrite,
  inputs: LiveFile[],
  { branch, stop }: UpkeepSetting,
): Promise<void> {
  await rewrite.copy(stop);
  if (stop.aborted) return;
  const snapshotId = newSnapshotId();
  const store = async (writer: Rewrite["live"], ending?: string): Promise<TableFile[]> =>
    writer.rows > 0 ? [await storeDataFile(table, snapshotId, writer.finish(), ending)] : [];
  const [live, kept] = [await store(rewrite.live), await store(rewrite.kept, KEPT_ROWS_ENDING)];
  await commit(table, (draft) => prepare(draft, branch, { inputs, live, kept }), snapshotId);
  if (snapshotWithId(table.metadata, snapshotId)) return;
  for (const { file_path } of [...live, ...kept]) await table.stores.delete(file_path);
}

/** Leaves the draft empty if another writer has meanwhile deleted rows of these files, or rewritten them. */
async function prepare(draft: Draft, branch: string, { inputs, live, kept }: Merged): Promise<void> {
  const parent = headOf(draft.base, branch);
  const entries = await draft.table.filesOf(parent);
  const pathsOf = (input: LiveFile): string =>
    String(
      withDeletes(input)
        .map(({ file_path }) => file_path)
        .sort(),
    );
  const unchanged = new Set(rewritable(entries).map(pathsOf));
  if (!inputs.every((input) => unchanged.has(pathsOf(input)))) return;
  const merged = inputs.map(({ file }) => file);
  const files = entries.map(({ data_file }) => data_file);
  const staying = new Set(files.map(({ file_path }) => file_path));
  for (const { file_path } of merged) staying.delete(file_path);
  // This also finds the deletes that another engine's compaction left without their data.
  const spent = files.filter(
    (file) => file.content === CONTENT.positionDeletes && !staying.has(targetOf(file) ?? file.file_path),
  );
  const deletes = await Promise.all(
    kept.map((file) => writeDeletes(draft, file, Array(file.record_count).keys())),
  );
  await addSnapshot(draft, {
    branch,
    parent,
    schema: currentSchema(draft.base),
    operation: "replace",
    added: [...live, ...kept, ...deletes],
    removed: [...merged, ...spent],
  });
}
