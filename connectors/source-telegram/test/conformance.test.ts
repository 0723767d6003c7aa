import { daysAgo } from "@gapless/testkit";
import { batchTable, conformance } from "@gapless/testkit/conformance";
import { describe } from "vitest";
import { populate, startTelegram } from "./stand-in/index.ts";

let signedOut: string;

function family({ account }) {
  const group = account.chats.find(({ title }) => title === "Family");
  return { id: group.markedId, name: group.title, concerns: ({ chat }) => chat === group };
}

conformance({
  connector: "source-telegram",
  batched: "messages",
  async start() {
    const telegram = await startTelegram();
    populate(telegram.account, { messages: 600 });
    signedOut = telegram.newSession("signed out");
    return {
      ...telegram,
      failRequests(fails) {
        telegram.switches.fault = (request) => (fails?.(request) ? [500, "RPC_CALL_FAIL"] : undefined);
      },
    };
  },
  trials: {
    partition: family,
    item({ account }) {
      const chat = account.addChat("private", "Helper");
      const rich = (text: string, part: boolean) => ({
        _: "richMessage",
        part,
        blocks: [{ _: "pageBlockParagraph", text: { _: "textPlain", text } }],
      });
      // An id that no other number in a message or a record can be mistaken for.
      account.lastId = 987_650;
      chat.post("Before", daysAgo(9));
      const { id } = chat.post("", daysAgo(9), {
        fields: { richMessage: rich("Cut", true) },
        wholeRichMessage: rich("Cut no more", false),
      });
      chat.post("After", daysAgo(9));
      return { id: String(id), concerns: ({ method }) => method === "messages.GetRichMessage" };
    },
    parent: (telegram) => ({ ...family(telegram), stream: "participants" }),
    changes({ account }, count) {
      const chat = account.addChat("channel", "Busy");
      const messages = Array.from({ length: count }, () => chat.post("Draft", daysAgo(9)));
      return (mark) => {
        for (const { id } of messages) chat.edit(id, mark);
      };
    },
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
