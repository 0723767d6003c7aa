// A quick stand-in for a value, for asking a set about millions of rows. Unequal values may share one.
import type { StoredValue } from "@gapless/formats/parquet";

/** The largest prime that is still a small integer to the engine, which a set finds fastest. */
const MODULUS = 1_073_741_789n;
const FNV_START = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

export type Fingerprint = boolean | number | string | null;

export function fingerprintOf(value: StoredValue | null): Fingerprint {
  if (typeof value === "bigint") return Number(value % MODULUS);
  if (!(value instanceof Uint8Array)) return value;
  let hash = FNV_START;
  for (let at = 0; at < value.length; at++) hash = Math.imul(hash ^ (value[at] ?? 0), FNV_PRIME);
  return hash >> 1;
}
