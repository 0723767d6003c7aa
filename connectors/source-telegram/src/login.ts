// The program that `gapless login telegram` forks. Its questions and answers go over IPC.
import { on } from "node:events";
import * as z from "zod";
import { explain, signIn } from "./sign-in.ts";

const App = z.object({ api_id: z.int(), api_hash: z.string() });
const Reply = z.object({ answer: z.string() });

if (!process.send) {
  process.stderr.write('This program is run by "gapless login telegram".\n');
  process.exit(1);
}
process.on("disconnect", () => process.exit(1));
const inbox = on(process, "message");
const receive = async (): Promise<unknown> => (await inbox.next()).value?.[0];

const outcome = await signIn(
  App.parse(await receive()),
  process.env.GAPLESS_TELEGRAM_SESSION,
  async (ask, note) => {
    process.send?.({ ask, note });
    return Reply.parse(await receive()).answer;
  },
).then(
  (session) => ({ session }),
  (error: unknown) => ({ error: explain(error) }),
);
process.send(outcome, () => process.exit(0));
