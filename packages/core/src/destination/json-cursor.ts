/** Objects and arrays may nest this deep inside one value. */
export const MAX_DEPTH = 1000;

export type JsonKind = "object" | "array" | "string" | "number" | "boolean" | "null";

export class JsonSyntaxError extends Error {}
export class JsonDepthError extends Error {}

const NO_BYTES: Buffer = Buffer.alloc(0);
/** A double holds every whole number of this many digits. */
const EXACT_DIGITS = 15;
const TAB = 0x09;
const RETURN = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const LOWER_CASE_BIT = 0x20;
const [LETTER_E, LETTER_F, LETTER_N, LETTER_T, LETTER_U] = Buffer.from("efntu");
const [TRUE, FALSE, NULL] = [Buffer.from("true"), Buffer.from("false"), Buffer.from("null")];
const SHORT_ESCAPES = new Set(Buffer.from('"\\/bfnrt'));
const HEX_DIGITS = new Set(Buffer.from("0123456789abcdefABCDEF"));

/**
 * Walks and checks JSON as UTF-8 bytes, building nothing. `JSON.parse` would round long numbers, and
 * most of a record is only ever copied. A line feed is not white space here: it ends the text.
 */
export class JsonCursor {
  bytes = NO_BYTES;
  at = 0;
  /** Whether the string or key that was passed last holds a backslash. */
  escaped = false;
  /** Whether the number that was passed last has neither a fraction nor an exponent. */
  integral = false;
  /** Where the current member's key lies, its quotes included. */
  keyStart = 0;
  keyEnd = 0;

  moveTo(bytes: Buffer, at: number): void {
    this.bytes = bytes;
    this.at = at;
  }

  /** Lets go of the text, so that an idle stream's cursor does not keep a large buffer alive. */
  release(): void {
    this.bytes = NO_BYTES;
  }

  /** Passes white space and gives the byte after it, or 0 at the end. */
  peek(): number {
    let byte = this.bytes[this.at] ?? 0;
    while (byte <= SPACE && (byte === SPACE || byte === TAB || byte === RETURN)) {
      // Text is copied into JSONL as it is, where some readers would end the line at a carriage return.
      if (byte === RETURN) this.bytes[this.at] = SPACE;
      byte = this.bytes[++this.at] ?? 0;
    }
    return byte;
  }

  kind(): JsonKind {
    const byte = this.peek();
    if (byte === QUOTE) return "string";
    if (byte === OPEN_OBJECT) return "object";
    if (byte === OPEN_ARRAY) return "array";
    if (byte === LETTER_N) return "null";
    return byte === LETTER_T || byte === LETTER_F ? "boolean" : "number";
  }

  /** Enters an object and moves to its first value. False when it is empty. */
  firstMember(): boolean {
    return this.#enter(OPEN_OBJECT, CLOSE_OBJECT) && this.#passKey();
  }

  nextMember(): boolean {
    return this.#continues(CLOSE_OBJECT) && this.#passKey();
  }

  firstItem(): boolean {
    return this.#enter(OPEN_ARRAY, CLOSE_ARRAY);
  }

  nextItem(): boolean {
    return this.#continues(CLOSE_ARRAY);
  }

  /** Compares the current key with a quoted name. Ask before reading the member's value. */
  keyIs(quoted: Buffer): boolean {
    if (this.holds(quoted, this.keyStart, this.keyEnd)) return true;
    return this.escaped && JSON.stringify(this.key()) === quoted.toString();
  }

  key(): string {
    return this.#decode(this.keyStart, this.keyEnd);
  }

  holds(expected: Buffer, start: number, end: number): boolean {
    if (end - start !== expected.length) return false;
    for (let index = 0; index < expected.length; index++) {
      if (this.bytes[start + index] !== expected[index]) return false;
    }
    return true;
  }

  readString(): string {
    const start = this.at;
    this.skipString();
    return this.#decode(start, this.at);
  }

