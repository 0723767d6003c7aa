import { expect, type TestContext, test } from "vitest";
import { populate, startTelegram } from "../../../connectors/source-telegram/test/stand-in/index.ts";
import { machine } from "./fixture.ts";

async function loggingIn({ onTestFinished }: TestContext, answers: string[], apiHash?: string) {
  const telegram = await startTelegram();
  onTestFinished(telegram.close);
  telegram.credentials.password = " pass wörd";
  populate(telegram.account, { messages: 8 });
  const here = machine({ GAPLESS_TELEGRAM_SESSION: telegram.newSession("signed out") });
  const { api_id, api_hash } = telegram.config;
  const login = here.start("login", "telegram", "--api-id", `${api_id}`, "--api-hash", apiHash ?? api_hash);
  // Left open, as by a program that relays a person's answers.
  login.child.stdin.write(answers.map((answer) => `${answer}\n`).join(""));
  return { ...here, ...(await login.ended) };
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
  const { code, stderr } = await loggingIn(context, ["+447700900000"], "wrong-dummy-hash");
  expect([code, stderr]).toEqual([1, expect.stringContaining("my.telegram.org/apps")]);
});
