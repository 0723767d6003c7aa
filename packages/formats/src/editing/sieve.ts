// Tells from a row's bytes that it cannot hold any of some texts, without decoding it.

export type Sieve = (bytes: Uint8Array) => boolean;

/** No format escapes these, and their case is the same in every encoding. */
const PLAIN = /^[\w@.+=%'-]+$/;

/** Past this, the pattern takes long to compile and gains little. */
const MOST_TEXTS = 10_000;

/** Undefined where every row must be looked at. `numberBytes` is how the format stores an integer, if not as text. */
export function sieveFor(
  texts: readonly string[] | undefined,
  numberBytes?: (value: bigint) => Uint8Array,
): Sieve | undefined {
  if (!texts?.every((text) => PLAIN.test(text)) || texts.length > MOST_TEXTS) return undefined;
  const spellings = [
    ...texts.map((text) => Buffer.from(text)),
    ...(numberBytes ? integersAmong(texts).map(numberBytes) : []),
  ];
  const escaped = spellings.map((bytes) => Buffer.from(bytes).toString("hex").replace(/../g, "\\x$&"));
  const pattern = new RegExp(escaped.join("|"), "i");
  return (bytes) =>
    pattern.test(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1"));
}

export function integersAmong(texts: readonly string[]): bigint[] {
  const integers = texts.filter((text) => /^-?\d+$/.test(text)).map(BigInt);
  return integers.filter((value) => BigInt.asIntN(64, value) === value);
}
