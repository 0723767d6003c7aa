import type { InputRecord } from "@gapless/core/destination";
import { LARGEST_LINE_BYTES } from "../bigquery/limits.ts";
import type { BigqueryWarnings } from "../bigquery/warnings.ts";
import { Block } from "../block.ts";
import type { Encoder } from "../encoder.ts";
import { GzipMember } from "./gzip-member.ts";

export type WriteLine = (record: InputRecord, block: Block) => void;

export interface LineOptions {
  flatten: boolean;
  gzip: boolean;
  bigquerySafe: boolean;
}

/** A file of one line per record: JSONL or CSV. */
export class LineEncoder implements Encoder {
  readonly footerBytes = 0;
  readonly #block = new Block();
  readonly #writeLine: WriteLine;
  readonly #warnings: BigqueryWarnings;
  readonly #gzip: GzipMember | undefined;

  constructor(writeLine: WriteLine, gzip: boolean, warnings: BigqueryWarnings, header?: Buffer) {
    this.#warnings = warnings;
    this.#writeLine = writeLine;
    this.#gzip = gzip ? new GzipMember() : undefined;
    if (header) this.#block.copy(header);
  }

  get pendingBytes(): number {
    return this.#block.length;
  }

  get memoryBytes(): number {
    return this.#block.length;
  }

  add(record: InputRecord): void {
    const start = this.#block.length;
    this.#writeLine(record, this.#block);
    this.#warnings.rowSize(this.#block.length - start, LARGEST_LINE_BYTES);
  }

  async drain(): Promise<Uint8Array[]> {
    const bytes = this.#block.take();
    return this.#gzip ? this.#gzip.compress(bytes) : [bytes];
  }

  async finish(): Promise<Uint8Array[]> {
    const rest = await this.drain();
    return this.#gzip ? [...rest, this.#gzip.end()] : rest;
  }
}