  /** Reads a number of so few digits that a double gives them all back. Leaves any other where it is. */
  readShortNumber(): number | undefined {
    const { bytes, at: start } = this;
    const negative = bytes[start] === MINUS;
    let digits = 0;
    let scale = 0;
    this.skipNumber();
    const end = this.at;
    this.at = start;
    if (end - start > EXACT_DIGITS) return undefined;
    for (let at = negative ? start + 1 : start; at < end; at++) {
      const byte = bytes[at] ?? 0;
      if (byte > NINE) return undefined;
      scale = byte === POINT ? 1 : scale * 10;
      if (byte !== POINT) digits = digits * 10 + (byte - ZERO);
    }
    this.at = end;
    // Both are exact, so the division rounds once, as parsing does.
    return (negative ? -digits : digits) / (scale || 1);
  }

  /** Gives the next value's JSON text, as it was written. */
  readText(): string {
    this.peek();
    const start = this.at;
    this.skipValue();
    return this.bytes.toString("utf8", start, this.at);
  }

  skipValue(depth = 0): void {
    const byte = this.peek();
    if (byte === QUOTE) this.skipString();
    else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) this.#skipContainer(byte, depth + 1);
    else if (byte === LETTER_N) this.#skipWord(NULL);
    else if (byte === LETTER_T) this.#skipWord(TRUE);
    else if (byte === LETTER_F) this.#skipWord(FALSE);
    else this.skipNumber();
  }

  skipString(): void {
    const bytes = this.bytes;
    let at = this.at + 1;
    this.escaped = false;
    for (;;) {
      const byte = bytes[at++] ?? 0;
      if (byte > QUOTE && byte !== BACKSLASH) continue;
      if (byte === QUOTE) break;
      if (byte === BACKSLASH) at = this.#passEscape(at);
      else if (byte < SPACE) throw new JsonSyntaxError();
    }
    this.at = at;
  }

  skipNumber(): void {
    const bytes = this.bytes;
    let at = bytes[this.at] === MINUS ? this.at + 1 : this.at;
    at = bytes[at] === ZERO ? at + 1 : this.#passDigits(at);
    const wholeEnd = at;
    if (bytes[at] === POINT) at = this.#passDigits(at + 1);
    if (((bytes[at] ?? 0) | LOWER_CASE_BIT) === LETTER_E) {
      at = this.#passDigits(bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1);
    }
    this.integral = at === wholeEnd;
    this.at = at;
  }

  #decode(start: number, end: number): string {
    if (!this.escaped) return this.bytes.toString("utf8", start + 1, end - 1);
    return JSON.parse(this.bytes.toString("utf8", start, end));
  }

  #enter(opener: number, closer: number): boolean {
    if (this.peek() !== opener) throw new JsonSyntaxError();
    this.at++;
    if (this.peek() !== closer) return true;
    this.at++;
    return false;
  }

  #continues(closer: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== closer) throw new JsonSyntaxError();
    this.at++;
    return byte === COMMA;
  }

  #passKey(): true {
    if (this.peek() !== QUOTE) throw new JsonSyntaxError();
    this.keyStart = this.at;
    this.skipString();
    this.keyEnd = this.at;
    if (this.peek() !== COLON) throw new JsonSyntaxError();
    this.at++;
    this.peek();
    return true;
  }

  #skipContainer(opener: number, depth: number): void {
    if (depth > MAX_DEPTH) throw new JsonDepthError();
    if (opener === OPEN_OBJECT) {
      for (let more = this.firstMember(); more; more = this.nextMember()) this.skipValue(depth);
    } else {
      for (let more = this.firstItem(); more; more = this.nextItem()) this.skipValue(depth);
    }
  }

  #skipWord(word: Buffer): void {
    if (!this.holds(word, this.at, this.at + word.length)) throw new JsonSyntaxError();
    this.at += word.length;
  }

  #passDigits(start: number): number {
    let at = start;
    for (let byte = this.bytes[at] ?? 0; byte >= ZERO && byte <= NINE; byte = this.bytes[at] ?? 0) at++;
    if (at === start) throw new JsonSyntaxError();
    return at;
  }

  #passEscape(at: number): number {
    this.escaped = true;
    const letter = this.bytes[at] ?? 0;
    if (SHORT_ESCAPES.has(letter)) return at + 1;
    if (letter !== LETTER_U) throw new JsonSyntaxError();
    for (let digit = 1; digit <= 4; digit++) {
      if (!HEX_DIGITS.has(this.bytes[at + digit] ?? 0)) throw new JsonSyntaxError();
    }
    return at + 5;
  }
}
