export const MAX_LINE_MB = 64;

export class LineTooLong extends Error {}

const LINE_FEED = 0x0a;

/**
 * Regroups chunks into buffers of whole lines, so that no character is ever decoded in halves.
 * Only the last buffer can lack its line feed.
 */
export async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let carried = 0;
  for await (const chunk of chunks) {
    const firstEnd = chunk.indexOf(LINE_FEED);
    if (carried + (firstEnd < 0 ? chunk.length : firstEnd) > MAX_LINE_MB * 2 ** 20) throw new LineTooLong();
    const end = chunk.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      const joined = Buffer.concat([...pieces, chunk.subarray(0, firstEnd + 1)]);
      pieces = [];
      carried = 0;
      yield joined;
      if (end > firstEnd + 1) yield chunk.subarray(firstEnd + 1, end);
    }
    if (end < chunk.length) pieces.push(chunk.subarray(end));
    carried += chunk.length - end;
  }
  if (carried > 0) yield Buffer.concat(pieces);
}
