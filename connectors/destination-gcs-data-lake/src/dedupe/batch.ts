// The versions of one new part, and the search for their keys in the table's files.
import type { Bounds, ParquetFile } from "@gapless/formats/parquet";
import { boundsInManifest, type TableFile } from "@gapless/iceberg";
import type { Exact } from "./exact-values.ts";
import type { Fingerprint } from "./fingerprint.ts";
import { GroupRows, type Place, type VersionColumns } from "./version-columns.ts";
import type { Version } from "./versions.ts";

type Range = Pick<Bounds, "lowest" | "highest">;
type Sortable = NonNullable<Bounds["lowest"]>;

/** The values that a batch has in one column of its key. */
interface KeyPart {
  place: Place;
  members: ReadonlySet<Fingerprint>;
  /** Missing where a file's bounds tell nothing. */
  sorted: Sortable[] | undefined;
}

/** Undefined where some value has no place between bounds. */
function sortedIfPlain(values: readonly Exact[]): Sortable[] | undefined {
  if (!values.every((value) => typeof value !== "object")) return undefined;
  return values.toSorted((a, b) => Number(a > b) - Number(a < b));
}

export class Batch {
  /** In their order of arrival. */
  readonly versions: readonly Version[];
  readonly #columns: VersionColumns;
  readonly #keys: ReadonlySet<string>;
  readonly #parts: KeyPart[];

  private constructor(columns: VersionColumns, versions: Version[], parts: KeyPart[]) {
    this.versions = versions;
    this.#columns = columns;
    this.#keys = new Set(versions.map(({ key }) => key));
    this.#parts = parts;
  }

  static async read(columns: VersionColumns, file: ParquetFile): Promise<Batch> {
    const versions: Version[] = [];
    const seen = columns.key.map((place) => ({
      place,
      members: new Set<Fingerprint>(),
      values: new Set<Exact>(),
    }));
    for (const group of file.groups) {
      const rows = new GroupRows(columns, file, group);
      await rows.fetchVersions();
      for (let row = 0; row < group.rows; row++) {
        const version = rows.versionAt(row);
        if (!version) continue;
        versions.push(version);
        for (const { place, members, values } of seen) {
          members.add(rows.fingerprint(place, row));
          values.add(rows.storedValue(place, row));
        }
      }
    }
    const parts = seen.map(({ place, members, values }) => ({
      place,
      members,
      sorted: place.isInJson ? undefined : sortedIfPlain([...values]),
    }));
    return new Batch(columns, versions, parts);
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

  /** The rows in which each part of the key may be one that the batch has. */
  #candidatesIn(rows: GroupRows, count: number): number[] {
    const candidates: number[] = [];
    let row = 0;
    const isMember = ({ place, members }: KeyPart): boolean => members.has(rows.fingerprint(place, row));
    for (; row < count; row++) if (this.#parts.every(isMember)) candidates.push(row);
    return candidates;
  }

  #overlaps(ranges: readonly (Range | undefined)[]): boolean {
    const overlaps = ({ sorted }: KeyPart, index: number): boolean =>
      !sorted || !ranges[index] || hasValueIn(sorted, ranges[index]);
    return this.versions.length > 0 && this.#parts.every(overlaps);
  }
}

function hasValueIn(sorted: readonly Sortable[], { lowest, highest }: Range): boolean {
  let [from, to] = [0, lowest === undefined ? 0 : sorted.length];
  while (from < to) {
    const middle = (from + to) >>> 1;
    if ((sorted[middle] ?? 0) < (lowest ?? 0)) from = middle + 1;
    else to = middle;
  }
  const first = sorted[from];
  return first !== undefined && !(highest !== undefined && first > highest);
}
