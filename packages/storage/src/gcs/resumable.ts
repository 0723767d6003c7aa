// The SDK's own upload stream cannot be timed out, counts retries per upload instead of per chunk,
// and reports a stored object as failed when the last reply is lost. So it only opens the session.
import { expectShape, MalformedAnswer } from "@gapless/core";
import * as z from "zod";
import { type Content, sliceOf } from "../store.ts";
import type { Bucket } from "./bucket.ts";
import { type Answer, exchange } from "./exchange.ts";
import { HttpError, reasonIn } from "./refusals.ts";

/** A multiple of 256 KiB, as every chunk but the last must be. */
const CHUNK_BYTES = 8 * 2 ** 20;

export const StoredObject = z.object({
  generation: z.union([z.string(), z.number()]),
  crc32c: z.string().optional(),
  md5Hash: z.string().optional(),
  metadata: z.record(z.string(), z.string()).nullish(),
});
export type StoredObject = z.input<typeof StoredObject>;

/** `conflict`: the precondition failed. `isVoid`: the session expired or its bytes failed the checksum. */
type Outcome = StoredObject | "conflict" | { isVoid: true; said: string };

/** Sends the content to an open session. Its address is a credential, and appears in no message. */
export async function sendChunks(
  bucket: Bucket,
  key: string,
  session: URL,
  content: Content,
): Promise<Outcome> {
  const put = (range: string, signal: AbortSignal, body?: Content): Promise<number | Outcome> => {
    const headers = new Headers({ "content-range": `bytes ${range}/${content.size}` });
    return exchange(session, { method: "PUT", headers, body, signal }).then(readProgress);
  };
  /** The bytes that the server has. Unknown after a failure, since part of a chunk may have been kept. */
  let progress: number | Outcome | undefined = 0;
  const advance = async (signal: AbortSignal): Promise<number | Outcome> => {
    const known = progress;
    progress = undefined;
    const start = known ?? (await put("*", signal));
    if (typeof start !== "number") return start;
    const chunk = sliceOf(content, start, CHUNK_BYTES);
    const next = await put(chunk.size > 0 ? `${start}-${start + chunk.size - 1}` : "*", signal, chunk);
    if (typeof next === "number" && next <= start) throw new MalformedAnswer("a chunk was not kept");
    return next;
  };
  while (typeof progress === "number") progress = await bucket.send("objects.create", key, advance);
  return progress;
}

function readProgress(response: Answer): number | Outcome {
  const { status, headers } = response;
  const text = String(response.body);
  if (status === 308) return Number(/^bytes=0-(\d+)$/.exec(headers.get("range") ?? "")?.[1] ?? -1) + 1;
  if (status < 300) return expectShape(StoredObject, JSON.parse(text));
  if (status === 412) return "conflict";
  const said = reasonIn(response);
  const isDamaged = status === 400 && /crc32c|checksum|hash/i.test(text);
  if (status === 404 || status === 410 || isDamaged) return { isVoid: true, said };
  throw new HttpError(response, said);
}
