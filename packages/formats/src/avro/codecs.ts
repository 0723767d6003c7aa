import { createRequire } from "node:module";
import { promisify } from "node:util";
import { constants, crc32, deflateRaw, zstdCompress } from "node:zlib";
import { collectGarbage } from "@gapless/core/garbage";
import type { AvroCodec } from "../config.ts";
import { USUAL_BLOCK_BYTES } from "../encoder.ts";

export type Compress = (block: Buffer) => Promise<Uint8Array>;

interface Bzip2Module {
  then(ready: () => void): void;
  compressBZ2(
    input: Uint8Array,
    blockSize: number,
    workFactor: number,
  ): { error: number; output: Uint8Array };
}

const BZIP2_BLOCK_SIZE = 9;
const BZIP2_WORK_FACTOR = 30;

export async function loadCodec(config: AvroCodec | undefined): Promise<Compress> {
  switch (config?.codec) {
    case "Deflate": {
      const options = { level: config.compression_level, chunkSize: USUAL_BLOCK_BYTES };
      return (block) => promisify(deflateRaw)(block, options);
    }
    case "zstandard": {
      const params = {
        [constants.ZSTD_c_compressionLevel]: config.compression_level,
        [constants.ZSTD_c_checksumFlag]: Number(config.include_checksum),
      };
      // Told no size, the high levels reserve a window of 128 MB.
      return (block) =>
        promisify(zstdCompress)(block, {
          params,
          pledgedSrcSize: block.length,
          chunkSize: USUAL_BLOCK_BYTES,
        });
    }
    case "snappy":
      return loadSnappy();
    case "xz":
      return loadXz(config.compression_level);
    case "bzip2":
      return loadBzip2();
    default:
      return async (block) => block;
  }
}

async function loadSnappy(): Promise<Compress> {
  const { compress } = await import("snappy");
  return async (block) => {
    const checksum = Buffer.alloc(4);
    checksum.writeUInt32BE(crc32(block));
    return Buffer.concat([await compress(block), checksum]);
  };
}

async function loadXz(preset: number): Promise<Compress> {
  const { XzCompressor } = await import("@napi-rs/lzma");
  return async (block) => {
    // Each finished compressor keeps some 100 MB until it is collected.
    collectGarbage();
    const compressor = new XzCompressor({ preset });
    return Buffer.concat([compressor.update(block), await compressor.finish()]);
  };
}

async function loadBzip2(): Promise<Compress> {
  const events: NodeJS.EventEmitter = process;
  const ours = ["uncaughtException", "unhandledRejection"].map((name) => ({
    name,
    kept: events.listeners(name),
  }));
  const bzip2: Bzip2Module = createRequire(import.meta.url)("libbzip2-wasm")();
  // The module takes over the process's failures, which would hide them from the protocol.
  for (const { name, kept } of ours) {
    for (const listener of events.listeners(name)) {
      if (!kept.includes(listener)) events.off(name, listener as () => void);
    }
  }
  // Its `then` passes the module itself on, so awaiting it directly would never end.
  await new Promise<void>((resolve) => bzip2.then(() => resolve()));
  return async (block) => {
    const { error, output } = bzip2.compressBZ2(block, BZIP2_BLOCK_SIZE, BZIP2_WORK_FACTOR);
    if (error !== 0) throw new Error(`bzip2 failed with code ${error}`);
    return Buffer.from(output);
  };
}
