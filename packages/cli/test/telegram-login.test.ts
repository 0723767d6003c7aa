import { readFileSync } from "node:fs";
import { join } from "node:path";
import readQr from "jsqr";
import { expect, type TestContext, test, vi } from "vitest";
import { populate, startTelegram } from "../../../connectors/source-telegram/test/stand-in/index.ts";
import { startProxyOf } from "../../../connectors/source-telegram/test/stand-in/proxies.ts";
import { machine } from "./fixture.ts";

async function signedOut({ onTestFinished }: TestContext) {
  const telegram = await startTelegram();
  onTestFinished(telegram.close);
  telegram.credentials.password = " pass wörd";
  populate(telegram.account, { messages: 8 });
  const here = machine({ GAPLESS_TELEGRAM_SESSION: telegram.newSession("signed out") });
  const { api_id, api_hash } = telegram.config;
  function logIn(answers: string[], ...flags: string[]) {
    const login = here.start("login", "telegram", "--api-id", `${api_id}`, "--api-hash", api_hash, ...flags);
    // Left open, as by a program that relays a person's answers.
    login.child.stdin.write(answers.map((answer) => `${answer}\n`).join(""));
    return login;
  }
  return { ...here, telegram, logIn };
}

async function loggingIn(context: TestContext, answers: string[], ...flags: string[]) {
  const here = await signedOut(context);
  return { ...here, ...(await here.logIn(answers, ...flags).ended) };
}

/** What a camera reads in each code that was printed, light on dark. */
function scanned(stderr: string): string[] {
  const scale = 4;
  return (stderr.match(/(^[█▀▄ ]+\n)+(?=tg:)/gm) ?? []).map((picture) => {
    const rows = picture
      .split("\n")
      .slice(0, -1)
      .flatMap((line) => ["█▀", "█▄"].map((lit) => [...line].map((cell) => lit.includes(cell))));
    const [width, height] = [rows[0].length * scale, rows.length * scale];
    const pixels = Uint8ClampedArray.from({ length: width * height * 4 }, (_, index) => {
      const [y, x] = [index / 4 / width, (index / 4) % width].map((place) => Math.floor(place / scale));
      return rows[y][x] ? 255 : 0;
    });
    return readQr(pixels, width, height, { inversionAttempts: "dontInvert" })?.data;
  });
}

test("a wrong phone, code or password is asked again, and the saved session syncs", async (context) => {
  const answers = ["123", "+44 7700 900000", "11111", "24 680", "wrong", " pass wörd"];
  const { code, stdout, stderr, env, write, run } = await loggingIn(context, answers);
  expect(stderr).toMatch(
    /not accept that number.*code is wrong.*hint: the usual.*password is wrong.*Signed in/s,
  );
  expect(code).toBe(0);
  expect(stdout + stderr).not.toContain(env.GAPLESS_TELEGRAM_SESSION.slice(30, 60));
  const fields = ["api_id", "api_hash", "session"].map((name) => [
    name,
    `\${TELEGRAM_${name.toUpperCase()}}`,
  ]);
  write("telegram.yaml", { source: "telegram", config: Object.fromEntries(fields), to: "out" });
  expect(await run("sync", "telegram.yaml")).toMatchObject({ code: 0 });
});

test("a wrong api_hash says where to find the right one", async (context) => {
  const { code, stderr } = await loggingIn(context, ["+447700900000"], "--api-hash", "wrong-dummy-hash");
  expect([code, stderr]).toEqual([1, expect.stringContaining("my.telegram.org/apps")]);
});

test("a code that never arrives is sent again, until Telegram has no other way", async (context) => {
  const { telegram, logIn } = await signedOut(context);
  telegram.credentials.resends = ["13579"];
  const { code, stderr } = await logIn(["+447700900000", "resend", "Resend", "13579", " pass wörd"]).ended;
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/Telegram app.*by phone call.*no other way.*"qr".*Signed in/s),
  ]);
});

test("a code is not asked for again before Telegram allows it, and a QR code can be scanned instead", async (context) => {
  const { telegram, logIn } = await signedOut(context);
  Object.assign(telegram.credentials, { resends: ["13579"], resendAfter: 60, tokenSeconds: 600 });
  const { seen, ended } = logIn(["+447700900000", "resend", "qr", " pass wörd"]);
  await vi.waitUntil(() => scanned(seen.stderr).length > 0, 20_000);
  expect(telegram.credentials.scan(scanned(seen.stderr)[0])).toBe(true);
  expect(await ended).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/sent again in \d+ s.*hint: the usual/s),
  });
  expect(telegram.credentials.resends).toHaveLength(1);
}, 25_000);

test("a QR code is renewed, and a renewal notices a scan that was not announced", async (context) => {
  const { telegram, logIn } = await signedOut(context);
  Object.assign(telegram.credentials, { password: undefined, tokenSeconds: 1 });
  const { seen, ended } = logIn([], "--qr");
  await vi.waitUntil(() => {
    const links = scanned(seen.stderr);
    return new Set(links).size > 1 && telegram.credentials.scan(links.at(-1), { isAnnounced: false });
  }, 20_000);
  expect((await ended).code).toBe(0);
});

test("the proxy of a login is kept, and init, its check and a sync go through it", async (context) => {
  const { telegram, logIn, run, folder } = await signedOut(context);
  const proxy = await startProxyOf("ee", () => telegram.port);
  context.onTestFinished(proxy.close);
  const runs = [
    await logIn(["+447700900000", "24680", " pass wörd"], "--proxy", proxy.link).ended,
    await run("init", "telegram", "--yes"),
    await run("sync", "telegram.yaml"),
  ];
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect([telegram.counts.connections, proxy.counts.connections]).toEqual([3, 3]);
  expect(JSON.stringify(runs) + readFileSync(join(folder, "telegram.yaml"))).not.toContain(proxy.secret);
});

test("a login obeys the proxy of its connection file, even one that refuses it", async (context) => {
  const { telegram, logIn, write } = await signedOut(context);
  const proxy = await startProxyOf("socks5 with a password", () => telegram.port);
  context.onTestFinished(proxy.close);
  const config = { proxy: proxy.link.replace("dummy", "wrong"), session: "${TELEGRAM_SESSION}" };
  write("telegram.yaml", { source: "telegram", config, to: "out" });
  const { code, stderr } = await logIn(["+447700900000"]).ended;
  expect([code, telegram.counts.connections]).toEqual([1, 0]);
  expect(stderr).toMatch(/Authentication failed, through the proxy 127.0.0.1/);
  expect(stderr).not.toContain("wrong");
});
