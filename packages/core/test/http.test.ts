import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import * as z from "zod";
import { ConfigError, HttpClient, path, Refusal, TransientError } from "../src/index.ts";
import type { HttpAuth } from "../src/requests/http.ts";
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
