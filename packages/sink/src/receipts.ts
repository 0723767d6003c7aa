// What the command line asks of a destination through its environment. A pipe and Airbyte ask for neither.
import type { ConfiguredStream, Output } from "@gapless/core";
import { type Content, crc32cOf } from "@gapless/storage";
import * as z from "zod";

/** Tells of one object that is stored. It comes before the state that covers the object. */
export const Receipt = z.object({
  stream: z.object({ name: z.string(), namespace: z.string().nullish() }),
  /** A part holds records, and a file is what a record points to. */
  kind: z.enum(["part", "file"]),
  address: z.string(),
  size: z.number(),
  crc32c: z.string(),
});
export type Receipt = z.output<typeof Receipt>;

/** `timeShiftMs` is added to the times of records and in names, so that they go on rising after a clock was set back. */
export function archiveEnvironment(timeShiftMs: number): Record<string, string> {
  return { GAPLESS_RECEIPTS: "1", GAPLESS_TIME_SHIFT_MS: String(timeShiftMs) };
}

export function timeShiftMs(): number {
  return Number(process.env.GAPLESS_TIME_SHIFT_MS) || 0;
}

export async function giveReceipt(
  output: Output,
  { stream: { name, namespace } }: ConfiguredStream,
  stored: Pick<Receipt, "kind" | "address">,
  content: Content,
): Promise<void> {
  if (!process.env.GAPLESS_RECEIPTS) return;
  const receipt: Receipt = {
    stream: { name, namespace },
    ...stored,
    size: content.size,
    crc32c: await crc32cOf(content),
  };
  output.message({ type: "LOG", log: { level: "DEBUG", message: "An object is stored.", receipt } });
}
