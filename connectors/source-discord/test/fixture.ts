import { syncsOf, type Transcript } from "@gapless/testkit";
import type { TestContext } from "vitest";
import type { Guild } from "./stand-in/guild.ts";
import { startDiscord } from "./stand-in/index.ts";

export const texts = (run: Transcript) => run.records().map((record) => record.content);
export const idsOf = (...runs: Transcript[]) =>
  runs.flatMap((run) => run.records().map(({ id }) => id)).sort();
export const messageIds = (guild: Guild) =>
  [...guild.conversations.values()].flatMap(({ messages }) => messages.map(({ id }) => id)).sort();

export async function fixture({ onTestFinished }: TestContext, streams = ["messages"]) {
  const discord = await startDiscord();
  onTestFinished(discord.close);
  const asked = (part: string) => discord.server.requests.filter(({ path }) => path.includes(part));
  return { ...discord, asked, ...syncsOf("source-discord", discord, streams) };
}
