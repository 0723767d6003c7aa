// What the steps of signing in share: the person who answers, and the connection.
import { ConfigError, timeoutMs } from "@gapless/core";
import type { Api, TelegramClient } from "teleproto";
import { isLostMessage, rpcErrorOf } from "../errors.ts";
import type { App } from "../sdk.ts";

type Question = "phone" | "code" | "password";

export interface Person {
  /** `tip` tells what else may be typed. */
  ask(question: Question, note: string | undefined, tip: string | undefined): Promise<string>;
  /** Shows a link as a QR code, in place of the one before. */
  show(link: string): void;
}

export interface Dialogue {
  client: TelegramClient;
  app: App;
  person: Person;
}

const MOST_TRIES = 5;

/** Telegram's errors after which the same question is asked again. */
const NOTES: Record<string, string> = {
  PHONE_NUMBER_INVALID: "Telegram does not accept that number; write it like +44 7700 900123",
  PHONE_CODE_INVALID: "that code is wrong",
  PHONE_CODE_EMPTY: "the code is needed",
  CODE_INVALID: "that code is wrong",
  PASSWORD_HASH_INVALID: "that password is wrong",
};

export async function untilAccepted<Result>(
  person: Person,
  { question, note: firstNote, tip }: { question: Question; note?: string | undefined; tip?: string },
  submit: (typed: string) => Promise<Result>,
): Promise<Result> {
  let note = firstNote;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    try {
      return await submit(await person.ask(question, note, tries === 0 ? tip : undefined));
    } catch (error) {
      note = NOTES[rpcErrorOf(error)?.name ?? ""];
      if (!note) throw error;
    }
  }
  throw new ConfigError(
    `Stopped after ${MOST_TRIES} tries, before Telegram locks the account: ${note}. Log in again.`,
  );
}

export function call<Request extends Api.AnyRequest>(
  { client }: Dialogue,
  request: Request,
): Promise<Request["__response"]> {
  const send = (): Promise<Request["__response"]> => inTime(client.invoke(request));
  return send().catch((error: unknown) => (isLostMessage(error) ? send() : Promise.reject(error)));
}

/** The SDK waits for an answer for ever. */
export function inTime<Result>(work: Promise<Result>): Promise<Result> {
  const { promise: late, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(new Error("no answer")), timeoutMs(1));
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
