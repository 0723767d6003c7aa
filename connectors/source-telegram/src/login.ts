// The program that `gapless login telegram` forks. Its questions and answers go over IPC.
import { on } from "node:events";
import * as z from "zod";
import { parseProxy } from "./proxy.ts";
import type { Person } from "./sign-in/dialogue.ts";
import { explain, signIn } from "./sign-in/sign-in.ts";

const Opening = z.object({
  api_id: z.int(),
  api_hash: z.string(),
  proxy: z.string().optional(),
  qr: z.boolean().default(false),
});
const Reply = z.object({ answer: z.string() });

if (!process.send) {
  process.stderr.write('This program is run by "gapless login telegram".\n');
  process.exit(1);
}
process.on("disconnect", () => process.exit(1));
const inbox = on(process, "message");
const receive = async (): Promise<unknown> => (await inbox.next()).value?.[0];

const person: Person = {
  async ask(ask, note, tip) {
    process.send?.({ ask, note, tip });
    return Reply.parse(await receive()).answer;
  },
  show: (qr) => void process.send?.({ qr }),
};

async function logIn(): Promise<{ session: string } | { error: string }> {
  const { qr, proxy: link, ...app } = Opening.parse(await receive());
  const proxy = link === undefined ? undefined : parseProxy(link);
  if (proxy && "problem" in proxy) return { error: `The proxy ${proxy.problem}.` };
  const start = { session: process.env.GAPLESS_TELEGRAM_SESSION, byQr: qr };
  try {
    return { session: await signIn({ ...app, proxy }, start, person) };
  } catch (error) {
    return { error: explain(error, proxy) };
  }
}

process.send(await logIn(), () => process.exit(0));
