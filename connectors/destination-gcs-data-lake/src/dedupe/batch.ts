// The versions of one new part, and the search for their keys in the table's files.
import type { Bounds, Group, ParquetFile } from "@gapless/formats/parquet";
import { boundsInManifest, type TableFile } from "@gapless/iceberg";
import { type Exact, spell } from "./exact-values.ts";
import { GroupRows, type VersionColumns } from "./version-columns.ts";
import type { Version } from "./versions.ts";

type Range = Pick<Bounds, "lowest" | "highest">;
type Sortable = NonNullable<Bounds["lowest"]>;

/** A column's value goes into a set as it is, which is much faster than spelling it. */
function setMember(value: Exact): Exact {
  if (typeof value === "object") return value && spell(value);
  return typeof value === "bigint" ? Number(value) : value;
}

export class Batch {
  /** In their order of arrival. */
  readonly versions: Version[] = [];
  readonly #columns: VersionColumns;
  readonly #keys = new Set<string>();
  /** For each part of the key, the stored values that the batch has there. */
  readonly #values: Set<Exact>[];
  /** The same in order, for the parts of which bounds tell something. */
  #sorted: (Sortable[] | undefined)[] = [];

  private constructor(columns: VersionColumns) {
    this.#columns = columns;
    this.#values = columns.key.map(() => new Set());
  }

  static async read(columns: VersionColumns, file: ParquetFile): Promise<Batch> {
    const batch = new Batch(columns);
    for (const group of file.groups) await batch.#addGroup(file, group);
    batch.#sorted = columns.key.map(({ isInJson }, part) => {
      const values = [...(batch.#values[part] ?? [])];
      const isSortable = !isInJson && values.every((value) => typeof value !== "object");
      return isSortable ? values.sort((a, b) => Number(a > b) - Number(a < b)) : undefined;
    });
    return batch;
  }

  /** False where the manifest proves that the file has none of the keys. */
  mayBeIn(file: TableFile): boolean {
    return this.#overlaps(
      this.#columns.key.map(({ column, type }) => column && boundsInManifest(file, column.id, type)),
    );
  }

  /** The file's versions of the batch's keys, dead ones included. */
  async *matchesIn(file: ParquetFile): AsyncGenerator<Version[]> {
    const leaves = this.#columns.key.map(({ column }) => file.leafWithId(column?.id ?? -1));
    for (const group of file.groups) {
      if (!this.#overlaps(leaves.map((leaf) => leaf && file.boundsOf(group, leaf)))) continue;
      const rows = new GroupRows(this.#columns, file, group);
      await rows.fetchKeys();
      const candidates = this.#candidatesIn(rows, group.rows);
      if (candidates.length === 0) continue;
      await rows.fetchVersions();
      yield candidates.flatMap((row) => rows.versionAt(row) ?? []).filter(({ key }) => this.#keys.has(key));
    }
  }

  async #addGroup(file: ParquetFile, group: Group): Promise<void> {
    const rows = new GroupRows(this.#columns, file, group);
    await rows.fetchVersions();
    for (let row = 0; row < group.rows; row++) {
      const version = rows.versionAt(row);
      if (!version) continue;
      this.versions.push(version);
      this.#keys.add(version.key);
      for (const [part, place] of this.#columns.key.entries())
        this.#values[part]?.add(setMember(rows.storedValue(place, row)));
    }
  }

  /** The rows in which each part of the key is one that the batch has. */
  #candidatesIn(rows: GroupRows, count: number): number[] {
    const candidates: number[] = [];
    const { key } = this.#columns;
    for (let row = 0; row < count; row++) {
      if (key.every((place, part) => this.#values[part]?.has(setMember(rows.storedValue(place, row)))))
        candidates.push(row);
    }
    return candidates;
  }

  #overlaps(ranges: readonly (Range | undefined)[]): boolean {
    return (
      this.versions.length > 0 &&
      ranges.every((range, part) => {
        const sorted = this.#sorted[part];
        return !range || !sorted || hasValueIn(sorted, range);
      })
    );
  }
}

/** Integers are rounded as the batch's are, which keeps their order. */
function hasValueIn(sorted: readonly Sortable[], range: Range): boolean {
  const [lowest, highest] = [range.lowest, range.highest].map((end) =>
    typeof end === "bigint" ? Number(end) : end,
  );
  let [from, to] = [0, lowest === undefined ? 0 : sorted.length];
  while (from < to) {
    const middle = (from + to) >>> 1;
    if ((sorted[middle] ?? 0) < (lowest ?? 0)) from = middle + 1;
    else to = middle;
  }
  const first = sorted[from];
  return first !== undefined && !(highest !== undefined && first > highest);
}
