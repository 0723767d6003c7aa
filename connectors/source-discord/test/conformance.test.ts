import { daysAgo } from "@gapless/testkit";
import { batchTable, conformance } from "@gapless/testkit/conformance";
import { populate, startDiscord } from "./stand-in/index.ts";

conformance({
  connector: "source-discord",
  batched: "messages",
  async start() {
    const discord = await startDiscord();
    populate(discord.guild, { messages: 900, threads: 12 });
    return discord;
  },
  refusedConfig: () => ({ bot_token: "a-wrong-bot-token" }),
});

batchTable({
  connector: "source-discord",
  stream: "messages",
  async start() {
    const discord = await startDiscord();
    const channel = discord.guild.addChannel("general");
    const start = daysAgo(0.1);
    return { ...discord, add: (number) => BigInt(channel.post(`${number}`, start + number * 1000).id) };
  },
  numberOf: (record) => Number(record.content),
});
