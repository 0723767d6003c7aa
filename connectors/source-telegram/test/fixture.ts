import { daysAgo, syncsOf, type Transcript } from "@gapless/testkit";
import type { TestContext } from "vitest";
import type { Chat } from "./stand-in/account.ts";
import { startTelegram } from "./stand-in/index.ts";

export const ids = (run: Transcript) => run.records("messages").map((record) => record.id);

export function fill(chat: Chat, count: number, age = 30): Chat {
  for (let number = 0; number < count; number++) chat.post(`${number}`, daysAgo(age));
  return chat;
}

export async function fixture({ onTestFinished }: TestContext, streams = ["messages"]) {
  const telegram = await startTelegram();
  onTestFinished(telegram.close);
  const syncs = syncsOf("source-telegram", telegram, streams);
  return {
    ...telegram,
    saved: syncs.saved,
    sync(config?: object) {
      telegram.requests.splice(0);
      return syncs.sync(config);
    },
    calls: (method: string) => telegram.requests.filter((request) => request.method.endsWith(method)),
  };
}
