import { LARGEST_PARQUET_ROW_BYTES } from "../bigquery/limits.ts";
import type { ParquetConfig } from "../config.ts";
import type { Encoder, Format, Scratch } from "../encoder.ts";
import { typedColumns } from "../metadata-columns.ts";
import { GatheredRecords } from "../typed/gathered-records.ts";
import { type TypedStream, typedStream } from "../typed/typed-stream.ts";
import { encodeInWorker } from "../workers.ts";
import { loadCodec } from "./codecs.ts";
import { FileFrame } from "./file-frame.ts";
import type { EncodedGroups } from "./row-groups.ts";
import { parquetSchema } from "./schema.ts";

/** Of JSON text. Several groups are in memory at once, each in more than one form. */
const LARGEST_GROUP_MB = 16;

function* followedBy(pieces: Iterable<Uint8Array>, last: Uint8Array): Generator<Uint8Array> {
  yield* pieces;
  yield last;
}

/** Gathers records here, has workers encode them as row groups, and joins those under one footer. */
class ParquetEncoder extends GatheredRecords implements Encoder {
  readonly #stream: TypedStream;
  readonly #config: ParquetConfig;
  readonly #frame = new FileFrame();
  #lastPlaced: Promise<unknown> = Promise.resolve();

  constructor(stream: TypedStream, config: ParquetConfig, scratch: Scratch) {
    super(scratch);
    this.#stream = stream;
    this.#config = config;
  }

  get footerBytes(): number {
    return this.#frame.footerBytes;
  }

  drain(): Promise<Iterable<Uint8Array>> {
    const encoded = encodeInWorker({
      stream: this.#stream.shape,
      config: this.#config,
      format: "Parquet",
      packed: this.takePacked(),
    });
    const placed = Promise.all([encoded, this.#lastPlaced]).then(([groups]) => this.#place(groups));
    this.#lastPlaced = placed;
    return placed;
  }

  async finish(): Promise<Iterable<Uint8Array>> {
    const rest = await this.drain();
    const { metadata, columns, fieldIds } = this.#stream.shape;
    return followedBy(rest, this.#frame.footer(parquetSchema(typedColumns(metadata, columns), fieldIds)));
  }

  #place(encoded: EncodedGroups): Iterable<Uint8Array> {
    this.#stream.warnings.columns(encoded.refusals);
    this.#stream.warnings.rowSize(encoded.largestRowBytes, LARGEST_PARQUET_ROW_BYTES);
    return this.#frame.place(encoded.groups, encoded);
  }
}

export async function parquetFormat(config: ParquetConfig): Promise<Format> {
  // A codec that cannot be had must fail before any record is read.
  await loadCodec(config.compression_codec);
  return {
    extension: ".parquet",
    contentType: "application/vnd.apache.parquet",
    blockBytes: Math.min(config.block_size_mb, LARGEST_GROUP_MB) * 2 ** 20,
    forStream(stream, warn) {
      const typed = typedStream(stream, config.bigquery_safe, warn);
      return (scratch) => new ParquetEncoder(typed, config, scratch);
    },
  };
}
