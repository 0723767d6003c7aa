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
import pLimit from "p-limit";
import { Batch } from "./batch.ts";
import { GroupRows, type VersionColumns } from "./version-columns.ts";
import { type FileVersions, markLosers, type Version } from "./versions.ts";

interface Found extends FileVersions {
  live: LiveFile;
}

/** Each holds the key columns of a row group. */
const FILES_AT_ONCE = 2;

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
  readonly #part: TableFile;
  readonly #keys: Search;
  readonly #groups: Search | undefined;

  private constructor(part: TableFile, keys: Search, groups: Search | undefined) {
    this.#part = part;
    this.#keys = keys;
    this.#groups = groups;
  }

  static async start(columns: VersionColumns, part: TableFile, parquet: ParquetFile): Promise<Deduplication> {
    const groups = columns.groups && new Search(await Batch.read(columns.groups, parquet));
    return new Deduplication(part, new Search(await Batch.read(columns, parquet)), groups);
  }

  /** Gives the delete files that the snapshot after `parent` adds, and those that they stand in for. */
  async writeDeletes(
    draft: Draft,
    parent: Snapshot | undefined,
  ): Promise<{ added: TableFile[]; removed: TableFile[] }> {
    const { table } = draft;
    const entries = await table.filesOf(parent);
    checkDedupable(table, entries);
    const slot = pLimit(FILES_AT_ONCE);
    const search = async (live: LiveFile): Promise<Found | []> => {
      const versions = await this.#keys.matchesIn(table, live.file);
      const members = (await this.#groups?.matchesIn(table, live.file)) ?? [];
      return versions.length + members.length > 0
        ? { live, versions, members, dead: await deadRowsOf(table, live) }
        : [];
    };
    const stored = (await slot.map(liveFiles(entries), search)).flat();
    const arriving: Found = {
      live: { file: this.#part, sequenceNumber: Infinity, ownDeletes: [], sharedDeletes: [] },
      versions: this.#keys.batch.versions,
      members: this.#groups?.batch.versions ?? [],
      dead: new Positions(this.#part.record_count),
    };
    const changed = markLosers(stored, arriving);
    return {
      added: await slot.map(changed, ({ live, dead }) => writeDeletes(draft, live.file, dead)),
      removed: changed.flatMap(({ live }) => live.ownDeletes),
    };
  }
}

/** Looks for a batch's keys. A commit that is tried again scans only the files that are new. */
class Search {
  readonly batch: Batch;
  readonly #matches = new Map<string, Version[]>();

  constructor(batch: Batch) {
    this.batch = batch;
  }

  async matchesIn(table: Table, file: TableFile): Promise<Version[]> {
    const scan = async (parquet: ParquetFile): Promise<Version[]> => {
      if (parquet.leaves.some(({ element }) => element.field_id === undefined))
        throw unsafeTable(
          table.name,
          `its file ${file.file_path} has no field ids, by which deduplication finds the key`,
          "Compact it with the engine that added that file.",
        );
      return (await Array.fromAsync(this.batch.matchesIn(parquet))).flat();
    };
    const matches =
      this.#matches.get(file.file_path) ??
      (this.batch.mayBeIn(file) ? await readFile(table, file, scan) : []);
    this.#matches.set(file.file_path, matches);
    return matches;
  }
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
