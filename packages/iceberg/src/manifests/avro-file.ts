// Small Avro files, whole in memory. The library's own streams drop the field ids from the header.
import { randomBytes } from "node:crypto";
import { deflateRawSync } from "node:zlib";
import { isObject, type JsonObject } from "@gapless/core";
import { codecNameOf, DataBlock, decompress, Header, MAGIC, SYNC_MARKER_BYTES } from "@gapless/formats/avro";
import avro from "avsc";

/** A number where that is exact, and else a bigint. */
const exactLong = avro.types.LongType.__with({
  fromBuffer(bytes: Buffer): number | bigint {
    const value = bytes.readBigInt64LE();
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  },
  toBuffer(value: number | bigint): Buffer {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64LE(BigInt(value));
    return bytes;
  },
  fromJSON: BigInt,
  toJSON: Number,
  isValid: (value: unknown): boolean => typeof value === "bigint" || Number.isInteger(value),
  compare: (a: bigint, b: bigint): number => Number(a > b) - Number(a < b),
});

/** Writes files of one schema, and reads those of any writer under this schema's names, matched by field id. */
export class AvroFormat {
  readonly #schemaText: string;
  readonly #names = new Map<unknown, unknown>();
  readonly #types = new Map<string, avro.Type>();

  constructor(schema: JsonObject) {
    this.#schemaText = JSON.stringify(schema, (_, part: unknown) => {
      if (isObject(part) && "field-id" in part) this.#names.set(part["field-id"], part.name);
      return part;
    });
  }

  write(records: readonly object[], metadata: Record<string, string>): Buffer {
    const type = this.#typeOf(this.#schemaText);
    const texts = { ...metadata, "avro.schema": this.#schemaText, "avro.codec": "deflate" };
    const meta = Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, Buffer.from(text)]));
    const sync = randomBytes(SYNC_MARKER_BYTES);
    const header = Header.toBuffer({ magic: MAGIC, meta, sync });
    if (records.length === 0) return header;
    const data = deflateRawSync(Buffer.concat(records.map((record) => type.toBuffer(record))));
    return Buffer.concat([header, DataBlock.toBuffer({ count: records.length, data, sync })]);
  }

  async read(bytes: Buffer): Promise<unknown[]> {
    if (!bytes.subarray(0, MAGIC.length).equals(MAGIC)) throw new Error("it is not an Avro file");
    const file = readerOf(bytes);
    const { meta } = file.next<Header>(Header);
    const type = this.#typeOf(String(meta["avro.schema"]));
    const records: unknown[] = [];
    while (file.hasMore()) {
      const { count, data } = file.next<DataBlock>(DataBlock);
      const block = readerOf(await decompress(codecNameOf({ meta }), data));
      for (let index = 0; index < count; index++) records.push(block.next(type));
    }
    return records;
  }

  #typeOf(schemaText: string): avro.Type {
    const renamed = (_: string, part: unknown): unknown =>
      isObject(part) && this.#names.has(part["field-id"])
        ? { ...part, name: this.#names.get(part["field-id"]) }
        : part;
    const type =
      this.#types.get(schemaText) ??
      avro.Type.forSchema(JSON.parse(schemaText, renamed), { registry: { long: exactLong } });
    this.#types.set(schemaText, type);
    return type;
  }
}

function readerOf(bytes: Buffer): { hasMore(): boolean; next<Value>(type: avro.Type): Value } {
  let at = 0;
  return {
    hasMore: () => at < bytes.length,
    next(type) {
      const { value, offset } = type.decode(bytes, at);
      if (offset < 0) throw new Error("it is cut short");
      at = offset;
      return value;
    },
  };
}
