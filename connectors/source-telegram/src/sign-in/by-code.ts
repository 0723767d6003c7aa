// Signs in with a phone number and the code that Telegram sends to it.
import { ConfigError } from "@gapless/core";
import { floodWaitSeconds, rpcErrorOf } from "../errors.ts";
import { Api } from "../sdk.ts";
import { signInByQr } from "./by-qr.ts";
import { call, type Dialogue, untilAccepted } from "./dialogue.ts";

type Authorization = Api.auth.TypeAuthorization;
type Sent = Api.auth.TypeSentCode;

const PHONE_TIP = 'Type "qr" to scan a QR code with a Telegram app instead.';
const CODE_TIP = 'If no code arrives, type "resend", or "qr" to scan a QR code instead.';
const USE_QR = 'type "qr" to scan a QR code';

const isWord = (typed: string, word: string): boolean => typed.trim().toLowerCase() === word;

export async function signInByCode(dialogue: Dialogue): Promise<Authorization> {
  const { person, app } = dialogue;
  const first = await untilAccepted(person, { question: "phone", tip: PHONE_TIP }, async (typed) => {
    if (isWord(typed, "qr")) return undefined;
    const phoneNumber = typed.replace(/\D/g, "");
    const settings = new Api.CodeSettings({});
    const request = new Api.auth.SendCode({
      phoneNumber,
      apiId: app.api_id,
      apiHash: app.api_hash,
      settings,
    });
    return { phoneNumber, sent: await call(dialogue, request) };
  });
  return first ? takeCode(dialogue, first.phoneNumber, first.sent) : signInByQr(dialogue);
}

async function takeCode(dialogue: Dialogue, phoneNumber: string, sent: Sent): Promise<Authorization> {
  if (sent.className === "auth.SentCodeSuccess") return sent.authorization;
  if (sent.className !== "auth.SentCode" || sent.type.className === "auth.SentCodeTypeSetUpEmailRequired") {
    throw new ConfigError(
      "Telegram will not send this number a code yet. Sign in to an official Telegram app with this number first, then try again, or scan a QR code with --qr.",
    );
  }
  const { type, phoneCodeHash } = sent;
  const resendAt = performance.now() + (sent.timeout ?? 0) * 1000;
  const submit = async (typed: string): Promise<Authorization | "qr" | "resend"> => {
    if (isWord(typed, "qr")) return "qr";
    if (isWord(typed, "resend")) return "resend";
    const code = /^[\d\s-]+$/.test(typed) ? typed.replace(/\D/g, "") : typed.trim();
    const proof =
      type.className === "auth.SentCodeTypeEmailCode"
        ? { emailVerification: new Api.EmailVerificationCode({ code }) }
        : { phoneCode: code };
    return call(dialogue, new Api.auth.SignIn({ phoneNumber, phoneCodeHash, ...proof }));
  };

  for (let note = whereToLook(type), tip: string | undefined = CODE_TIP; ; tip = undefined) {
    const outcome = await untilAccepted(dialogue.person, { question: "code", note, tip }, submit);
    if (outcome === "qr") return signInByQr(dialogue);
    if (outcome !== "resend") return outcome;
    const seconds = Math.ceil((resendAt - performance.now()) / 1000);
    const resent = seconds > 0 ? tooEarly(seconds) : await resend(dialogue, phoneNumber, phoneCodeHash);
    if (typeof resent !== "string") return takeCode(dialogue, phoneNumber, resent);
    note = resent;
  }
}

/** Gives a note where Telegram sends no other code. The one that it sent is then still good. */
async function resend(
  dialogue: Dialogue,
  phoneNumber: string,
  phoneCodeHash: string,
): Promise<Sent | string> {
  try {
    return await call(dialogue, new Api.auth.ResendCode({ phoneNumber, phoneCodeHash }));
  } catch (error) {
    const rpc = rpcErrorOf(error);
    if (!rpc || rpc.name === "PHONE_CODE_EXPIRED") throw error;
    const seconds = floodWaitSeconds(rpc);
    if (seconds !== undefined) return tooEarly(seconds);
    const why =
      rpc.name === "SEND_CODE_UNAVAILABLE" ? "has no other way to send it" : `refused (${rpc.name})`;
    return `Telegram ${why}; ${USE_QR}`;
  }
}

function tooEarly(seconds: number): string {
  return `it can be sent again in ${seconds} s; or ${USE_QR}`;
}

function whereToLook(type: Api.auth.TypeSentCodeType): string {
  if (type.className === "auth.SentCodeTypeApp") return "see your Telegram app";
  if (type.className === "auth.SentCodeTypeEmailCode") return `see the mail to ${type.emailPattern}`;
  if (type.className === "auth.SentCodeTypeFragmentSms") return `see ${type.url}`;
  return type.className.endsWith("Call") ? "by phone call" : "by SMS";
}
