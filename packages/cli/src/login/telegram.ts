import { fork } from "node:child_process";
import { on } from "node:events";
import { ConfigError, SystemError } from "@gapless/core";
import * as z from "zod";
import { fileOf } from "../connectors.ts";
import { qrDisplay } from "./qr-code.ts";

export type TelegramQuestion = "phone" | "code" | "password";

const Step = z.union([
  z.object({
    ask: z.enum(["phone", "code", "password"]),
    note: z.string().optional(),
    tip: z.string().optional(),
  }),
  z.object({ qr: z.string() }),
  z.object({ session: z.string() }),
  z.object({ error: z.string() }),
]);

/** Resolves to a session string. The connector speaks to Telegram; this only relays its questions. */
export async function signInToTelegram(
  app: { api_id: number; api_hash: string; proxy: string | undefined; qr: boolean },
  ask: (question: TelegramQuestion, note: string | undefined, tip: string | undefined) => Promise<string>,
): Promise<string> {
  const child = fork(fileOf("source-telegram", "dist/login.js"), {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const showQr = qrDisplay();
  try {
    child.send(app);
    for await (const [message] of on(child, "message", { close: ["close"] })) {
      const step = Step.parse(message);
      if ("session" in step) return step.session;
      if ("error" in step) throw new ConfigError(step.error);
      if ("qr" in step) showQr(step.qr);
      else child.send({ answer: await ask(step.ask, step.note, step.tip) });
    }
    throw new SystemError("The Telegram sign-in ended without a session. Try again.");
  } finally {
    child.kill();
  }
}
