import { daysAgo } from "@gapless/testkit";
import { batchTable, conformance } from "@gapless/testkit/conformance";
import { describe } from "vitest";
import { populate, startTelegram } from "./stand-in/index.ts";

let signedOut: string;

conformance({
  connector: "source-telegram",
  batched: "messages",
  async start() {
    const telegram = await startTelegram();
    populate(telegram.account, { messages: 600 });
    signedOut = telegram.newSession("signed out");
    return telegram;
  },
  refusedConfig: (config) => ({ ...config, session: signedOut }),
});

for (const [kind, age] of [
  ["channel", 30],
  ["private", 0.1],
] as const) {
  describe(`a ${kind} chat whose messages are ${age} days old`, () => {
    batchTable({
      connector: "source-telegram",
      stream: "messages",
      async start() {
        const telegram = await startTelegram();
        const chat = telegram.account.addChat(kind, "Numbers");
        return { ...telegram, add: (number) => BigInt(chat.post(`${number}`, daysAgo(age)).id) };
      },
      numberOf: (record) => Number(record.text),
    });
  });
}
