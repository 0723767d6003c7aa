// Sends one request. Redirects are followed here, since `fetch` would take an API key's header to any host.
import { SystemError } from "../errors.ts";
import { type Body, withQuery } from "./request.ts";

/** What only the service's own origin may see. */
export interface Credentials {
  headers?: Record<string, string> | undefined;
  query?: Record<string, string> | undefined;
}

export interface Exchange {
  url: URL;
  method: string;
  body: Body | undefined;
  credentials: Credentials;
  signal: AbortSignal;
}

const MOST_REDIRECTS = 20;
const REDIRECTS_THAT_REPEAT = [307, 308];
const REDIRECTS = [301, 302, 303, ...REDIRECTS_THAT_REPEAT];

export async function exchange({ credentials, signal, ...first }: Exchange): Promise<Response> {
  let { url, method, body } = first;
  for (let redirects = 0, isOwn = true; redirects <= MOST_REDIRECTS; redirects++) {
    isOwn &&= url.origin === first.url.origin;
    const { headers: given = {}, query } = isOwn ? credentials : {};
    const headers = new Headers(body && { "content-type": body.type });
    for (const [name, value] of Object.entries(given)) headers.set(name, value);
    const init = { method, headers, body: body?.text, signal, redirect: "manual" } as const;
    const response = await fetch(withQuery(url, query), init);
    const location = REDIRECTS.includes(response.status) ? response.headers.get("location") : null;
    const next = location === null ? null : URL.parse(location, url.href);
    if (!next) return response;
    await response.body?.cancel();
    url = next;
    if (!REDIRECTS_THAT_REPEAT.includes(response.status)) [method, body] = ["GET", undefined];
  }
  throw new SystemError(`The service redirects ${first.url.pathname} more than ${MOST_REDIRECTS} times.`);
}
