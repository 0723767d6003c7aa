import { brotliCompressSync, constants, gzipSync, zstdCompressSync } from "node:zlib";
import { ConfigError } from "@gapless/core";
import type { ParquetWriter } from "hyparquet-writer";
import type { ParquetConfig } from "../config.ts";

export interface Codec {
  /** As the file's footer has it. */
  name: ParquetWriter["codec"];
  compress(page: Uint8Array): Uint8Array;
}

/** Higher qualities are many times slower for a few percent. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } };
const GZIP = { level: 4 };
const LZ4_LENGTH_PREFIX = 4;

export async function loadCodec(name: ParquetConfig["compression_codec"]): Promise<Codec> {
  switch (name) {
    case "UNCOMPRESSED":
      return { name, compress: (page) => page };
    case "SNAPPY": {
      const { compressSync } = await import("snappy");
      return { name, compress: (page) => compressSync(page) };
    }
    case "GZIP":
      return { name, compress: (page) => gzipSync(page, GZIP) };
    case "BROTLI":
      return { name, compress: (page) => brotliCompressSync(page, BROTLI) };
    case "ZSTD":
      return { name, compress: (page) => zstdCompressSync(page) };
    case "LZ4": {
      // Parquet's older LZ4 has Hadoop's framing, which neither DuckDB nor BigQuery reads.
      const { compressSync } = await import("lz4-napi");
      const compress = (page: Uint8Array): Buffer =>
        compressSync(Buffer.from(page.buffer, page.byteOffset, page.length)).subarray(LZ4_LENGTH_PREFIX);
      return { name: "LZ4_RAW", compress };
    }
    case "LZO":
      throw new ConfigError(
        'Parquet cannot be written with LZO. Set "compression_codec" to SNAPPY, which is as fast, or to ZSTD, which is smaller.',
      );
  }
}
