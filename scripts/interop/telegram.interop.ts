// source-telegram against gotd's test server, an MTProto implementation that we did not write.
import { type ChildProcessWithoutNullStreams, fork, spawn } from "node:child_process";
import { hash } from "node:crypto";
import { on, once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { parseSession } from "../../connectors/source-telegram/src/session.ts";
import { startProxyOf } from "../../connectors/source-telegram/test/stand-in/proxies.ts";
import { catalogOf, runConnector, scratchFolder } from "../../packages/testkit/src/index.ts";
import { TOOLS } from "./pinned-tools.ts";

const APP = { api_id: 12345, api_hash: "00000000000000000000000000dummy0" };
const [PHONE, CODE, PASSWORD] = ["+44 7700 900000", "24680", "dummy pass wörd"];
const preloading = (name: string) => ["--import", import.meta.resolve(`./${name}`)];
const LOOPBACK_ONLY = preloading("telegram-loopback.ts");
// The source and not the bundle, in which the SDK's table of server keys is out of reach.
const LOGIN = join(import.meta.dirname, "../../connectors/source-telegram/src/login.ts");
const MAIN = join(LOGIN, "../main.ts");

let server: ChildProcessWithoutNullStreams;
let greeting: { centres: { id: number; port: number }[]; proxy: string };

beforeAll(async () => {
  server = spawn(await TOOLS.telegramServer());
  server.stderr.pipe(process.stderr);
  greeting = JSON.parse((await once(createInterface(server.stdout), "line"))[0]);
});
afterAll(() => void server?.kill());

const portOf = (dcId: number) => greeting.centres.find(({ id }) => id === dcId).port;

/** Starts in data centre 2, gives the answers in turn, and scans any QR code. */
async function logIn(options: object, answers: string[]) {
  const start = Buffer.from([
    2,
    0,
    9,
    ...Buffer.from("127.0.0.1"),
    portOf(2) >> 8,
    portOf(2) & 255,
    ...Buffer.alloc(256),
  ]);
  const login = fork(LOGIN, {
    execArgv: [...LOOPBACK_ONLY, ...preloading("telegram-keys.ts")],
    env: {
      ...process.env,
      GAPLESS_TELEGRAM_SESSION: `1${start.toString("base64")}`,
      TELEGRAM_TEST_CENTRES: JSON.stringify(greeting.centres),
    },
  });
  onTestFinished(() => void login.kill());
  login.send({ ...APP, ...options });
  const steps: string[] = [];
  for await (const [{ ask, note, qr, session, error }] of on(login, "message", { close: ["exit"] })) {
    if (session || error) return { steps, session, error };
    steps.push(qr ? "qr" : [ask, note].filter(Boolean).join(": "));
    if (qr) server.stdin.write(`${qr}\n`);
    else login.send({ answer: answers.shift() });
  }
  throw new Error("The login ended without a word.");
}

async function expectToSync(config: { session: string; proxy?: string }) {
  expect(parseSession(config.session)).toMatchObject({ dcId: 5, address: "127.0.0.1", port: portOf(5) });
  const run = await runConnector("source-telegram", "read", {
    config: { ...APP, ...config },
    catalog: catalogOf(["chats", "messages"]),
    env: { GAPLESS_RETRY_SECONDS: "5" },
    nodeOptions: LOOPBACK_ONLY,
  });
  expect([run.errors, run.warnings, run.exitCode]).toEqual([[], [], 0]);
  expect(run.records("chats")).toMatchObject([{ id: "-1001500000000", title: "News", type: "channel" }]);
  expect(run.records("messages").map(({ text }) => text)).toEqual(
    Array.from({ length: 250 }, (_, index) => `Post ${250 - index} 🌍`),
  );
}

test("a login agrees a key with two data centres, proves the password, and its session syncs", async () => {
  const { steps, session, error } = await logIn({}, [PHONE, "11111", CODE, "wrong", PASSWORD]);
  expect([error, steps]).toEqual([
    undefined,
    [
      "phone",
      "code: see your Telegram app",
      "code: that code is wrong",
      "password",
      "password: that password is wrong",
    ],
  ]);
  await expectToSync({ session });
});

test("a scanned QR code moves to the account's data centre, behind gotd's MTProxy", async () => {
  const { proxy } = greeting;
  const { steps, session, error } = await logIn({ qr: true, proxy }, [PASSWORD]);
  expect([error, steps]).toEqual([undefined, ["qr", "password"]]);
  await expectToSync({ session, proxy });
});

test.for(["socks5 with a password", "plain", "ee"] as const)(
  "the move between data centres stays behind a proxy: %s",
  async (kind) => {
    const { link: proxy, counts, close } = await startProxyOf(kind, portOf);
    onTestFinished(close);
    const { session, error } = await logIn({ proxy }, [PHONE, CODE, PASSWORD]);
    expect([error, counts.connections]).toEqual([undefined, 2]);
    await expectToSync({ session, proxy });
    expect(counts.connections).toBe(3);
  },
);

test("a file comes from another data centre, behind the proxy too", async () => {
  const { link: proxy, counts, close } = await startProxyOf("plain", portOf);
  onTestFinished(close);
  const { session } = await logIn({}, [PHONE, CODE, PASSWORD]);
  const run = await runConnector("source-telegram", "read", {
    config: { ...APP, session, proxy, use_file_transfer: true },
    catalog: catalogOf(["file_contents"]),
    env: {
      GAPLESS_RETRY_SECONDS: "5",
      AIRBYTE_STAGING_DIRECTORY: scratchFolder(),
      TELEGRAM_TEST_CENTRES: JSON.stringify(greeting.centres),
    },
    executable: MAIN,
    nodeOptions: [...LOOPBACK_ONLY, ...preloading("telegram-keys.ts")],
  });
  expect([run.errors, run.warnings, counts.connections]).toEqual([[], [], 2]);
  expect(run.records()).toMatchObject([
    { message_id: 250, name: "digits.txt", sha256: hash("sha256", "0123456789".repeat(250_000), "hex") },
  ]);
});

test("these checks can dial no other host, not even their own proxy by another name", async () => {
  const { link, counts, close } = await startProxyOf("plain", portOf);
  onTestFinished(close);
  const { error } = await logIn({ proxy: link.replace("127.0.0.1", "localhost") }, []);
  expect([error, counts.connections]).toEqual([expect.stringContaining("Only 127.0.0.1 may be dialled"), 0]);
});
