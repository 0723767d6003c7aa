// Turns a phone number, a code and perhaps a password into a session string.
import { ConfigError, messageOf, timeoutMs } from "@gapless/core";
import type { TelegramClient } from "teleproto";
import { CHECK_APP, floodWaitSeconds, rpcErrorOf } from "./errors.ts";
import { Api, type App, computeCheck, newClient } from "./sdk.ts";
import { parseSession } from "./session.ts";

type Question = "phone" | "code" | "password";
type Ask = (question: Question, note?: string) => Promise<string>;

const MOST_TRIES = 5;
const NO_ACCOUNT = "This phone number has no Telegram account. Check it, or sign up in a Telegram app first.";
const USE_AN_APP = "Sign in to an official Telegram app with this number first, then try again.";
const TRY_TOMORROW = "Telegram allows this number no more tries for now. Try again in a day.";

/** Telegram's errors after which the same question is asked again. */
const NOTES: Record<string, string> = {
  PHONE_NUMBER_INVALID: "Telegram does not accept that number; write it like +44 7700 900123",
  PHONE_CODE_INVALID: "that code is wrong",
  PHONE_CODE_EMPTY: "the code is needed",
  CODE_INVALID: "that code is wrong",
  PASSWORD_HASH_INVALID: "that password is wrong",
};

const FIXES: Record<string, string> = {
  API_ID_INVALID: CHECK_APP,
  API_ID_PUBLISHED_FLOOD: CHECK_APP,
  CONNECTION_API_ID_INVALID: CHECK_APP,
  PHONE_CODE_EXPIRED:
    "The code has expired. Log in again for a new one, and do not send it in any chat: that cancels it.",
  PHONE_NUMBER_BANNED: "This phone number is banned. Open a Telegram app to appeal.",
  PHONE_NUMBER_UNOCCUPIED: NO_ACCOUNT,
  PHONE_NUMBER_FLOOD: TRY_TOMORROW,
  PHONE_PASSWORD_FLOOD: TRY_TOMORROW,
};

/** `start` is a session that is not signed in yet. Without one, a new key is agreed with Telegram. */
export async function signIn(app: App, start: string | undefined, ask: Ask): Promise<string> {
  if (start !== undefined && !parseSession(start)) {
    throw new ConfigError(
      "GAPLESS_TELEGRAM_SESSION is not a session string. Unset it to sign in to Telegram itself.",
    );
  }
  if (!(app.api_id > 0 && app.api_id < 2 ** 31 && app.api_hash)) throw new ConfigError(CHECK_APP);
  const client = newClient(app, start?.replace(/\s/g, ""));
  try {
    await inTime(client.connect());
    const authorization = await authorise(client, app, ask);
    if (authorization.className !== "auth.Authorization") throw new ConfigError(NO_ACCOUNT);
    return String(client.session.save());
  } finally {
    await client.destroy();
  }
}

async function authorise(client: TelegramClient, app: App, ask: Ask): Promise<Api.auth.TypeAuthorization> {
  const call = <Request extends Api.AnyRequest>(request: Request): Promise<Request["__response"]> =>
    inTime(client.invoke(request));

  const { phoneNumber, sent } = await untilAccepted(ask, "phone", undefined, async (typed) => {
    const phoneNumber = typed.replace(/\D/g, "");
    const settings = new Api.CodeSettings({});
    const sent = await call(
      new Api.auth.SendCode({ phoneNumber, apiId: app.api_id, apiHash: app.api_hash, settings }),
    );
    return { phoneNumber, sent };
  });
  if (sent.className === "auth.SentCodeSuccess") return sent.authorization;
  if (sent.className !== "auth.SentCode" || sent.type.className === "auth.SentCodeTypeSetUpEmailRequired") {
    throw new ConfigError(`Telegram will not send this number a code yet. ${USE_AN_APP}`);
  }

  const { type, phoneCodeHash } = sent;
  try {
    return await untilAccepted(ask, "code", whereToLook(type), (typed) => {
      const code = /^[\d\s-]+$/.test(typed) ? typed.replace(/\D/g, "") : typed.trim();
      const proof =
        type.className === "auth.SentCodeTypeEmailCode"
          ? { emailVerification: new Api.EmailVerificationCode({ code }) }
          : { phoneCode: code };
      return call(new Api.auth.SignIn({ phoneNumber, phoneCodeHash, ...proof }));
    });
  } catch (error) {
    if (rpcErrorOf(error)?.name !== "SESSION_PASSWORD_NEEDED") throw error;
  }

  const { hint } = await call(new Api.account.GetPassword());
  return untilAccepted(ask, "password", hint ? `hint: ${hint}` : undefined, async (typed) => {
    // A challenge is good for one try, and only for a short time.
    const challenge = await call(new Api.account.GetPassword());
    return call(new Api.auth.CheckPassword({ password: await computeCheck(challenge, typed) }));
  });
}

function whereToLook(type: Api.auth.TypeSentCodeType): string {
  if (type.className === "auth.SentCodeTypeApp") return "see your Telegram app";
  if (type.className === "auth.SentCodeTypeEmailCode") return `see the mail to ${type.emailPattern}`;
  return type.className.endsWith("Call") ? "by phone call" : "by SMS";
}

async function untilAccepted<Result>(
  ask: Ask,
  question: Question,
  firstNote: string | undefined,
  submit: (typed: string) => Promise<Result>,
): Promise<Result> {
  let note = firstNote;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    try {
      return await submit(await ask(question, note));
    } catch (error) {
      note = NOTES[rpcErrorOf(error)?.name ?? ""];
      if (!note) throw error;
    }
  }
  throw new ConfigError(
    `Stopped after ${MOST_TRIES} tries, before Telegram locks the account: ${note}. Log in again.`,
  );
}

/** The SDK waits for an answer for ever. */
function inTime<Result>(work: Promise<Result>): Promise<Result> {
  const { promise: late, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(new Error("no answer")), timeoutMs(1));
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

export function explain(error: unknown): string {
  if (error instanceof ConfigError) return error.message;
  const rpc = rpcErrorOf(error);
  if (!rpc) return `Could not reach Telegram (${messageOf(error)}). Check the network, then try again.`;
  const seconds = floodWaitSeconds(rpc);
  const wait = seconds === undefined ? undefined : `Try again in ${Math.ceil(seconds / 60)} min.`;
  return `Telegram refused the sign-in (${rpc.name}). ${wait ?? FIXES[rpc.name] ?? USE_AN_APP}`;
}
