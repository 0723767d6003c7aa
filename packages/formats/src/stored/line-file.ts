import { Block } from "../block.ts";
import { USUAL_BLOCK_BYTES } from "../encoder.ts";
import { GzipMember } from "../lines/gzip-member.ts";
import type { Spool } from "../spool.ts";

/** Writes lines that are ready made into a spool. */
export class LineFile {
  readonly #block = new Block();
  readonly #output: Spool;
  readonly #gzip: GzipMember | undefined;

  constructor(output: Spool, gzip: boolean) {
    this.#output = output;
    this.#gzip = gzip ? new GzipMember() : undefined;
  }

  add(bytes: Buffer): void {
    this.#block.copy(bytes);
  }

  /** Frees the memory, once there is enough to be worth it. */
  async drain(fewestBytes = USUAL_BLOCK_BYTES): Promise<void> {
    if (this.#block.length < fewestBytes) return;
    const bytes = this.#block.take();
    for (const piece of (await this.#gzip?.compress(bytes)) ?? [bytes]) this.#output.append(piece);
  }

  async finish(): Promise<void> {
    await this.drain(0);
    if (this.#gzip) this.#output.append(this.#gzip.end());
  }
}
