// A buffer that a worker has finished with is filled again. Allocating a row group's worth each time
// leaves holes that the allocator never returns, some 40 MB of them in a long run.
import type { Block } from "../block.ts";

let spare: ArrayBuffer | undefined;
/** A used buffer takes its whole size in memory, however little it holds, so only one stream has one. */
let blockInSpare: Block | undefined;

export function keepSpare(buffer: ArrayBuffer): void {
  const [larger, smaller] = buffer.byteLength > (spare?.byteLength ?? 0) ? [buffer, spare] : [spare, buffer];
  spare = larger;
  // Frees it now, without waiting for a collection.
  smaller?.transfer(0);
}

export function takeSpare(leastBytes: number): Buffer<ArrayBuffer> | undefined {
  if (!spare || spare.byteLength < leastBytes) return undefined;
  const taken = Buffer.from(spare);
  spare = undefined;
  return taken;
}

/** Gives an empty block its room, from the spare where that is large enough. */
export function startBlock(block: Block, expectedBytes: number): void {
  const taken = takeSpare(expectedBytes);
  if (taken) {
    blockInSpare?.trim();
    blockInSpare = block;
    block.bytes = taken;
  } else {
    block.reserve(expectedBytes);
  }
}
