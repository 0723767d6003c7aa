import { randomBytes } from "node:crypto";
import type { InputRecord } from "@gapless/core/destination";
import avro from "avsc";
import { Block } from "../block.ts";
import type { AvroCodec } from "../config.ts";
import { type Encoder, type Format, USUAL_BLOCK_BYTES } from "../encoder.ts";
import { RowReader } from "../typed/rows.ts";
import { type Codec, loadCodec } from "./codecs.ts";
import { avroSchema, rowType } from "./schema.ts";

const MAGIC = Buffer.from("Obj\x01");
const SYNC_MARKER_BYTES = 16;
const ROOM_FOR_METADATA = 256;
const headerEntries = avro.Type.forSchema({ type: "map", values: "string" });
const count = avro.Type.forSchema("long");

/** An object container file. The library's own would drop the logical types from the header. */
class AvroEncoder implements Encoder {
  readonly footerBytes = 0;
  readonly #block = new Block();
  readonly #marker = randomBytes(SYNC_MARKER_BYTES);
  readonly #rows: RowReader;
  readonly #type: avro.Type;
  readonly #codec: Codec;
  #header: Buffer[];
  #rowCount = 0;

  constructor(rows: RowReader, type: avro.Type, codec: Codec, header: Buffer) {
    this.#rows = rows;
    this.#type = type;
    this.#codec = codec;
    this.#header = [MAGIC, header, this.#marker];
  }

  get pendingBytes(): number {
    return this.#block.length;
  }

  get memoryBytes(): number {
    return this.#block.length;
  }

  add(record: InputRecord): void {
    const block = this.#block;
    const row = this.#rows.read(record);
    block.reserve(record.end - record.start + ROOM_FOR_METADATA);
    let end = this.#type.encode(row, block.bytes, block.length);
    if (end < 0) {
      // A negative result is the number of bytes that were missing.
      block.reserve(block.bytes.length - block.length - end);
      end = this.#type.encode(row, block.bytes, block.length);
    }
    block.length = end;
    this.#rowCount++;
  }

  async drain(): Promise<Uint8Array[]> {
    const [header, rowCount] = [this.#header, this.#rowCount];
    this.#header = [];
    this.#rowCount = 0;
    if (rowCount === 0) return header;
    const data = await this.#codec.compress(this.#block.take());
    return [...header, count.toBuffer(rowCount), count.toBuffer(data.length), data, this.#marker];
  }

  finish(): Promise<Uint8Array[]> {
    return this.drain();
  }
}

export async function avroFormat(config: AvroCodec | undefined): Promise<Format> {
  const codec = await loadCodec(config);
  return {
    extension: ".avro",
    contentType: "application/avro",
    blockBytes: USUAL_BLOCK_BYTES,
    forStream(stream) {
      const rows = new RowReader(stream);
      const schema = avroSchema(stream.name, rows.columns);
      const type = rowType(schema);
      const header = headerEntries.toBuffer({
        "avro.schema": JSON.stringify(schema),
        "avro.codec": codec.name,
      });
      return () => new AvroEncoder(rows, type, codec, header);
    },
  };
}
