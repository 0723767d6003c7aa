// Finds the rows that a new part makes dead, old ones and its own, and writes the position deletes for them.
import type { ParquetFile } from "@gapless/formats/parquet";
import {
  CONTENT,
  type Draft,
  deadRowsOf,
  type Entry,
  isParquet,
  type KeptRows,
  type LiveFile,
  liveFiles,
  Positions,
  readFile,
  type Snapshot,
  type Table,
  type TableFile,
  unsafeTable,
  writeDeletes,
} from "@gapless/iceberg";
import { Batch } from "./batch.ts";
import { GroupRows, type VersionColumns } from "./version-columns.ts";
import { type Version, wins } from "./versions.ts";

/** One file's versions of the part's keys. */
interface Found {
  live: LiveFile;
  versions: Version[];
  dead: Positions;
}

export function checkDedupable(table: Table, entries: readonly Entry[]): void {
  if (entries.some(({ data_file }) => data_file.content === CONTENT.equalityDeletes)) {
    throw unsafeTable(
      table.name,
      "it has equality deletes, over which Gapless cannot deduplicate",
      "Compact it with the engine that wrote it, or refresh the stream and remove its records.",
    );
  }
  const other = entries.find(({ data_file }) => !isParquet(data_file))?.data_file;
  if (other)
    throw unsafeTable(
      table.name,
      `deduplication reads only Parquet, and ${other.file_path} is ${other.file_format}`,
    );
}

export class Deduplication {
  readonly #batch: Batch;
  readonly #part: TableFile;
  /** By a data file's address, so that a commit that is tried again scans only the files that are new. */
  readonly #matches = new Map<string, Version[]>();

  private constructor(batch: Batch, part: TableFile) {
    this.#batch = batch;
    this.#part = part;
  }

  static async start(columns: VersionColumns, part: TableFile, parquet: ParquetFile): Promise<Deduplication> {
    return new Deduplication(await Batch.read(columns, parquet), part);
  }

  /** Gives the delete files that the snapshot after `parent` adds, and those that they stand in for. */
  async writeDeletes(
    draft: Draft,
    parent: Snapshot | undefined,
  ): Promise<{ added: TableFile[]; removed: TableFile[] }> {
    const entries = await draft.table.filesOf(parent);
    checkDedupable(draft.table, entries);
    const found: Found[] = [];
    for (const live of liveFiles(entries)) {
      const versions = await this.#matchesIn(draft.table, live.file);
      if (versions.length > 0) found.push({ live, versions, dead: await deadRowsOf(draft.table, live) });
    }
    const winners = winnersOf(found, this.#batch.versions);
    const part = { file: this.#part, sequenceNumber: Infinity, ownDeletes: [], sharedDeletes: [] };
    found.push({ live: part, versions: this.#batch.versions, dead: new Positions(this.#part.record_count) });

    const change = { added: [] as TableFile[], removed: [] as TableFile[] };
    for (const { live, versions, dead } of found) {
      const deadBefore = dead.size;
      for (const version of versions)
        if (version.isDeletion || winners.get(version.key) !== version) dead.add(version.position);
      if (dead.size === deadBefore) continue;
      change.added.push(await writeDeletes(draft, live.file, dead));
      change.removed.push(...live.ownDeletes);
    }
    return change;
  }

  async #matchesIn(table: Table, file: TableFile): Promise<Version[]> {
    const scan = async (parquet: ParquetFile): Promise<Version[]> => {
      if (parquet.leaves.some(({ element }) => element.field_id === undefined))
        throw unsafeTable(
          table.name,
          `its file ${file.file_path} has no field ids, by which deduplication finds the key`,
          "Compact it with the engine that added that file.",
        );
      return (await Array.fromAsync(this.#batch.matchesIn(parquet))).flat();
    };
    const matches =
      this.#matches.get(file.file_path) ??
      (this.#batch.mayBeIn(file) ? await readFile(table, file, scan) : []);
    this.#matches.set(file.file_path, matches);
    return matches;
  }
}

/** A key without a row is represented by its deletion record, so that an older version cannot bring it back. */
function winnersOf(stored: readonly Found[], arriving: readonly Version[]): Map<string, Version> {
  const enter = (winners: Map<string, Version>, version: Version): void => {
    const best = winners.get(version.key);
    if (!best || wins(version, best)) winners.set(version.key, version);
  };
  const [winners, deletions] = [new Map<string, Version>(), new Map<string, Version>()];
  for (const { versions, dead } of stored) {
    for (const version of versions) {
      if (!dead.has(version.position)) enter(winners, version);
      else if (version.isDeletion) enter(deletions, version);
    }
  }
  for (const [key, deletion] of deletions) if (!winners.has(key)) winners.set(key, deletion);
  for (const version of arriving) enter(winners, version);
  return winners;
}

/** Deletion records outlive the merging of their files, with only the columns that make a version. */
export function deletionRecords(columns: VersionColumns): KeptRows {
  return {
    columns: columns.ids,
    async among(file, dead) {
      const last = file.groups.at(-1);
      const deletions = new Positions(last ? last.start + last.rows : 0);
      for (const group of file.groups) {
        const rows = new GroupRows(columns, file, group);
        await rows.fetchVersions();
        for (let row = 0; row < group.rows; row++)
          if (dead.has(group.start + row) && rows.versionAt(row)?.isDeletion)
            deletions.add(group.start + row);
      }
      return deletions;
    },
  };
}
