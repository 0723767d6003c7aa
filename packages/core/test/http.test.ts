import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import * as z from "zod";
import { serve } from "../../testkit/src/server.ts";
import {
  ConfigError,
  type HttpAuth,
  HttpClient,
  PageSize,
  path,
  Refusal,
  statusOf,
  TransientError,
} from "../src/index.ts";
import { SourceContext } from "../src/run/context.ts";
import { capture } from "./harness.ts";

type Answer = [status: number, body: unknown, headers?: Record<string, string>];
const Ok = z.object({ ok: z.boolean() });

async function clientOf(
  auth: HttpAuth,
  answer: (request: IncomingMessage, body: string) => Answer,
  patienceMs = 5000,
) {
  const server = createServer(async (request, response) => {
    const [status, body, headers] = answer(request, await text(request));
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return new HttpClient(
    { name: "Acme", origin, auth },
    new SourceContext(capture().output, {}, { patienceMs }, []),
  );
}

test.for([
  [{ token: "dummy" }, "Bearer dummy"],
  // The example of RFC 7617.
  [{ username: "Aladdin", password: "open sesame" }, "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="],
] as const)("%j is sent as its header", async ([auth, header]) => {
  const client = await clientOf(auth, ({ headers }) => [200, { ok: headers.authorization === header }]);
  expect(await client.get("/", Ok)).toEqual({ ok: true });
});

test("values stay text in a path and a query", async () => {
  const client = await clientOf({ token: "dummy" }, ({ url }) => [200, { ok: true, url }]);
  expect(await client.get(path`/a/${"../b?c#d"}`, Ok, { q: "x&y=z", none: undefined })).toMatchObject({
    url: "/a/..%2Fb%3Fc%23d?q=x%26y%3Dz",
  });
  expect(() => path`/a/${".."}`).toThrow(ConfigError);
});

test("callers share one refresh, an expired token is renewed, and a rotated one is handed on", async () => {
  const refreshes: (string | null)[] = [];
  const rotated: string[] = [];
  let valid = "";
  const auth = {
    tokenUrl: "/token",
    clientId: "id",
    clientSecret: "secret",
    refreshToken: "r0",
    onRotate: (token: string) => void rotated.push(token),
  };
  const client = await clientOf(auth, ({ url, headers }, body) => {
    if (url !== "/token")
      return headers.authorization === `Bearer ${valid}` ? [200, { ok: true }] : [401, {}];
    valid = `a${refreshes.push(new URLSearchParams(body).get("refresh_token"))}`;
    return [200, { access_token: valid, refresh_token: `r${refreshes.length}`, expires_in: 3600 }];
  });
  await Promise.all([client.get("/", Ok), client.post("/", Ok, {})]);
  valid = "revoked";
  await Promise.all([client.get("/", Ok), client.get("/", Ok)]);
  expect([refreshes, rotated]).toEqual([
    ["r0", "r1"],
    ["r1", "r2"],
  ]);
});

test("a 429, a 503 and malformed successes are asked again", async () => {
  const answers: Answer[] = [
    [429, "", { "retry-after": "0.05" }],
    [503, ""],
    [200, "<html>"],
    [200, {}],
    [200, { ok: true }],
  ];
  const client = await clientOf({ token: "dummy" }, () => answers.shift() ?? [500, ""]);
  expect(await client.get("/", Ok)).toEqual({ ok: true });
});

test.for([
  [401, ConfigError],
  [404, Refusal],
  [500, TransientError],
] as const)("a lasting %d ends as the right kind of error", async ([status, kind]) => {
  const client = await clientOf({ token: "dummy" }, () => [status, ""], 100);
  await expect(client.get("/", Ok)).rejects.toBeInstanceOf(kind);
});

test("an API key is sent in its header or its query parameter, and nothing else signs in", async () => {
  const echo = ({ url, headers }) => [
    200,
    { ok: true, url, key: headers["x-key"], other: headers.authorization },
  ];
  const inHeader = await clientOf({ header: "X-Key", key: "dummy key" }, echo);
  const inQuery = await clientOf({ query: "key", key: "dummy&key" }, echo);
  expect(await inHeader.get("/a", Ok)).toEqual({ ok: true, url: "/a", key: "dummy key" });
  expect(await inQuery.get("/a?key=old&b=1", Ok, { c: 2 })).toEqual({
    ok: true,
    url: "/a?key=dummy%26key&b=1&c=2",
  });
});

test("a key in the query reaches no message, even where the service quotes the address", async () => {
  const { output } = capture();
  const server = await serve(({ query }) => ({ status: 400, body: `Cannot read ?${query}` }));
  onTestFinished(server.close);
  const service = { name: "Acme", origin: server.url, auth: { query: "key", key: "dummy key~(1)" } };
  const error = await new HttpClient(service, new SourceContext(output, {}, {}, []))
    .get("/a", Ok)
    .catch((thrown) => thrown);
  expect([output.secrets.mask(error.message), statusOf(error)]).toEqual([
    "HTTP 400 for /a: Cannot read ?key=****",
    400,
  ]);
});

test("a key with a line break in it is refused at once", async () => {
  await expect(clientOf({ header: "X-Key", key: "dummy\nkey" }, () => [200, {}])).rejects.toThrow(
    /line break/,
  );
});

test.for([{ header: "x-key", key: "dummy-key" }, { query: "key", key: "dummy-key" }, { token: "dummy-key" }])(
  "%j follows a redirect on the service, and never goes to another host",
  async (auth) => {
    const other = await serve(() => ({ json: { ok: true } }));
    onTestFinished(other.close);
    const signed: boolean[] = [];
    const client = await clientOf(auth, ({ url, headers }) => {
      signed.push(JSON.stringify([url, headers]).includes("dummy-key"));
      return [302, "", { location: url.startsWith("/old") ? "/new" : `${other.url}/file` }];
    });
    expect([await client.get("/old", Ok), signed]).toEqual([{ ok: true }, [true, true]]);
    expect(other.requests.map(({ query, headers }) => JSON.stringify([...query, headers]))).toEqual([
      expect.not.stringContaining("dummy-key"),
    ]);

    for (const link of [`${other.url}/page2`, `@${new URL(other.url).host}/page2`])
      await expect(client.get(link, Ok)).rejects.toThrow("was not sent");
    expect(other.requests).toHaveLength(1);
  },
);

test("a body is JSON or a form, and a page size in it is halved while the request fails", async () => {
  const sent: unknown[] = [];
  const client = await clientOf({ token: "dummy" }, ({ method, url, headers }, body) => {
    sent.push([method, url, headers["content-type"], body]);
    return body.includes("100") ? [500, ""] : [200, { ok: true }];
  });
  await client.post("/search", Ok, { page: { size: new PageSize(100) } }, { v: 2 });
  await client.request("/search", Ok, { form: { q: "a&b c", none: undefined } });
  expect(sent.slice(-2)).toEqual([
    ["POST", "/search?v=2", "application/json", '{"page":{"size":50}}'],
    ["POST", "/search", "application/x-www-form-urlencoded", "q=a%26b+c"],
  ]);
});

test("an answer gives its headers, and its links as whole addresses", async () => {
  const link =
    '</a?ids=1,2>; title="x, <y>; rel=no"; rel="prev first", <b?page=2>;REL=Next, </c>; rel="next"';
  const client = await clientOf({ token: "dummy" }, ({ url }) => [
    200,
    { ok: true, url },
    { link, "x-total": "7" },
  ]);
  const { headers, links } = await client.request("/v1/a", Ok);
  const { origin } = new URL(links.next);
  expect([headers.get("x-total"), links]).toEqual([
    "7",
    { prev: `${origin}/a?ids=1,2`, first: `${origin}/a?ids=1,2`, next: `${origin}/v1/b?page=2` },
  ]);
  expect(await client.get(links.next, Ok)).toMatchObject({ url: "/v1/b?page=2" });
});

test("an integer past 2^53 keeps its digits", async () => {
  const client = await clientOf({ token: "dummy" }, () => [
    200,
    "[9007199254740993, 9007199254740991, 1e30]",
  ]);
  expect(await client.get("/", z.unknown())).toEqual(["9007199254740993", 9007199254740991, 1e30]);
});
