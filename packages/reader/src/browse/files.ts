// Serves a stored file. Its name and its bytes are a stranger's, so only a plain picture is ever shown in place.
import type { ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import type { Content } from "@gapless/storage";

const PIECE_BYTES = 2 ** 20;
/** By how the bytes start. SVG is not among them, since it can hold scripts. */
const PICTURES: [start: RegExp, type: string][] = [
  [/^\x89PNG\r\n/, "image/png"],
  [/^\xff\xd8\xff/, "image/jpeg"],
  [/^GIF8[79]a/, "image/gif"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
  [/^.{4}ftypavif/s, "image/avif"],
];

export async function sendFile(response: ServerResponse, name: string, content: Content): Promise<void> {
  const first = await content.read(0, PIECE_BYTES);
  const [, type] = PICTURES.find(([start]) => start.test(first.toString("latin1", 0, 16))) ?? [];
  const encoded = encodeURIComponent(name.toWellFormed().replace(/[\p{Cc}\p{Bidi_Control}/\\'()*]/gu, "_"));
  response.writeHead(200, {
    "content-type": type ?? "application/octet-stream",
    "content-length": content.size,
    "content-disposition": `${type ? "inline" : "attachment"}; filename*=UTF-8''${encoded}`,
    "content-security-policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'",
  });
  await pipeline(async function* () {
    yield first;
    for (let start = PIECE_BYTES; start < content.size; start += PIECE_BYTES)
      yield await content.read(start, PIECE_BYTES);
  }, response);
}
