const LITERAL = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const SHORT_INTEGER = /^-?\d{1,19}$/;
/** More digits than any integer column holds; it keeps `1e999999999` from being written out. */
const MAX_WHOLE_DIGITS = 40;

/** A JSON number as `digits` times ten to the `exponent`, with no zero at either end of the digits. */
export function reduce(literal: string): { digits: string; exponent: number } {
  const [, sign = "", whole = "", fraction = "", exponent = "0"] = LITERAL.exec(literal) ?? [];
  const all = (whole + fraction).replace(/^0+/, "");
  let end = all.length;
  while (all[end - 1] === "0") end--;
  if (end === 0) return { digits: "0", exponent: 0 };
  return {
    digits: sign + all.slice(0, end),
    exponent: Number(exponent) - fraction.length + all.length - end,
  };
}

/** The digits of a number that is whole however it is spelled (`1.0`, `2e3`). */
export function wholeDigits(literal: string): string | undefined {
  const { digits, exponent } = reduce(literal);
  return exponent < 0 || digits.length + exponent > MAX_WHOLE_DIGITS
    ? undefined
    : digits + "0".repeat(exponent);
}

/** Whether printing the double gives back the number that was sent. */
export function survivesAsDouble(literal: string, double: number): boolean {
  const printed = String(double);
  if (printed === literal) return true;
  const [sent, kept] = [reduce(literal), reduce(printed)];
  return sent.digits === kept.digits && sent.exponent === kept.exponent;
}

/** Undefined where the number has a fraction, or needs more than 64 bits. */
export function int64Of(literal: string): bigint | undefined {
  const digits = SHORT_INTEGER.test(literal) ? literal : wholeDigits(literal);
  if (digits === undefined) return undefined;
  const value = BigInt(digits);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}
