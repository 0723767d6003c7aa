import type { InputRecord } from "@gapless/core/destination";
import { Block } from "../block.ts";
import type { Scratch } from "../encoder.ts";
import { startBlock, takeSpare } from "./spare-buffer.ts";

const DATA_LENGTH_AT = 8;
const CHANGES_LENGTH_AT = 12;
const HEADER_BYTES = 16;

/** Records that wait for a worker, packed as one run of bytes that can go to disk or to another thread. */
export class GatheredRecords {
  readonly #block = new Block();
  readonly #scratch: Scratch;
  #setAsideBytes = 0;
  #expectedBytes = 0;

  constructor(scratch: Scratch) {
    this.#scratch = scratch;
  }

  get pendingBytes(): number {
    return this.#setAsideBytes + this.#block.length;
  }

  get memoryBytes(): number {
    return this.#block.length;
  }

  add(record: InputRecord): void {
    const block = this.#block;
    if (this.#expectedBytes > 0) {
      startBlock(block, this.#expectedBytes);
      this.#expectedBytes = 0;
    }
    const changes = record.changes.length > 0 ? Buffer.from(JSON.stringify(record.changes)) : undefined;
    const dataLength = record.end - record.start;
    block.reserve(HEADER_BYTES + dataLength);
    block.bytes.writeDoubleLE(record.emittedAt, block.length);
    block.bytes.writeUInt32LE(dataLength, block.length + DATA_LENGTH_AT);
    block.bytes.writeUInt32LE(changes?.length ?? 0, block.length + CHANGES_LENGTH_AT);
    block.length += HEADER_BYTES;
    block.copy(record.bytes, record.start, record.end);
    if (changes) block.copy(changes);
  }

  setAside(): void {
    this.#setAsideBytes += this.#block.length;
    this.#scratch.append(this.#block.take());
  }

  protected takePacked(): Uint8Array<ArrayBuffer> {
    if (this.#setAsideBytes === 0 && this.#block.length > 0) {
      // The worker takes the buffer itself, and the next block will need as much.
      const whole = this.#block.take();
      this.#expectedBytes = whole.length;
      return whole;
    }
    const size = this.pendingBytes;
    const packed = takeSpare(size)?.subarray(0, size) ?? Buffer.allocUnsafeSlow(size);
    this.#scratch.moveInto(packed);
    packed.set(this.#block.take(), this.#setAsideBytes);
    this.#setAsideBytes = 0;
    return packed;
  }
}

export function* unpack(packed: Uint8Array): Generator<InputRecord> {
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  for (let at = 0; at < bytes.length; ) {
    const start = at + HEADER_BYTES;
    const end = start + bytes.readUInt32LE(at + DATA_LENGTH_AT);
    const next = end + bytes.readUInt32LE(at + CHANGES_LENGTH_AT);
    const changes = next > end ? JSON.parse(bytes.toString("utf8", end, next)) : [];
    yield { bytes, start, end, emittedAt: bytes.readDoubleLE(at), changes };
    at = next;
  }
}
