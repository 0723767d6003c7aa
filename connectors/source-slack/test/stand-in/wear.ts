// The switches that make the workspace old and partly broken.
import type { Random } from "@gapless/testkit";
import type { SlackStandIn } from "./index.ts";

/** Ugly for good, but no reason to lose anything. */
export function turnOnQuirks({ quirks }: SlackStandIn): void {
  quirks.messagesPerPage = 200;
  quirks.itemsPerPage = 4;
}

/** Makes a channel, a few threads and all heavy pages fail, until the result is called. */
export function breakParts({ workspace, quirks }: SlackStandIn, random: Random): () => void {
  const channels = [...workspace.conversations.values()];
  Object.assign(random.pick(channels), { historyFails: true, membersFail: true });
  random.pick(channels).refusal = "channel_is_limited_access";
  for (const { replies, failingThreads } of channels)
    if (replies.size > 0) failingThreads.add(random.pick([...replies.keys()]));
  quirks.heaviestPage = 120;
  return () => {
    quirks.heaviestPage = Infinity;
    for (const channel of channels) {
      Object.assign(channel, { historyFails: false, membersFail: false, refusal: undefined });
      channel.failingThreads.clear();
    }
  };
}
