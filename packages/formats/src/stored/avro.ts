// Avro, whose rows are copied as the bytes that they are.
import { isObject, type JsonObject, objectsIn } from "@gapless/core";
import avro from "avsc";
import { type Codec, loadCodec } from "../avro/codecs.ts";
import { codecNameOf, DataBlock, decompress, Header, MAGIC } from "../avro/container.ts";
import { Block } from "../block.ts";
import { AvroCodec } from "../config.ts";
import { USUAL_BLOCK_BYTES } from "../encoder.ts";
import { metadataColumnCount } from "../metadata-columns.ts";
import type { ByteSource } from "../parquet/reading/file.ts";
import type { Spool } from "../spool.ts";
import type { Files, StoredFormat } from "./stored-format.ts";

/** Gives where the values that start at `at` end. */
type Skip = (bytes: Buffer, at: number) => number;

interface RowLayout {
  names: unknown[];
  metadataCount: number;
  /** Passes the fields from `start` up to `end`. */
  skip(start: number, end?: number): Skip;
}

const PIECE_BYTES = 4 * 2 ** 20;
const NULL_BRANCH = 0;
const long = avro.Type.forSchema("long");
const NO_FIELDS = avro.Type.forSchema({ type: "record", name: "gapless.fields", fields: [] });
/** By the schema's text. A stream's files have few. */
const layouts = new Map<string, RowLayout>();

export const storedAvro: StoredFormat = {
  shapeOf: async (file) => schemaOf((await openAvro(file)).header),
  columnsOf: async (file) => layoutOf((await openAvro(file)).header).names.map(String),

  async read(file, visit) {
    const { header, blocks } = await openAvro(file);
    const { names, metadataCount, skip } = layoutOf(header);
    const [skipId, skipMetadata, skipData] = [skip(0, 1), skip(0, metadataCount), skip(metadataCount)];
    for await (const { count, data: bytes } of blocks) {
      for (let row = 0, end = 0; row < count; row++) {
        const start = end;
        const dataStart = skipMetadata(bytes, start);
        end = skipData(bytes, dataStart);
        visit({
          data: bytes.subarray(dataStart, end),
          time: long.decode(bytes, skipId(bytes, start)).value,
          has: (field) =>
            names.includes(field) && bytes[skip(0, names.indexOf(field))(bytes, start)] !== NULL_BRANCH,
        });
      }
    }
  },

  merge: (files, keeps, output) => copyAvro(files, (row) => (keeps() ? row : undefined), output),
};

/** `copyOf` gives what takes each row's place, if anything does. */
export async function copyAvro(
  files: Files,
  copyOf: (row: Buffer, header: Header) => Buffer | undefined,
  output: Spool,
): Promise<void> {
  const block = new Block();
  let first: { header: Header; codec: Codec } | undefined;
  let count = 0;
  async function endBlock(): Promise<void> {
    if (!first || count === 0) return;
    const data = await first.codec.compress(block.take());
    const { sync } = first.header;
    for (const piece of [long.toBuffer(count), long.toBuffer(data.length), data, sync]) output.append(piece);
    count = 0;
  }
  for await (const file of files) {
    const { header, blocks } = await openAvro(file);
    if (!first) output.append(Header.toBuffer(header));
    first ??= { header, codec: await codecOf(header) };
    const skipRow = layoutOf(header).skip(0);
    for await (const { count: rows, data: bytes } of blocks) {
      for (let row = 0, end = 0; row < rows; row++) {
        const start = end;
        end = skipRow(bytes, start);
        const copy = copyOf(bytes.subarray(start, end), header);
        if (!copy) continue;
        // Ending the block first keeps a long row from taking it past what BigQuery allows.
        if (block.length + copy.length > USUAL_BLOCK_BYTES) await endBlock();
        block.copy(copy);
        count++;
      }
    }
  }
  await endBlock();
}

export function schemaOf({ meta }: Header): string {
  return String(meta["avro.schema"]);
}

/** A header does not tell the level of compression, so this takes the usual one. */
function codecOf(header: Header): Promise<Codec> {
  const name = codecNameOf(header);
  const given = name === "deflate" ? { codec: "Deflate", compression_level: 6 } : { codec: name };
  return loadCodec(name === "null" ? undefined : AvroCodec.parse(given));
}

export async function openAvro(
  file: ByteSource,
): Promise<{ header: Header; blocks: AsyncIterable<DataBlock> }> {
  let [bytes, read] = [Buffer.alloc(0), 0];
  async function next<Value>(type: avro.Type): Promise<Value> {
    for (;;) {
      const { value, offset } = type.decode(bytes);
      if (offset >= 0) {
        bytes = bytes.subarray(offset);
        return value;
      }
      if (read >= file.size) throw new Error("it is cut short");
      const more = await file.read(read, Math.max(PIECE_BYTES, bytes.length));
      [bytes, read] = [Buffer.concat([bytes, more]), read + more.length];
    }
  }
  const header = await next<Header>(Header);
  if (!header.magic.equals(MAGIC)) throw new Error("it is not an Avro file");
  async function* blocks(): AsyncGenerator<DataBlock> {
    while (bytes.length > 0 || read < file.size) {
      const block = await next<DataBlock>(DataBlock);
      yield { ...block, data: await decompress(codecNameOf(header), block.data) };
    }
  }
  return { header, blocks: blocks() };
}

export function layoutOf(header: Header): RowLayout {
  const text = schemaOf(header);
  const known = layouts.get(text);
  if (known) return known;
  const schema: unknown = JSON.parse(text);
  const fields = objectsIn(isObject(schema) && schema.fields);
  const names = fields.map(({ name }) => name);
  const skips = new Map<string, Skip>();
  const skip: RowLayout["skip"] = (start, end) => {
    const made = skips.get(`${start}-${end}`) ?? skipOf(fields.slice(start, end));
    skips.set(`${start}-${end}`, made);
    return made;
  };
  const layout = { names, metadataCount: metadataColumnCount(names[0]), skip };
  layouts.set(text, layout);
  return layout;
}

/** Reading fields as a record that has none passes over them, and builds no value. */
function skipOf(given: JsonObject[]): Skip {
  // The library would not pass over a field that is named like a member of every object, such as "constructor".
  const fields = given.map(({ type }, index) => ({ name: `f${index}`, type }));
  const written = avro.Type.forSchema({ type: "record", name: NO_FIELDS.name, fields } as avro.Schema);
  const resolver = NO_FIELDS.createResolver(written);
  return (bytes, at) => {
    const { offset } = NO_FIELDS.decode(bytes, at, resolver);
    if (offset < 0) throw new Error("a row is cut short");
    return offset;
  };
}
