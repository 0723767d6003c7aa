import { Block } from "../block.ts";
import type { Cell } from "../typed/cells.ts";
import { Text } from "../typed/text.ts";

export type PhysicalType = "BOOLEAN" | "INT32" | "INT64" | "DOUBLE" | "BYTE_ARRAY";

/** A place in a leaf, counted in levels, in values that are not null, and in their bytes. */
export interface Mark {
  level: number;
  value: number;
  byte: number;
}

export const LENGTH_PREFIX = 4;
/** Bytes per value. Booleans are packed into bits only when their page is written. */
export const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, DOUBLE: 8, BYTE_ARRAY: LENGTH_PREFIX } as const;

export function isPhysicalType(type: string | undefined): type is PhysicalType {
  return type !== undefined && type in WIDTHS;
}

const NO_VALUES: DataView = new DataView(new ArrayBuffer(0));

/** One column of a row group while it is filled: its values in the PLAIN encoding, and a byte for each level. */
export class Leaf {
  readonly path: string[];
  readonly type: PhysicalType;
  readonly maxDefinition: number;
  readonly maxRepetition: number;
  readonly definitions = new Block();
  readonly repetitions = new Block();
  readonly values = new Block();
  /** Where each page starts. */
  readonly pages: Mark[] = [{ level: 0, value: 0, byte: 0 }];
  view = NO_VALUES;
  valueCount = 0;
  readonly #pageBytes: number;
  #pageEnd: number;

  constructor(
    path: string[],
    type: PhysicalType,
    levels: { definition: number; repetition: number },
    pageBytes: number,
  ) {
    this.path = path;
    this.type = type;
    this.maxDefinition = levels.definition;
    this.maxRepetition = levels.repetition;
    this.#pageBytes = this.#pageEnd = pageBytes;
  }

  get end(): Mark {
    return { level: this.definitions.length, value: this.valueCount, byte: this.values.length };
  }

  get memoryBytes(): number {
    return this.definitions.length + this.repetitions.length + this.values.length;
  }

  /** Lets go of the values, ready for the next row group. */
  clear(): void {
    for (const block of [this.definitions, this.repetitions, this.values]) block.take();
    this.view = NO_VALUES;
    this.startOver();
  }

  /** Forgets the values, and keeps their room for those that follow. */
  startOver(): void {
    for (const block of [this.definitions, this.repetitions, this.values]) block.length = 0;
    this.pages.length = 1;
    this.valueCount = 0;
    this.#pageEnd = this.#pageBytes;
  }

  addLevels(definition: number, repetition: number): void {
    // Repetition level 0 starts a row, and a page is only ended between rows.
    if (this.values.length >= this.#pageEnd && repetition === 0) {
      this.pages.push(this.end);
      this.#pageEnd = this.values.length + this.#pageBytes;
    }
    this.definitions.byte(definition);
    if (this.maxRepetition > 0) this.repetitions.byte(repetition);
  }

  addValue(cell: Cell, repetition: number): void {
    this.addLevels(this.maxDefinition, repetition);
    this.valueCount++;
    if (cell instanceof Text) {
      const at = this.#claim(LENGTH_PREFIX + cell.length);
      this.view.setUint32(at, cell.length, true);
      cell.copyTo(this.values.bytes, at + LENGTH_PREFIX);
    } else if (typeof cell === "bigint") {
      const at = this.#claim(WIDTHS.INT64);
      this.view.setBigInt64(at, cell, true);
    } else {
      const at = this.#claim(WIDTHS[this.type]);
      if (this.type === "DOUBLE") this.view.setFloat64(at, Number(cell), true);
      else if (this.type === "INT32") this.view.setInt32(at, Number(cell), true);
      else this.view.setUint8(at, Number(cell));
    }
  }

  addBytes(bytes: Uint8Array, repetition: number): void {
    this.addLevels(this.maxDefinition, repetition);
    this.valueCount++;
    const at = this.#claim(LENGTH_PREFIX + bytes.length);
    this.view.setUint32(at, bytes.length, true);
    this.values.bytes.set(bytes, at + LENGTH_PREFIX);
  }

  /** Where the value that starts at `at` ends. */
  endOfValue(at: number): number {
    return (
      at + (this.type === "BYTE_ARRAY" ? LENGTH_PREFIX + this.view.getUint32(at, true) : WIDTHS[this.type])
    );
  }

  #claim(count: number): number {
    const { values } = this;
    if (values.length + count > values.bytes.length) {
      values.reserve(count);
      this.view = new DataView(values.bytes.buffer);
    }
    values.length += count;
    return values.length - count;
  }
}
