import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";

export interface TextRequest {
  method?: string | undefined;
  headers?: Record<string, string> | undefined;
  body?: string | undefined;
  signal: AbortSignal;
}

export interface TextAnswer {
  status: number;
  headers: Map<string, string>;
  text: string;
}

/** One HTTP exchange, without redirects. It takes some 30 MB less memory than Node's `fetch`. */
export async function fetchText(
  url: string,
  { method, headers, body, signal }: TextRequest,
): Promise<TextAnswer> {
  // Importing these as modules would load `fetch`'s code after all.
  const http = url.startsWith("https:")
    ? process.getBuiltinModule("node:https")
    : process.getBuiltinModule("node:http");
  const request = http.request(url, { method, headers: { "accept-encoding": "gzip", ...headers }, signal });
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request.on("response", resolve).on("error", reject).end(body);
  });
  const bytes = Buffer.concat(await Array.fromAsync<Buffer>(response));
  return {
    status: response.statusCode ?? 0,
    headers: new Map(Object.entries(response.headers).map(([name, value]) => [name, String(value)])),
    text: String(response.headers["content-encoding"] === "gzip" ? await promisify(gunzip)(bytes) : bytes),
  };
}
