import type { InputRecord } from "@gapless/core/destination";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { Block } from "../block.ts";
import type { ParquetConfig } from "../config.ts";
import type { Encoder, Format, Scratch, StreamShape } from "../encoder.ts";
import { typedColumns } from "../metadata-columns.ts";
import { loadCodec } from "./codecs.ts";
import { pack } from "./packed-records.ts";
import { type EncodedGroups, type RowGroup, STATISTICS_BYTES } from "./row-groups.ts";
import { parquetSchema } from "./schema.ts";
import { encodeInWorker } from "./workers.ts";

/** Of JSON text. While it is encoded, a row group takes some ten times this much memory. */
const LARGEST_GROUP_MB = 8;
const MAGIC_BYTES = 4;
const FOOTER_BYTES_PER_CHUNK = 200;

/** Gathers records here, has workers encode them as row groups, and joins those under one footer. */
class ParquetEncoder implements Encoder {
  footerBytes = 0;
  readonly #block = new Block();
  readonly #stream: StreamShape;
  readonly #config: ParquetConfig;
  readonly #scratch: Scratch;
  readonly #groups: RowGroup[] = [];
  #setAsideBytes = 0;
  #fileBytes = 0;
  #lastPlaced: Promise<unknown> = Promise.resolve();

  constructor(stream: StreamShape, config: ParquetConfig, scratch: Scratch) {
    this.#stream = stream;
    this.#config = config;
    this.#scratch = scratch;
  }

  get pendingBytes(): number {
    return this.#setAsideBytes + this.#block.length;
  }

  get memoryBytes(): number {
    return this.#block.length;
  }

  add(record: InputRecord): void {
    pack(record, this.#block);
  }

  setAside(): void {
    this.#setAsideBytes += this.#block.length;
    this.#scratch.append(this.#block.take());
  }

  drain(): Promise<Uint8Array[]> {
    const encoded = encodeInWorker({
      stream: this.#stream,
      config: this.#config,
      packed: this.#takePending(),
    });
    const placed = Promise.all([encoded, this.#lastPlaced]).then(([groups]) => [this.#place(groups)]);
    this.#lastPlaced = placed;
    return placed;
  }

  async finish(): Promise<Uint8Array[]> {
    const rest = await this.drain();
    const footer = new ByteWriter();
    const writer = new ParquetWriter({
      writer: footer,
      schema: parquetSchema(typedColumns(this.#stream.metadata, this.#stream.columns)),
      statisticsTruncateLength: STATISTICS_BYTES,
    });
    writer.row_groups = this.#groups;
    writer.num_rows = this.#groups.reduce((rows, group) => rows + group.num_rows, 0n);
    writer.finish();
    return [...rest, footer.getBytes().subarray(MAGIC_BYTES)];
  }

  #takePending(): Uint8Array<ArrayBuffer> {
    const packed = new Uint8Array(this.pendingBytes);
    this.#scratch.moveInto(packed);
    packed.set(this.#block.take(), this.#setAsideBytes);
    this.#setAsideBytes = 0;
    return packed;
  }

  #place({ bytes, groups }: EncodedGroups): Uint8Array {
    const skipped = this.#fileBytes === 0 ? 0 : MAGIC_BYTES;
    const shift = BigInt(this.#fileBytes - skipped);
    for (const chunk of groups.flatMap(({ columns }) => columns)) {
      chunk.file_offset += shift;
      if (chunk.meta_data) chunk.meta_data.data_page_offset += shift;
      if (chunk.meta_data?.dictionary_page_offset) chunk.meta_data.dictionary_page_offset += shift;
      this.footerBytes += FOOTER_BYTES_PER_CHUNK;
    }
    this.#groups.push(...groups);
    this.#fileBytes += bytes.length - skipped;
    return bytes.subarray(skipped);
  }
}

export async function parquetFormat(config: ParquetConfig): Promise<Format> {
  // A codec that cannot be had must fail before any record is read.
  await loadCodec(config.compression_codec);
  return {
    extension: ".parquet",
    contentType: "application/vnd.apache.parquet",
    blockBytes: Math.min(config.block_size_mb, LARGEST_GROUP_MB) * 2 ** 20,
    forStream: (stream) => (scratch) => new ParquetEncoder(stream, config, scratch),
  };
}
