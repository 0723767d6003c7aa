import { brotliDecompressSync, gunzipSync, zstdDecompressSync } from "node:zlib";
import type { CompressionCodec, Compressors } from "hyparquet";

/** What the library needs to read pages of this codec. It has Snappy itself. */
export async function decompressorsFor(codec: CompressionCodec): Promise<Compressors> {
  if (codec !== "LZ4_RAW") {
    return {
      GZIP: (page) => gunzipSync(page),
      BROTLI: (page) => brotliDecompressSync(page),
      ZSTD: (page, length) => zstdDecompressSync(page, { chunkSize: Math.max(length, 64) }),
    };
  }
  const { uncompressSync } = await import("lz4-napi");
  const LZ4_RAW = (page: Uint8Array, length: number): Uint8Array => {
    const prefix = Buffer.alloc(4);
    prefix.writeUInt32LE(length);
    return uncompressSync(Buffer.concat([prefix, page]));
  };
  return { LZ4_RAW };
}
