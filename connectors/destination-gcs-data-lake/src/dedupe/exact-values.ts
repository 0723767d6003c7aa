// Keys and cursors as exact values: 1.0 equals 1, "1" does not, and no two integers are rounded into one.
import { isObject } from "@gapless/core";
import { reduce, wholeDigits } from "@gapless/formats/decimals";

/** A number as `digits` times ten to the `exponent`. */
class Decimal {
  readonly digits: string;
  readonly exponent: number;

  constructor(literal: string) {
    ({ digits: this.digits, exponent: this.exponent } = reduce(literal));
  }
}

/** An object or an array, spelled one way. It has no order. */
interface Composite {
  spelling: string;
}

/** Text has a character for each byte of its UTF-8, so that it sorts as the table's does. */
export type Exact = boolean | number | bigint | string | Decimal | Composite | null;

const FINER_THAN_MICROS = /\.\d{6}(\d+)/;

const isNumeric = (value: Exact): value is number | bigint | Decimal =>
  typeof value === "number" || typeof value === "bigint" || value instanceof Decimal;
const decimalOf = (value: number | bigint | Decimal): Decimal =>
  value instanceof Decimal ? value : new Decimal(String(value));
const order = <Value>(a: Value, b: Value): number => Number(a > b) - Number(a < b);

/** UTF-8 has no half of a surrogate pair, so such text is spelled out, behind a byte that UTF-8 never has. */
function bytesOf(text: string): string {
  return text.isWellFormed() ? Buffer.from(text).toString("latin1") : `\xff${bytesOf(JSON.stringify(text))}`;
}

/** The value that these keys lead to in JSON text. Other text is a string, from before its column held JSON. */
export function exactIn(json: string, steps: readonly string[]): Exact {
  let value: unknown;
  try {
    value = JSON.parse(json, (_, part: unknown, { source = "" }: { source?: string } = {}) =>
      typeof part === "number" ? new Decimal(source) : part,
    );
  } catch {
    value = json;
  }
  for (const step of steps)
    value = isObject(value) && !(value instanceof Decimal) && Object.hasOwn(value, step) ? value[step] : null;
  return exactOf(value);
}

function exactOf(value: unknown): Exact {
  if (typeof value === "string") return bytesOf(value);
  if (typeof value === "boolean" || value instanceof Decimal) return value;
  if (Array.isArray(value)) return { spelling: `[${value.map((item) => spell(exactOf(item)))}]` };
  if (!isObject(value)) return null;
  const members = Object.entries(value).map(([key, item]) => spell(bytesOf(key)) + spell(exactOf(item)));
  return { spelling: `{${members.sort()}}` };
}

/** A time in microseconds, with the further digits that its text has. */
export function withFinerDigits(micros: bigint, text: string): Exact {
  const digits = FINER_THAN_MICROS.exec(text)?.[1];
  return digits
    ? new Decimal(`${micros * 10n ** BigInt(digits.length) + BigInt(digits)}e-${digits.length}`)
    : micros;
}

/** Equal values, and only those, are spelled alike. Spellings can be joined without a separator. */
export function spell(value: Exact): string {
  if (typeof value === "string") return `${value.length}:${value}`;
  if (value === null || typeof value === "boolean") return String(value);
  if (!isNumeric(value)) return value.spelling;
  if (typeof value === "bigint") return `${value};`;
  const { digits, exponent } = decimalOf(value);
  const literal = `${digits}e${exponent}`;
  return `${wholeDigits(literal) ?? literal};`;
}

/** Positive where `a` is greater. Zero also where the two have no order, as when one is null. */
export function compare(a: Exact, b: Exact): number {
  if (typeof a !== "object" && typeof a === typeof b) return order<Exact>(a, b);
  if (!isNumeric(a) || !isNumeric(b)) return 0;
  const [x, y] = [decimalOf(a), decimalOf(b)];
  const signOf = ({ digits }: Decimal): number => (digits === "0" ? 0 : digits.startsWith("-") ? -1 : 1);
  const sizeOf = ({ digits, exponent }: Decimal): number => digits.length + exponent;
  return (
    order(signOf(x), signOf(y)) || signOf(x) * (order(sizeOf(x), sizeOf(y)) || order(x.digits, y.digits))
  );
}
