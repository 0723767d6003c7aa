// What an old account is like: quirks that never go away, and parts that fail until someone mends them.
import type { Random } from "@gapless/testkit";
import type { Chat } from "./account.ts";
import type { Fault, FaultRule, startTelegram } from "./index.ts";

type StandIn = Awaited<ReturnType<typeof startTelegram>>;

const INTERNAL_ERROR: Fault = [500, "RPC_CALL_FAIL"];

function every(count: number) {
  let seen = 0;
  return () => ++seen % count === 0;
}

/** None of these may cost a record or an error. */
export function turnOnQuirks({ account, switches }: StandIn): void {
  const isTooOld = every(23);
  switches.lastingFaults.add(() => (isTooOld() ? "too old" : undefined));
  switches.losesLayer = every(17);
  switches.pushesUndecodable = true;
  account.longestHistoryPage = 73;
  account.communities.push("Neighbours");
}

function failing(chat: Chat, method: string, fault: Fault, aboveLimit = 0): FaultRule {
  return (asked) =>
    asked.chat === chat && asked.method === method && (asked.request.limit ?? 1) > aboveLimit
      ? fault
      : undefined;
}

const IN_ANY_CHAT: ((chat: Chat) => FaultRule)[] = [
  (chat) => failing(chat, "messages.GetHistory", INTERNAL_ERROR),
  (chat) => failing(chat, "messages.GetHistory", [400, "CHAT_NOT_MODIFIED"]),
  (chat) => failing(chat, "messages.GetHistory", [-503, "Timeout"], 25),
];

const IN_CHANNELS: typeof IN_ANY_CHAT = [
  (chat) => failing(chat, "updates.GetChannelDifference", [500, "PERSISTENT_TIMESTAMP_OUTDATED"]),
  (chat) => failing(chat, "updates.GetChannelDifference", [420, "FLOOD_WAIT_66230"]),
  (chat) => failing(chat, "channels.GetFullChannel", INTERNAL_ERROR),
  (chat) => (asked) => (asked.chat === chat ? [406, "CHANNEL_PRIVATE"] : undefined),
];

/** Returns what mends them. */
export function breakParts({ account, switches }: StandIn, random: Random): () => void {
  const rules = Array.from({ length: 2 + random.below(2) }, () => {
    const chat = random.pick(account.chats);
    return random.pick(chat.isChannel ? [...IN_ANY_CHAT, ...IN_CHANNELS] : IN_ANY_CHAT)(chat);
  });
  for (const rule of rules) switches.lastingFaults.add(rule);
  return () => {
    for (const rule of rules) switches.lastingFaults.delete(rule);
  };
}
