const EMPTY: Buffer<ArrayBuffer> = Buffer.alloc(0);
const FIRST_CAPACITY = 16 * 1024;
/** Below this, a loop beats the call into native code. */
export const SHORT_COPY = 40;
const LARGEST_GUESS = 2 ** 20;
const QUOTE = 0x22;

/** Bytes that are being gathered. It holds no memory between `take` and the next write. */
export class Block {
  bytes = EMPTY;
  length = 0;
  /** The next block will probably be as long, and growing to that size in steps would copy it twice. */
  #lastLength = 0;

  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const capacity = Math.max(this.length + count, this.bytes.length * 2, this.#lastLength);
    const larger = Buffer.allocUnsafeSlow(capacity + FIRST_CAPACITY);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  /** Lets go of the room that is not used. */
  trim(): void {
    const exact = Buffer.allocUnsafeSlow(this.length);
    this.bytes.copy(exact, 0, 0, this.length);
    this.bytes = exact;
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  copy(source: Buffer, start = 0, end = source.length): void {
    this.reserve(end - start);
    if (end - start > SHORT_COPY) {
      this.length += source.copy(this.bytes, this.length, start, end);
      return;
    }
    const bytes = this.bytes;
    let length = this.length;
    for (let at = start; at < end; at++) bytes[length++] = source[at] ?? 0;
    this.length = length;
  }

  /** Copies between quotes, doubling each quote inside, as RFC 4180 asks. */
  quoted(source: Buffer, start = 0, end = source.length): void {
    this.reserve(2 * (end - start) + 2);
    const bytes = this.bytes;
    let length = this.length;
    bytes[length++] = QUOTE;
    for (let at = start; at < end; at++) {
      const byte = source[at] ?? 0;
      bytes[length++] = byte;
      if (byte === QUOTE) bytes[length++] = QUOTE;
    }
    bytes[length++] = QUOTE;
    this.length = length;
  }

  text(text: string): void {
    this.reserve(Buffer.byteLength(text));
    this.length += this.bytes.write(text, this.length);
  }

  take(): Buffer<ArrayBuffer> {
    const taken = this.bytes.subarray(0, this.length);
    this.#lastLength = Math.min(this.length, LARGEST_GUESS);
    this.bytes = EMPTY;
    this.length = 0;
    return taken;
  }
}
