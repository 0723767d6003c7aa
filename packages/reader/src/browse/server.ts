// Serves archives on loopback. Other users of the machine, and any site in the browser, can reach that too, so every
// address starts with a secret.
import { hash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { ConfigError, codeOf, messageOf } from "@gapless/core";
import { isDamage } from "../indexing/database.ts";
import { damageText } from "../indexing/indexes.ts";
import type { ReadableArchive, Telling } from "../readable.ts";
import { API, askedArchive, NotFound } from "./api.ts";
import { storedFileOf } from "./entries.ts";
import { sendFile } from "./files.ts";
import { errorOf, type Health, Shelf } from "./shelf.ts";

export type { Health };

export interface BrowseOptions {
  port: number;
  /** Has the page's built files. */
  pageFolder: string;
  healthOf(archive: ReadableArchive): Promise<Health>;
  telling: Telling;
}

const LOOPBACK = "127.0.0.1";
/** How old the index may be when the page is loaded, and while it is being used. */
const [FRESH_AT_LOAD_MS, FRESH_IN_USE_MS] = [1000, 30_000];

const HEADERS = {
  // A mail's frame inherits this policy, and needs its inline styles.
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cache-control": "no-store",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "x-dns-prefetch-control": "off",
};
const PAGE_FILES = new Map([
  ["", { name: "page.html", type: "text/html" }],
  ["page.js", { name: "page.js", type: "text/javascript" }],
  ["page.css", { name: "page.css", type: "text/css" }],
]);

/** Gives the page's address once the archives are indexed. It serves until the process ends. */
export async function serveArchives(
  archives: ReadableArchive[],
  { port, pageFolder, healthOf, telling }: BrowseOptions,
): Promise<string> {
  const server = createServer().listen(port, LOOPBACK);
  await once(server, "listening").catch((error: unknown) => {
    const cause = codeOf(error) === "EADDRINUSE" ? "is taken" : `cannot be used (${messageOf(error)})`;
    throw new ConfigError(`Port ${port} ${cause}. Give another with --port, or 0 for any free one.`);
  });
  const secret = randomBytes(18).toString("hex");
  const home = new URL(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${secret}/`);
  const shelf = new Shelf(archives, healthOf, telling);

  async function answer(
    { method, url = "", headers }: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const asked = URL.parse(url, home.href);
    const [, given = "", path] = /^\/([^/]*)(?:\/(.*))?$/.exec(asked?.pathname ?? "") ?? [];
    // Digests take the same time to compare, however much of the secret is right.
    if (
      !asked ||
      headers.host !== home.host ||
      asked.host !== home.host ||
      hash("sha256", given) !== hash("sha256", secret)
    )
      return send(
        response,
        403,
        "text/plain",
        'Open the address that "gapless browse" printed. It is new each time.',
      );
    if (method !== "GET" && method !== "HEAD")
      return send(response, 405, "text/plain", "An archive can only be read.");
    if (path === undefined)
      return void response.writeHead(302, { location: home.pathname + asked.search }).end();
    const file = PAGE_FILES.get(path);
    if (file) return send(response, 200, file.type, readFileSync(join(pageFolder, file.name)));
    if (path === "api/sources") await shelf.refresh(FRESH_AT_LOAD_MS);
    else void shelf.refresh(FRESH_IN_USE_MS);
    try {
      await answerFromIndex(shelf, path, asked.searchParams, response);
    } catch (error) {
      if (!isDamage(error)) throw error;
      telling.warn(damageText(error));
      await shelf.rebuild();
      await answerFromIndex(shelf, path, asked.searchParams, response);
    }
  }

  server.on("request", (request: IncomingMessage, response: ServerResponse) => {
    response.setHeaders(new Map(Object.entries(HEADERS)));
    answer(request, response).catch((error: unknown) => {
      const status = error instanceof NotFound ? 404 : error instanceof ConfigError ? 400 : 500;
      if (response.headersSent) response.destroy();
      else send(response, status, "text/plain", messageOf(error));
    });
  });
  await shelf.refresh(0);
  if (shelf.archives.every(({ failure, indexed }) => failure && !indexed)) throw shelf.archives[0]?.failure;
  for (const shelved of shelf.archives)
    for (const sentence of [errorOf(shelved) ?? [], shelved.indexed?.unread ?? []].flat())
      telling.warn(`${shelved.archive.file}: ${sentence}`);
  return home.href;
}

async function answerFromIndex(
  shelf: Shelf,
  path: string,
  asked: URLSearchParams,
  response: ServerResponse,
): Promise<void> {
  const question = path.startsWith("api/") && API.get(path.slice("api/".length));
  if (question) return send(response, 200, "application/json", JSON.stringify(question(shelf, asked)));
  if (path !== "file") throw new NotFound("There is no such page.");
  const { index, reader } = askedArchive(shelf, asked);
  const file = storedFileOf(index, asked.get("id") ?? "", asked.get("entry") ?? "");
  const content = file && (await reader.storedFile(file.stream, file.path, file.size));
  if (!file || !content)
    throw new NotFound('The archive does not have this file. "gapless verify" tells whether it is damaged.');
  await sendFile(response, file.name, content);
}

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { "content-type": `${type}; charset=utf-8` }).end(body);
}
