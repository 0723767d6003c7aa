import { createHash } from "node:crypto";
import { TransientError } from "@gapless/core";
import { crc32c } from "@node-rs/crc32";
import { type Content, piecesOf } from "../store.ts";

const PIECE_BYTES = 2 ** 20;

/** How often an upload that expired or arrived damaged is tried in all. */
export const UPLOAD_ATTEMPTS = 4;

export function uploadGivenUp(address: string): TransientError {
  return new TransientError(
    `The upload of ${address} expired or failed its checksum ${UPLOAD_ATTEMPTS} times. Look for a proxy that changes traffic, then run again.`,
  );
}

/** As Cloud Storage writes it: big-endian, in base64. */
export async function crc32cOf(content: Content): Promise<string> {
  let value = 0;
  for await (const piece of piecesOf(content, PIECE_BYTES)) value = crc32c(piece, value);
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes.toString("base64");
}

export function md5Of(bytes: Buffer): string {
  return createHash("md5").update(bytes).digest("base64");
}
