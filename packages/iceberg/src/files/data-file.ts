import { type ByteSource, ParquetConfig, ParquetFile } from "@gapless/formats/parquet";
import { CONTENT, type TableFile } from "../manifests/manifest.ts";
import { decoding } from "../stores.ts";
import type { Table } from "../table.ts";
import { columnStatistics } from "./bounds.ts";

/** Iceberg's own default, which every engine reads. */
export const PARQUET: ParquetConfig = ParquetConfig.parse({
  format_type: "Parquet",
  compression_codec: "ZSTD",
});

/** Uploads a Parquet file for a snapshot that is still to be committed. */
export async function storeDataFile(
  table: Table,
  snapshotId: bigint,
  content: ByteSource,
  ending = ".parquet",
): Promise<TableFile> {
  const address = await table.newAddress("data", snapshotId, ending, content);
  const [file] = await Promise.all([ParquetFile.open(content), table.stores.put(address, content)]);
  return {
    content: CONTENT.data,
    file_path: address,
    file_format: "PARQUET",
    record_count: file.groups.reduce((sum, group) => sum + group.rows, 0),
    file_size_in_bytes: content.size,
    ...columnStatistics(file),
  };
}

export function isParquet(file: TableFile): boolean {
  return file.file_format.toUpperCase() === "PARQUET";
}

/** Lends one of the table's Parquet files to `read`. */
export function readFile<T>(
  table: Table,
  file: TableFile,
  read: (parquet: ParquetFile) => Promise<T>,
): Promise<T> {
  const { file_path: address, file_size_in_bytes: size } = file;
  const source: ByteSource = {
    size,
    read: (start, length) => table.stores.readRange(address, start, length),
  };
  return decoding(address, async () => read(await ParquetFile.open(source)));
}
