import { randomBytes } from "node:crypto";
import avro from "avsc";
import { LARGEST_AVRO_BLOCK_BYTES, LONGEST_DESCRIPTION } from "../bigquery/limits.ts";
import type { AvroCodec } from "../config.ts";
import { type Encoder, type Format, type Scratch, USUAL_BLOCK_BYTES } from "../encoder.ts";
import { typedColumns } from "../metadata-columns.ts";
import { GatheredRecords } from "../typed/gathered-records.ts";
import { piecesOf } from "../typed/overflow.ts";
import { type TypedStream, typedStream } from "../typed/typed-stream.ts";
import { encodeInWorker } from "../workers.ts";
import { MAGIC, SYNC_MARKER_BYTES } from "./container.ts";
import { avroSchema } from "./schema.ts";

const headerEntries = avro.Type.forSchema({ type: "map", values: "string" });

/** An object container file. The library's own would drop the logical types from the header. */
class AvroEncoder extends GatheredRecords implements Encoder {
  readonly footerBytes = 0;
  readonly #marker = new Uint8Array(randomBytes(SYNC_MARKER_BYTES));
  readonly #stream: TypedStream;
  readonly #codec: AvroCodec | undefined;
  #started = false;

  constructor(stream: TypedStream, codec: AvroCodec | undefined, scratch: Scratch) {
    super(scratch);
    this.#stream = stream;
    this.#codec = codec;
  }

  async drain(): Promise<Iterable<Uint8Array>> {
    const header = this.#started ? [] : this.#header();
    this.#started = true;
    const { shape, warnings } = this.#stream;
    const job = { stream: shape, codec: this.#codec, marker: this.#marker, packed: this.takePacked() };
    const encoded = await encodeInWorker({ format: "Avro", ...job });
    warnings.columns(encoded.refusals);
    warnings.rowSize(encoded.largestRowBytes, LARGEST_AVRO_BLOCK_BYTES);
    return piecesOf(header, encoded);
  }

  finish(): Promise<Iterable<Uint8Array>> {
    return this.drain();
  }

  #header(): Uint8Array[] {
    const { name, metadata, columns, bigquerySafe } = this.#stream.shape;
    const codec = this.#codec?.codec ?? "no compression";
    const entries = headerEntries.toBuffer({
      "avro.schema": JSON.stringify(avroSchema(name, typedColumns(metadata, columns)), (key, value) =>
        bigquerySafe && key === "doc" ? value.slice(0, LONGEST_DESCRIPTION).toWellFormed() : value,
      ),
      "avro.codec": codec === "no compression" ? "null" : codec.toLowerCase(),
    });
    return [MAGIC, entries, this.#marker];
  }
}

export function avroFormat(codec: AvroCodec | undefined, bigquerySafe: boolean): Format {
  return {
    extension: ".avro",
    contentType: "application/avro",
    // Rows take about half the room of their JSON text.
    blockBytes: 2 * USUAL_BLOCK_BYTES,
    forStream(stream, warn) {
      const typed = typedStream(stream, bigquerySafe, warn);
      return (scratch) => new AvroEncoder(typed, codec, scratch);
    },
  };
}
