import { MalformedAnswer } from "@gapless/core";
import type { Answer } from "./exchange.ts";
import { statusOf, unless } from "./refusals.ts";

const PAST_THE_END = 416;

/** Has `get` ask with a Range header. A range has no checksum, so the answer's headers must prove what it is. */
export async function readRange(
  start: number,
  length: number,
  get: (range: string) => Promise<Answer>,
): Promise<Buffer | undefined> {
  try {
    const answer = await unless([404], get(`bytes=${start}-${start + length - 1}`));
    return answer && bytesIn(answer, start, length);
  } catch (error) {
    if (statusOf(error) === PAST_THE_END) return Buffer.alloc(0);
    throw error;
  }
}

function bytesIn({ headers, body }: Answer, start: number, length: number): Buffer {
  const [, first, size] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get("content-range") ?? "") ?? [];
  if (Number(first) === start && body.length === Math.min(length, Number(size) - start)) return body;
  // A server may answer with the whole object, which a gateway's page must not be taken for.
  const isWhole = first === undefined && (headers.has("x-goog-hash") || headers.has("x-goog-generation"));
  if (isWhole) return body.subarray(start, start + length);
  throw new MalformedAnswer("the answer is not the range that was asked for");
}
