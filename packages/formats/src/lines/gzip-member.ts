import { promisify } from "node:util";
import { constants, crc32, deflateRaw } from "node:zlib";

const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);
const LAST_DEFLATE_BLOCK = [3, 0];
const GZIP_LEVEL = 4;

/** Blocks are deflated apart, on Node's thread pool, and joined into the one member that every reader takes. */
export class GzipMember {
  #started = false;
  #checksum = 0;
  #size = 0;

  async compress(bytes: Buffer): Promise<Uint8Array[]> {
    const header = this.#started ? [] : [GZIP_HEADER];
    this.#started = true;
    if (bytes.length === 0) return header;
    this.#checksum = crc32(bytes, this.#checksum);
    this.#size += bytes.length;
    const deflated = await promisify(deflateRaw)(bytes, {
      level: GZIP_LEVEL,
      finishFlush: constants.Z_SYNC_FLUSH,
      // Each full chunk waits for the busy main thread before deflating goes on.
      chunkSize: (bytes.length >> 1) + constants.Z_MIN_CHUNK,
    });
    return [...header, deflated];
  }

  end(): Buffer {
    const trailer = Buffer.from([...LAST_DEFLATE_BLOCK, ...Buffer.alloc(8)]);
    trailer.writeUInt32LE(this.#checksum, 2);
    trailer.writeUInt32LE(this.#size % 2 ** 32, 6);
    return trailer;
  }
}
