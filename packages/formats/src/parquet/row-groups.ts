import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { ParquetConfig } from "../config.ts";
import type { StreamShape } from "../encoder.ts";
import { type Cell, leafCount, RowReader } from "../typed/rows.ts";
import { loadCodec } from "./codecs.ts";
import { unpack } from "./packed-records.ts";
import { parquetSchema } from "./schema.ts";

export type RowGroup = ParquetWriter["row_groups"][number];

export interface RowGroupJob {
  stream: StreamShape;
  config: ParquetConfig;
  packed: Uint8Array<ArrayBuffer>;
}

/** The start of a file of its own: the four opening bytes, then the groups, whose offsets count from there. */
export interface EncodedGroups {
  bytes: Uint8Array<ArrayBuffer>;
  groups: RowGroup[];
}

export const STATISTICS_BYTES = 64;
/** Memory follows cells, not bytes: a short record of a wide schema is mostly nulls. */
const MAX_CELLS = 500_000;

export async function encodeRowGroups({ stream, config, packed }: RowGroupJob): Promise<EncodedGroups> {
  const codec = await loadCodec(config.compression_codec);
  const rows = new RowReader(stream);
  const output = new ByteWriter(packed.length >> 1);
  const writer = new ParquetWriter({
    writer: output,
    schema: parquetSchema(rows.columns),
    codec: codec.name,
    compressors: { [codec.name]: codec.compress },
  });
  const cellsPerRow = leafCount({ kind: "struct", columns: rows.columns });
  const columnData = rows.columns.map(({ name, type }) => ({
    name,
    data: [] as Cell[],
    offsetIndex: false,
    // Older readers refuse run-length encoded booleans.
    encoding: config.dictionary_encoding && type.kind !== "boolean" ? undefined : ("PLAIN" as const),
  }));
  let rowCount = 0;

  function endGroup(): void {
    writer.write({
      columnData,
      rowGroupSize: rowCount,
      pageSize: config.page_size_kb * 1024,
      dictionarySize: config.dictionary_page_size_kb * 1024,
    });
    for (const column of columnData) column.data = [];
    rowCount = rows.listItems = 0;
  }

  for (const record of unpack(Buffer.from(packed.buffer, packed.byteOffset, packed.length))) {
    const row = rows.read(record);
    for (const column of columnData) column.data.push(row[column.name] ?? null);
    if (++rowCount * cellsPerRow + rows.listItems >= MAX_CELLS) endGroup();
  }
  if (rowCount > 0) endGroup();
  for (const group of writer.row_groups) detachStatistics(group);
  return { bytes: new Uint8Array(output.buffer, 0, output.index), groups: writer.row_groups };
}

/** Text bounds are views of the whole input, which would be copied with them and kept until the footer. */
function detachStatistics(group: RowGroup): void {
  for (const { meta_data } of group.columns) {
    const statistics = meta_data?.statistics ?? {};
    for (const bound of ["min_value", "max_value"] as const) {
      const value = statistics[bound];
      // Longer than the footer keeps, so that it still sees which bounds it must round.
      if (value instanceof Uint8Array)
        statistics[bound] = new Uint8Array(value.subarray(0, 2 * STATISTICS_BYTES));
    }
  }
}
