// A buffer that a worker has finished with is filled again. Allocating a row group's worth each time
// leaves holes that the allocator never returns, some 40 MB of them in a long run.
let spare: ArrayBuffer | undefined;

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
