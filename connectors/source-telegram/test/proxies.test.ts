import { runConnector } from "@gapless/testkit";
import { expect, test } from "vitest";
import { parseProxy } from "../src/proxy.ts";
import { fill, fixture, ids } from "./fixture.ts";
import { PROXY_KINDS, startProxyOf } from "./stand-in/proxies.ts";

async function behindProxy(context, kind) {
  const telegram = await fixture(context);
  telegram.env.GAPLESS_RETRY_SECONDS = "1";
  const proxy = await startProxyOf(kind, () => telegram.port);
  context.onTestFinished(proxy.close);
  const check = (config: object) =>
    runConnector("source-telegram", "check", {
      config: { ...telegram.config, ...config },
      env: telegram.env,
    });
  return { ...telegram, proxy, check };
}

test.for(PROXY_KINDS)(
  "a sync goes through a proxy, also when it connects again: %s",
  async (kind, context) => {
    const { account, sync, switches, calls, counts, proxy } = await behindProxy(context, kind);
    fill(account.addChat("channel", "News"), 250);
    switches.fault = ({ method }) =>
      method.endsWith("GetHistory") && calls("GetHistory").length === 2 ? "reset" : undefined;
    const run = await sync({ proxy: proxy.link });
    expect([ids(run).length, run.exitCode]).toEqual([250, 0]);
    expect([counts.connections, proxy.counts.connections]).toEqual([2, 2]);
  },
);

test.for([
  ["socks5 with a password", /FAILED.*refused its user name or password/],
  ["dd", /FAILED.*through the proxy 127.0.0.1/],
  ["ee", /FAILED.*did not accept the secret/],
])(
  "a wrong password or secret is not shown, and nothing goes around the proxy: %s",
  async ([kind, said], context) => {
    const { check, counts, proxy } = await behindProxy(context, kind);
    const wrong = "0123456789abcdef0123456789abcdef";
    const { stdout, stderr } = await check({
      proxy: proxy.link.replace(encodeURIComponent(proxy.secret), wrong),
    });
    expect(stdout).toMatch(said);
    expect([counts.connections, (stdout + stderr).includes(wrong)]).toEqual([0, false]);
  },
);

test("a check goes through the proxy, and a sync fails while that is down", async (context) => {
  const { check, sync, counts, proxy, newSession } = await behindProxy(context, "ee");
  expect((await check({ proxy: proxy.link })).stdout).toContain("SUCCEEDED");
  expect((await check({ proxy: proxy.link, session: newSession("unknown") })).stdout).toContain(
    "does not know the session's key",
  );
  await proxy.close();
  const run = await sync({ proxy: proxy.link });
  expect([run.exitCode, run.errors[0].message]).toEqual([1, expect.stringContaining("through the proxy")]);
  expect(counts.connections).toBe(proxy.counts.connections);
});

const KEY = "fbefbe0102030405060708090a0b0c0d";
const FAKE_TLS = Buffer.concat([Buffer.from(`ee${KEY}`, "hex"), Buffer.from("a.example")]);
const disguised = { host: "p.example", port: 443, key: Buffer.from(KEY, "hex"), domain: "a.example" };

test.for([
  ["socks5://p.example", { kind: "socks5", host: "p.example", port: 1080, password: undefined }],
  [
    " SOCKS5H://me:p@ss/100%@[::1]:9050/ ",
    { host: "::1", port: 9050, username: "me", password: "p@ss/100%" },
  ],
  ["https://t.me/socks?server=p.example&port=1&user=me&pass=a%26b", { kind: "socks5", password: "a&b" }],
  [`t.me/proxy?secret=DD${KEY}&amp;server=p.example&amp;port=443`, { isPadded: true, domain: undefined }],
  [`tg://proxy?server=p.example&port=443&secret=dd${KEY.slice(2)}`, { isPadded: false }],
  [`tg://proxy?server=p.example&port=443&secret=${FAKE_TLS.toString("base64")}`, disguised],
  [`tg://proxy?server=p.example&port=443&secret=${FAKE_TLS.toString("base64url")}`, disguised],
  [
    `tg://proxy?server=p.example&port=443&secret=${KEY.slice(2)}`,
    { problem: expect.stringContaining("secret") },
  ],
  [`tg://proxy?port=443&secret=${KEY}`, { problem: expect.stringContaining("server") }],
  ["socks5://p.example:70000", { problem: expect.stringContaining("port") }],
  ["http://me:hidden@p.example:8080", { problem: expect.not.stringContaining("hidden") }],
  ["socks5://me:123456", { problem: expect.not.stringContaining("123456") }],
])("a proxy's link is read as it is handed out: %s", ([link, expected]) => {
  expect(parseProxy(link)).toMatchObject(expected);
});
