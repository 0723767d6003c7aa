// Tells from stored bytes that they cannot hold any of some texts, without decoding them.

export interface Sieve {
  mayHold(bytes: Uint8Array): boolean;
  /** The texts that a file may hold as numbers. */
  integers: ReadonlySet<bigint>;
}

/** No format escapes these, and their case is the same in every encoding. */
const PLAIN = /^[\w@.+=%'-]+$/;
/** Past this, the pattern takes long to compile and gains little. */
const MOST_TEXTS = 10_000;

/**
 * Gives a format's way from texts to their sieve, which is undefined where every row must be looked at.
 * `bytesOf` is how the format writes an integer among a row's bytes, if not as text.
 */
export function sieves(
  bytesOf?: (integer: bigint) => Buffer,
): (texts: readonly string[] | undefined) => Sieve | undefined {
  // The same texts are looked for in thousands of files.
  const made = new WeakMap<readonly string[], Sieve | undefined>();
  return (texts) => {
    if (texts && !made.has(texts)) made.set(texts, sieveOf(texts, bytesOf));
    return texts && made.get(texts);
  };
}

function sieveOf(texts: readonly string[], bytesOf?: (integer: bigint) => Buffer): Sieve | undefined {
  if (texts.length > MOST_TEXTS || !texts.every((text) => PLAIN.test(text))) return undefined;
  const whole = texts.filter((text) => /^-?\d+$/.test(text)).map(BigInt);
  const integers = whole.filter((value) => BigInt.asIntN(64, value) === value);
  const spellings = [...texts.map((text) => Buffer.from(text)), ...(bytesOf ? integers.map(bytesOf) : [])];
  const pattern = new RegExp(
    spellings.map((bytes) => bytes.toString("hex").replace(/../g, "\\x$&")).join("|"),
    "i",
  );
  const shortest = Math.min(...spellings.map(({ length }) => length));
  return {
    mayHold: ({ buffer, byteOffset, length }) =>
      length >= shortest && pattern.test(Buffer.from(buffer, byteOffset, length).toString("latin1")),
    integers: new Set(integers),
  };
}
