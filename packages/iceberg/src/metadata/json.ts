// Snapshot ids have 63 bits, which a JavaScript number would round.
import * as z from "zod";

declare global {
  interface JSON {
    rawJSON(text: string): unknown;
  }
}

/** An integer of up to 64 bits. */
export const Long = z.union([z.bigint(), z.int()]).transform(BigInt);

/** Integers that a number cannot hold become bigints. */
export function parseExactly(text: string): unknown {
  return JSON.parse(text, (_, value: unknown, { source = "" }: { source?: string } = {}) =>
    typeof value === "number" && !Number.isSafeInteger(value) && /^-?\d+$/.test(source)
      ? BigInt(source)
      : value,
  );
}

export function printExactly(json: unknown): string {
  return JSON.stringify(json, (_, value: unknown) =>
    typeof value === "bigint" ? JSON.rawJSON(String(value)) : value,
  );
}
