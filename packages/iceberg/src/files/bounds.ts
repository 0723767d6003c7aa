// The lowest and highest value of each column, by which readers skip a file. A wrong bound hides rows.
import type { Bounds, ParquetFile, StoredLeaf } from "@gapless/formats/parquet";
import type { TableFile } from "../manifests/manifest.ts";

type Bound = NonNullable<Bounds["lowest"]>;

/** As other writers do, so that a wide table's manifests stay small. */
const MOST_COLUMNS = 100;
const LONGEST_TEXT_BYTES = 32;
const [LAST_BEFORE_SURROGATES, FIRST_AFTER_SURROGATES, LAST_CHARACTER] = [0xd7ff, 0xe000, 0x10ffff];

/** What a manifest tells of the columns of a file that we wrote. */
export function columnStatistics(file: ParquetFile): Partial<TableFile> {
  const columns = file.leaves
    .filter(({ path }) => path.length === 2)
    .slice(0, MOST_COLUMNS)
    .map((leaf) => ({ key: leaf.element.field_id ?? -1, ...statisticsOf(file, leaf) }));
  const listOf = <Value>(
    pick: (column: (typeof columns)[number]) => Value | undefined,
  ): { key: number; value: Value }[] =>
    columns.flatMap((column) => {
      const value = pick(column);
      return value === undefined ? [] : [{ key: column.key, value }];
    });
  return {
    value_counts: listOf(({ values }) => values),
    null_value_counts: listOf(({ nulls }) => nulls),
    lower_bounds: listOf(({ lower }) => lower),
    upper_bounds: listOf(({ upper }) => upper),
  };
}

function statisticsOf(
  file: ParquetFile,
  leaf: StoredLeaf,
): { values: number; nulls?: number; lower?: Buffer; upper?: Buffer } {
  const groups = file.groups.map((group) => file.boundsOf(group, leaf));
  const values = groups.reduce((sum, group) => sum + group.values, 0);
  if (groups.some(({ nulls }) => nulls === undefined)) return { values };
  const nulls = groups.reduce((sum, group) => sum + (group.nulls ?? 0), 0);
  const ends = groups
    .filter((group) => group.nulls !== group.values)
    .flatMap(({ lowest, highest }) => [lowest, highest]);
  if (!ends.every((end) => end !== undefined)) return { values, nulls };
  ends.sort((a, b) => Number(a > b) - Number(a < b));
  const [lowest, highest] = [ends[0], ends.at(-1)];
  if (lowest === undefined || highest === undefined) return { values, nulls };
  if (typeof lowest === "string")
    return { values, nulls, lower: startOf(lowest), upper: above(String(highest)) };
  // Iceberg orders -0 below 0.
  const { type } = leaf.element;
  return {
    values,
    nulls,
    lower: bytesOf(lowest === 0 ? -0 : lowest, type),
    upper: bytesOf(highest === 0 ? 0 : highest, type),
  };
}

function bytesOf(bound: Bound, type: string | undefined): Buffer {
  if (typeof bound === "boolean") return Buffer.of(Number(bound));
  const bytes = Buffer.alloc(type === "INT32" ? 4 : 8);
  if (typeof bound === "bigint") bytes.writeBigInt64LE(bound);
  else if (type === "INT32") bytes.writeInt32LE(Number(bound));
  else bytes.writeDoubleLE(Number(bound));
  return bytes;
}

/** Ends between two characters. `text` has a character for each byte of UTF-8. */
function startOf(text: string): Buffer {
  let end = LONGEST_TEXT_BYTES;
  while ((text.charCodeAt(end) & 0xc0) === 0x80) end--;
  return Buffer.from(text.slice(0, end), "latin1");
}

/** A short text that is not below this one. */
function above(text: string): Buffer | undefined {
  const start = startOf(text);
  if (start.length === text.length) return start;
  const points = Array.from(start.toString(), (character) => character.codePointAt(0) ?? 0);
  const last = points.findLastIndex((point) => point < LAST_CHARACTER);
  const point = points[last];
  if (point === undefined) return undefined;
  const next = point === LAST_BEFORE_SURROGATES ? FIRST_AFTER_SURROGATES : point + 1;
  return Buffer.from(String.fromCodePoint(...points.slice(0, last), next));
}

/** A column's bounds in any writer's manifest, in the form that a Parquet footer gives them. */
export function boundsInManifest(
  file: TableFile,
  id: number,
  type: string,
): Pick<Bounds, "lowest" | "highest"> {
  const boundIn = (list: TableFile["lower_bounds"]): Bound | undefined => {
    const bytes = list?.find(({ key }) => key === id)?.value;
    if (type === "string") return bytes?.toString("latin1");
    // A column that was widened keeps its older files' narrow bounds.
    if (bytes?.length === 4) return type === "double" ? bytes.readFloatLE() : bytes.readInt32LE();
    if (bytes?.length === 8) return type === "double" ? bytes.readDoubleLE() : bytes.readBigInt64LE();
    return undefined;
  };
  return { lowest: boundIn(file.lower_bounds), highest: boundIn(file.upper_bounds) };
}
