// Position deletes: files that name the rows of data files which no longer count.
import type { Column } from "@gapless/formats/columns";
import { LeafWriter } from "@gapless/formats/parquet";
import type { Draft } from "../draft.ts";
import { CONTENT, type Entry, type TableFile } from "../manifests/manifest.ts";
import type { Table } from "../table.ts";
import { PARQUET, readFile } from "./data-file.ts";
import { Positions } from "./positions.ts";

const PATH_ID = 2147483546;
const POSITION_ID = 2147483545;
const COLUMNS: Column[] = [
  { field: "file_path", name: "file_path", type: { kind: "string" }, required: true },
  { field: "pos", name: "pos", type: { kind: "integer" }, required: true },
];
const IDS = new Map([
  ["file_path", PATH_ID],
  ["pos", POSITION_ID],
]);

/** A data file with the position deletes that may apply to it. */
export interface LiveFile {
  file: TableFile;
  sequenceNumber: number;
  /** Those that name no other data file, and so can go when it does. */
  ownDeletes: TableFile[];
  sharedDeletes: TableFile[];
}

/** The one data file that a delete file is about, if its entry tells. */
export function targetOf({
  referenced_data_file,
  lower_bounds,
  upper_bounds,
}: TableFile): string | undefined {
  const [lower, upper] = [lower_bounds, upper_bounds].map(
    (list) => list?.find(({ key }) => key === PATH_ID)?.value,
  );
  return referenced_data_file ?? (lower && upper?.equals(lower) ? String(lower) : undefined);
}

export function liveFiles(entries: readonly Entry[]): LiveFile[] {
  const deletes = Map.groupBy(
    entries.filter(({ data_file }) => data_file.content === CONTENT.positionDeletes),
    ({ data_file }) => targetOf(data_file),
  );
  return entries
    .filter(({ data_file }) => data_file.content === CONTENT.data)
    .map(({ data_file: file, sequence_number: sequenceNumber }) => {
      const applying = (target: string | undefined): TableFile[] =>
        (deletes.get(target) ?? [])
          .filter((entry) => entry.sequence_number >= sequenceNumber)
          .map((entry) => entry.data_file);
      return {
        file,
        sequenceNumber,
        ownDeletes: applying(file.file_path),
        sharedDeletes: applying(undefined),
      };
    });
}

export async function deadRowsOf(
  table: Table,
  { file, ownDeletes, sharedDeletes }: LiveFile,
): Promise<Positions> {
  const dead = new Positions(file.record_count);
  const ownPath = Buffer.from(file.file_path);
  for (const deletes of [...ownDeletes, ...sharedDeletes]) {
    await readFile(table, deletes, async (parquet) => {
      const [pathLeaf, positionLeaf] = [parquet.leafWithId(PATH_ID), parquet.leafWithId(POSITION_ID)];
      if (!pathLeaf || !positionLeaf) throw new Error("it lacks the columns of a position delete");
      const isShared = sharedDeletes.includes(deletes);
      for (const group of parquet.groups) {
        const readers = await parquet.read(group, isShared ? [pathLeaf, positionLeaf] : [positionLeaf]);
        const [paths, positions] = [readers.get(pathLeaf), readers.get(positionLeaf)];
        for (let row = 0; row < group.rows; row++) {
          const path = paths?.valueAt(row);
          if (!(path instanceof Uint8Array) || ownPath.equals(path))
            dead.add(Number(positions?.valueAt(row)));
        }
      }
    });
  }
  return dead;
}

/** One file for all of a data file's dead rows, since readers slow down with each, and BigQuery has a limit. */
export async function writeDeletes(
  draft: Draft,
  dataFile: TableFile,
  rows: Iterable<number>,
): Promise<TableFile> {
  const writer = await LeafWriter.open(COLUMNS, IDS, PARQUET);
  const [paths, positions] = writer.leaves;
  const path = Buffer.from(dataFile.file_path);
  for (const row of rows) {
    paths?.addBytes(path, 0);
    positions?.addValue(BigInt(row), 0);
    writer.endRow();
  }
  const content = writer.finish();
  try {
    return {
      content: CONTENT.positionDeletes,
      file_path: await draft.write("data", "-deletes.parquet", content),
      file_format: "PARQUET",
      record_count: writer.rows,
      file_size_in_bytes: content.size,
      lower_bounds: [{ key: PATH_ID, value: path }],
      upper_bounds: [{ key: PATH_ID, value: path }],
      referenced_data_file: dataFile.file_path,
    };
  } finally {
    content.discard();
  }
}
