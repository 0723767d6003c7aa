// The library's own way in takes each value as an object, which is a third as fast and takes
// ten times a row group's size in memory. So rows go straight into bytes, and it frames those.
import { ByteWriter } from "hyparquet-writer";
import type { ParquetConfig } from "../config.ts";
import type { StreamShape } from "../encoder.ts";
import { collectGarbage } from "../garbage.ts";
import { unpack } from "../typed/gathered-records.ts";
import { perStream } from "../typed/per-stream.ts";
import { RowReader } from "../typed/rows.ts";
import { type Codec, loadCodec } from "./codecs.ts";
import { type RowGroup, writeColumnChunk } from "./column-chunk.ts";
import { dictionaryOf } from "./dictionary.ts";
import { Shredder } from "./shredder.ts";

export interface ParquetJob {
  format: "Parquet";
  stream: StreamShape;
  config: ParquetConfig;
  packed: Uint8Array<ArrayBuffer>;
}

/** The groups' offsets count from the start of these bytes. */
export interface EncodedGroups {
  bytes: Uint8Array<ArrayBuffer>;
  groups: RowGroup[];
}

/** A short record of a wide schema is mostly nulls, and each takes a byte until it is written. */
const MAX_CELLS = 16_000_000;
const WORTH_COLLECTING_BYTES = 2 ** 22;
const readerOf = perStream((stream) => new RowReader(stream));

export async function encodeRowGroups({ stream, config, packed }: ParquetJob): Promise<EncodedGroups> {
  const codec = await loadCodec(config.compression_codec);
  if (packed.length >= WORTH_COLLECTING_BYTES) collectGarbage();
  const rows = readerOf(stream);
  const output = new ByteWriter(packed.length >> 1);
  const groups: RowGroup[] = [];
  let shredder: Shredder | undefined;
  let rowCount = 0;
  for (const record of unpack(packed)) {
    shredder ??= new Shredder(rows.columns, config.page_size_kb * 1024);
    shredder.add(rows.read(record));
    if (++rowCount * shredder.leaves.length < MAX_CELLS) continue;
    groups.push(writeGroup(output, shredder, rowCount, config, codec));
    [shredder, rowCount] = [undefined, 0];
  }
  if (shredder) groups.push(writeGroup(output, shredder, rowCount, config, codec));
  return { bytes: new Uint8Array(output.buffer, 0, output.index), groups };
}

function writeGroup(
  output: ByteWriter,
  { leaves }: Shredder,
  rowCount: number,
  config: ParquetConfig,
  codec: Codec,
): RowGroup {
  const start = output.offset;
  const columns = leaves.map((leaf) => {
    const tries = config.dictionary_encoding && leaf.type !== "BOOLEAN";
    const dictionary = tries ? dictionaryOf(leaf, config.dictionary_page_size_kb * 1024) : undefined;
    return writeColumnChunk(output, leaf, dictionary, codec);
  });
  return {
    columns,
    num_rows: BigInt(rowCount),
    total_byte_size: columns.reduce(
      (sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n),
      0n,
    ),
    total_compressed_size: BigInt(output.offset - start),
  };
}
