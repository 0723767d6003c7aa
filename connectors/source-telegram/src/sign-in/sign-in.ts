// Turns a code or a scan, and perhaps a password, into a session string.
import { ConfigError, messageOf } from "@gapless/core";
import { CHECK_APP, floodWaitSeconds, rpcErrorOf } from "../errors.ts";
import { type ProxyServer, through } from "../proxy.ts";
import { Api, type App, computeCheck, newClient } from "../sdk.ts";
import { parseSession } from "../session.ts";
import { signInByCode } from "./by-code.ts";
import { signInByQr } from "./by-qr.ts";
import { call, type Dialogue, inTime, type Person, untilAccepted } from "./dialogue.ts";

interface Start {
  /** One that is not signed in yet. Without it, a new key is agreed with Telegram. */
  session: string | undefined;
  byQr: boolean;
}

const NO_ACCOUNT = "This phone number has no Telegram account. Check it, or sign up in a Telegram app first.";
const TRY_TOMORROW = "Telegram allows this number no more tries for now. Try again in a day.";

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
  SEND_CODE_UNAVAILABLE: "It has no way to send a code. Scan a QR code instead, with --qr.",
};

export async function signIn(app: App, { session, byQr }: Start, person: Person): Promise<string> {
  if (session !== undefined && !parseSession(session)) {
    throw new ConfigError(
      "GAPLESS_TELEGRAM_SESSION is not a session string. Unset it to sign in to Telegram itself.",
    );
  }
  if (!(app.api_id > 0 && app.api_id < 2 ** 31 && app.api_hash)) throw new ConfigError(CHECK_APP);
  const client = newClient(app, session?.replace(/\s/g, ""));
  const dialogue = { client, app, person };
  try {
    await inTime(client.connect());
    const authorization = await (byQr ? signInByQr : signInByCode)(dialogue).catch((error: unknown) => {
      if (rpcErrorOf(error)?.name !== "SESSION_PASSWORD_NEEDED") throw error;
      return provePassword(dialogue);
    });
    if (authorization.className !== "auth.Authorization") throw new ConfigError(NO_ACCOUNT);
    return String(client.session.save());
  } finally {
    await client.destroy();
  }
}

async function provePassword(dialogue: Dialogue): Promise<Api.auth.TypeAuthorization> {
  const { hint } = await call(dialogue, new Api.account.GetPassword());
  const note = hint ? `hint: ${hint}` : undefined;
  return untilAccepted(dialogue.person, { question: "password", note }, async (typed) => {
    // A challenge is good for one try, and only for a short time.
    const challenge = await call(dialogue, new Api.account.GetPassword());
    return call(dialogue, new Api.auth.CheckPassword({ password: await computeCheck(challenge, typed) }));
  });
}

export function explain(error: unknown, proxy: ProxyServer | undefined): string {
  if (error instanceof ConfigError) return error.message;
  const rpc = rpcErrorOf(error);
  if (!rpc) {
    const suspect = proxy ? "the proxy and its password or secret" : "the network";
    return `Could not reach Telegram (${messageOf(error)}${through(proxy)}). Check ${suspect}, then try again.`;
  }
  const seconds = floodWaitSeconds(rpc);
  const wait = seconds === undefined ? undefined : `Try again in ${Math.ceil(seconds / 60)} min.`;
  return `Telegram refused the sign-in (${rpc.name}). ${wait ?? FIXES[rpc.name] ?? "It gave no other reason."}`;
}
