import { type Encoder, type Scratch, Spool } from "@gapless/formats";
import type { Content } from "@gapless/storage";

/** Blocks compress unevenly, so a part ends with room for a little more than one. */
const MARGIN_BLOCKS = 1.5;

/** One file while it is written: an encoder, whose blocks go to a spool in order. */
export class Part {
  /** Its place among all parts of the run. */
  readonly serial: number;
  readonly encoder: Encoder;
  records = 0;
  readonly #spool = new Spool();
  #spooled: Promise<void> = Promise.resolve();
  /** Bytes before compression: all that were drained, and those of them that have reached the spool. */
  #drainedBytes = 0;
  #spooledBytes = 0;

  constructor(serial: number, startEncoder: (scratch: Scratch) => Encoder) {
    this.serial = serial;
    this.encoder = startEncoder(new Spool());
  }

  /** Ends a block. Resolves once it is on disk. */
  drain(): Promise<void> {
    return this.#spoolInOrder(this.encoder.pendingBytes, this.encoder.drain());
  }

  /** Whether another block might take the file past the limit. Until one is spooled, it counts on no compression. */
  isFull(limitBytes: number, blockBytes: number): boolean {
    const ratio = this.#spooledBytes > 0 ? this.#spool.size / this.#spooledBytes : 1;
    const coming = this.#drainedBytes - this.#spooledBytes + MARGIN_BLOCKS * blockBytes;
    return this.#spool.size + coming * ratio + this.encoder.footerBytes > limitBytes;
  }

  /** Ends the file and lends it to `store`. */
  async finish(store: (content: Content) => Promise<void>): Promise<void> {
    await this.#spoolInOrder(this.encoder.pendingBytes, this.encoder.finish());
    await store(this.#spool);
    this.#spool.discard();
  }

  #spoolInOrder(rawBytes: number, encoded: Promise<Iterable<Uint8Array>>): Promise<void> {
    this.#drainedBytes += rawBytes;
    this.#spooled = Promise.all([encoded, this.#spooled]).then(([pieces]) => {
      for (const piece of pieces) this.#spool.append(piece);
      this.#spooledBytes += rawBytes;
    });
    return this.#spooled;
  }
}
