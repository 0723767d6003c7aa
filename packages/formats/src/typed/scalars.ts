import type { JsonCursor, JsonKind } from "@gapless/core/destination";
import type { ColumnType } from "../column.ts";
import { int64Of, survivesAsDouble } from "../decimals.ts";
import type { Leftovers } from "../leftovers.ts";
import type { Cell } from "./cells.ts";
import {
  hasZone,
  isFinerThanMicros,
  parseDate,
  parseTime,
  parseTimestamp,
  readUtcTimestamp,
} from "./temporals.ts";
import { Text } from "./text.ts";

/** The JSON type that a column takes, and how to read such a value at the cursor: undefined if it does not fit. */
export type ValueReader = [expected: JsonKind | "any", read: () => Cell | undefined];

const LETTER_T = 0x74;

/** Reads the values that have no parts. */
export class ScalarReader {
  readonly #cursor: JsonCursor;
  readonly #leftovers: Leftovers;

  constructor(cursor: JsonCursor, leftovers: Leftovers) {
    this.#cursor = cursor;
    this.#leftovers = leftovers;
  }

  of(kind: ColumnType["kind"]): ValueReader {
    switch (kind) {
      case "string":
        return ["string", () => this.#readString()];
      case "boolean":
        return ["boolean", () => this.#readBoolean()];
      case "integer":
        return ["number", () => this.#readInteger()];
      case "number":
        return ["number", () => this.#readDouble()];
      case "date":
        return ["string", () => parseDate(this.#cursor.readString())];
      case "time":
        return ["string", () => this.#readMicros(parseTime)];
      case "timestamp":
        return ["string", () => readUtcTimestamp(this.#cursor) ?? this.#readMicros(parseTimestamp)];
      case "local_timestamp":
        return ["string", () => this.#readLocalTimestamp()];
      default:
        return ["any", () => this.#readJsonText()];
    }
  }

  #readString(): Text {
    const cursor = this.#cursor;
    const start = cursor.at;
    cursor.skipString();
    if (!cursor.escaped) return new Text(cursor.bytes, start + 1, cursor.at - 1);
    const literal = cursor.bytes.toString("utf8", start, cursor.at);
    const text: string = JSON.parse(literal);
    // UTF-8 has no way to write half of a surrogate pair.
    if (!text.isWellFormed()) this.#leftovers.inexact(literal);
    return Text.of(text);
  }

  #readJsonText(): Text {
    const start = this.#cursor.at;
    this.#cursor.skipValue();
    return new Text(this.#cursor.bytes, start, this.#cursor.at);
  }

  #readBoolean(): boolean {
    const value = this.#cursor.peek() === LETTER_T;
    this.#cursor.skipValue();
    return value;
  }

  #readNumberLiteral(): string {
    const start = this.#cursor.at;
    this.#cursor.skipNumber();
    return this.#cursor.bytes.toString("latin1", start, this.#cursor.at);
  }

  #readInteger(): bigint | undefined {
    const short = this.#cursor.readShortNumber();
    if (short !== undefined) return Number.isInteger(short) ? BigInt(short) : undefined;
    return int64Of(this.#readNumberLiteral());
  }

  #readDouble(): number | undefined {
    const short = this.#cursor.readShortNumber();
    if (short !== undefined) return short;
    const literal = this.#readNumberLiteral();
    const value = Number(literal);
    if (!Number.isFinite(value)) return undefined;
    if (!survivesAsDouble(literal, value)) this.#leftovers.inexact(literal);
    return value;
  }

  /** A value that has a zone after all is converted to UTC. */
  #readLocalTimestamp(): bigint | undefined {
    const text = this.#cursor.readString();
    const micros = this.#readMicros(parseTimestamp, text);
    if (micros !== undefined && hasZone(text) && !isFinerThanMicros(text))
      this.#leftovers.converted(JSON.stringify(text));
    return micros;
  }

  #readMicros(
    parse: (text: string) => bigint | undefined,
    text: string = this.#cursor.readString(),
  ): bigint | undefined {
    const micros = parse(text);
    if (micros !== undefined && isFinerThanMicros(text)) this.#leftovers.inexact(JSON.stringify(text));
    return micros;
  }
}
