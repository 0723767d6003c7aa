// The switches that make the server old and partly broken.
import type { Random } from "@gapless/testkit";
import type { startDiscord } from "./index.ts";

type StandIn = Awaited<ReturnType<typeof startDiscord>>;

/** Ugly for good, but no reason to lose anything. */
export function turnOnQuirks({ account, guild }: StandIn): void {
  account.longestPage = 90;
  account.omitsHiddenChannels = true;
  for (const { id, name } of guild.channels) if (name === "news") account.seemEmpty.add(id);
}

/** Makes a channel, a few threads and all heavy pages fail, until the result is called. */
export function breakParts({ account, guild }: StandIn, random: Random): () => void {
  const threads = guild.channels.flatMap((channel) => channel.threads);
  const used = guild.channels.filter(({ messages }) => messages.length > 0);
  for (const from of [used, threads, threads]) account.failing.add(random.pick<{ id: string }>(from).id);
  account.heaviestPage = 60;
  return () => {
    account.failing.clear();
    account.heaviestPage = Infinity;
  };
}
