import { SHORT_COPY } from "../block.ts";

/** A stretch of UTF-8. It costs far less to make than a Buffer, and a row has many. */
export class Text {
  readonly #bytes: Buffer;
  readonly #start: number;
  readonly length: number;

  constructor(bytes: Buffer, start = 0, end: number = bytes.length) {
    this.#bytes = bytes;
    this.#start = start;
    this.length = end - start;
  }

  static of(text: string): Text {
    return new Text(Buffer.from(text));
  }

  copyTo(target: Buffer, at: number): void {
    const bytes = this.#bytes;
    const start = this.#start;
    const { length } = this;
    if (length > SHORT_COPY) bytes.copy(target, at, start, start + length);
    else for (let index = 0; index < length; index++) target[at + index] = bytes[start + index] ?? 0;
  }
}
