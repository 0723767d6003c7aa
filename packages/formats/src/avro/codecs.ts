import { createRequire } from "node:module";
import { Readable } from "node:stream";
import { promisify } from "node:util";
import {
  constants,
  crc32,
  createDeflateRaw,
  createZstdCompress,
  deflateRaw,
  type ZstdOptions,
  zstdCompress,
} from "node:zlib";
import { once } from "@gapless/core";
import { collectGarbage } from "@gapless/core/garbage";
import type { AvroCodec } from "../config.ts";
import { USUAL_BLOCK_BYTES } from "../encoder.ts";

export interface Codec {
  compress(block: Buffer): Promise<Uint8Array>;
  /** For a block of `size` bytes that is too large to have in memory. A piece holds until the next is taken. */
  compressPieces(pieces: Iterable<Buffer>, size: number): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

interface Bzip2 {
  decompressBZ2(input: Uint8Array, savesMemory: number): { error: number; output: Uint8Array };
  compressBZ2(
    input: Uint8Array,
    blockSize: number,
    workFactor: number,
  ): { error: number; output: Uint8Array };
}

const BZIP2_BLOCK_SIZE = 9;
const BZIP2_WORK_FACTOR = 30;

function* copiesOf(pieces: Iterable<Buffer>): Generator<Buffer> {
  for (const piece of pieces) yield Buffer.from(piece);
}

export async function loadCodec(config: AvroCodec | undefined): Promise<Codec> {
  switch (config?.codec) {
    case "Deflate": {
      const options = { level: config.compression_level, chunkSize: USUAL_BLOCK_BYTES };
      return {
        compress: (block) => promisify(deflateRaw)(block, options),
        compressPieces: (pieces) =>
          Readable.from(copiesOf(pieces), { objectMode: false }).compose(createDeflateRaw(options)),
      };
    }
    case "zstandard": {
      const params = {
        [constants.ZSTD_c_compressionLevel]: config.compression_level,
        [constants.ZSTD_c_checksumFlag]: Number(config.include_checksum),
      };
      // Told no size, the high levels reserve a window of 128 MB.
      const options = (pledgedSrcSize: number): ZstdOptions => ({
        params,
        pledgedSrcSize,
        chunkSize: USUAL_BLOCK_BYTES,
      });
      return {
        compress: (block) => promisify(zstdCompress)(block, options(block.length)),
        compressPieces: (pieces, size) =>
          Readable.from(copiesOf(pieces), { objectMode: false }).compose(createZstdCompress(options(size))),
      };
    }
    case "snappy":
      return loadSnappy();
    case "xz":
      return loadXz(config.compression_level);
    case "bzip2":
      return loadBzip2();
    default:
      return { compress: async (block) => block, compressPieces: (pieces) => pieces };
  }
}

/** Snappy starts with the length of its input, seven bits to a byte. */
function snappyLength(length: number): Buffer {
  const bytes: number[] = [];
  let rest = length;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) bytes.push(0x80 | (rest % 0x80));
  return Buffer.from([...bytes, rest]);
}

async function loadSnappy(): Promise<Codec> {
  const { compress } = await import("snappy");
  return inPieces(async function* (pieces, size) {
    yield snappyLength(size);
    let checksum = 0;
    for (const piece of pieces) {
      checksum = crc32(piece, checksum);
      // What follows the length refers only backwards, so pieces can be joined.
      yield (await compress(piece)).subarray(snappyLength(piece.length).length);
    }
    const trailer = Buffer.alloc(4);
    trailer.writeUInt32BE(checksum);
    yield trailer;
  });
}

async function loadXz(preset: number): Promise<Codec> {
  const { XzCompressor } = await import("@napi-rs/lzma");
  return inPieces(async function* (pieces) {
    // Each finished compressor keeps some 100 MB until it is collected.
    collectGarbage();
    const compressor = new XzCompressor({ preset });
    for (const piece of pieces) yield compressor.update(piece);
    yield await compressor.finish();
  });
}

function inPieces(compressPieces: Codec["compressPieces"]): Codec {
  return {
    compress: async (block) => Buffer.concat(await Array.fromAsync(compressPieces([block], block.length))),
    compressPieces,
  };
}

export const loadBzip2Module: () => Promise<Bzip2> = once(async () => {
  const events: NodeJS.EventEmitter = process;
  const ours = ["uncaughtException", "unhandledRejection"].map((name) => ({
    name,
    kept: events.listeners(name),
  }));
  const bzip2: Bzip2 & { then(ready: () => void): void } = createRequire(import.meta.url)("libbzip2-wasm")();
  // The module takes over the process's failures, which would hide them from the protocol.
  for (const { name, kept } of ours) {
    for (const listener of events.listeners(name)) {
      if (!kept.includes(listener)) events.off(name, listener as () => void);
    }
  }
  // Its `then` passes the module itself on, so awaiting it directly would never end.
  await new Promise<void>((resolve) => bzip2.then(() => resolve()));
  return { compressBZ2: bzip2.compressBZ2, decompressBZ2: bzip2.decompressBZ2 };
});

async function loadBzip2(): Promise<Codec> {
  const bzip2 = await loadBzip2Module();
  return inPieces(function* (pieces) {
    // The module has no way to take a block in pieces.
    const block = Buffer.concat([...copiesOf(pieces)]);
    const { error, output } = bzip2.compressBZ2(block, BZIP2_BLOCK_SIZE, BZIP2_WORK_FACTOR);
    if (error !== 0) throw new Error(`bzip2 failed with code ${error}`);
    yield output;
  });
}
