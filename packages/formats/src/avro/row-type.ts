// The library's types for writing rows, with three of them changed for what a cell holds.
import avro from "avsc";
import type { Block } from "../block.ts";
import type { Cell } from "../typed/cells.ts";
import type { Text } from "../typed/text.ts";

/** The library's output. Writing past its end only moves `pos`, which tells how much room was missing. */
interface Tap {
  buf: Buffer;
  pos: number;
  writeLong(value: number): void;
}

interface Writes {
  _write(tap: Tap, cell: Cell): void;
}

const longView = new DataView(new ArrayBuffer(8));
const longBytes = Buffer.from(longView.buffer);
// The library's own long is a double, and corrupts values past 2^52.
export const bigLong: avro.Type = avro.types.LongType.__with({
  toBuffer(value: bigint): Buffer {
    longView.setBigInt64(0, value, true);
    return longBytes;
  },
  fromBuffer: (bytes: Buffer): bigint => bytes.readBigInt64LE(),
  fromJSON: BigInt,
  toJSON: String,
  isValid: (value: unknown): boolean => typeof value === "bigint",
  compare: (a: bigint, b: bigint): number => Math.sign(Number(a - b)),
});

/** Text is UTF-8 already, and Avro writes bytes and strings alike. */
class TextType extends avro.types.BytesType {
  _write(tap: Tap, text: Text): void {
    tap.writeLong(text.length);
    if (tap.pos + text.length <= tap.buf.length) text.copyTo(tap.buf, tap.pos);
    tap.pos += text.length;
  }
}

/** Every union here is null or one type, so the branch needs no search. */
class NullableType extends avro.types.UnwrappedUnionType {
  _write(tap: Tap, cell: Cell): void {
    tap.writeLong(cell === null ? 0 : 1);
    if (cell !== null) (this.types[1] as avro.Type & Writes)._write(tap, cell);
  }
}

export function rowType(schema: unknown): avro.Type {
  const text = new TextType();
  return avro.Type.forSchema(schema as avro.Schema, {
    typeHook(part, options) {
      if (Array.isArray(part)) return new NullableType(part, options);
      const type = typeof part === "object" && "type" in part ? part.type : part;
      if (type === "long") return bigLong;
      return type === "string" ? text : undefined;
    },
  });
}

export function encodeInto(block: Block, type: avro.Type, cell: Cell): void {
  let end = type.encode(cell, block.bytes, block.length);
  if (end < 0) {
    // A negative result is the number of bytes that were missing.
    block.reserve(block.bytes.length - block.length - end);
    end = type.encode(cell, block.bytes, block.length);
  }
  block.length = end;
}
