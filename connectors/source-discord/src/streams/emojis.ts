import type { Stream } from "@gapless/core";
import { Items } from "../answers.ts";
import type { Discord } from "../client.ts";
import { emojiFields } from "../records.ts";
import { perGuild } from "./per-guild.ts";

export const emojis: Stream<Discord> = perGuild({
  name: "emojis",
  description:
    "Each server's own emojis. `user` needs the Create Expressions or Manage Expressions permission.",
  fields: emojiFields,
  // The server's own record lists them too, but never says who added them.
  all: (discord, { id, name }) =>
    discord.api.get({ route: `/guilds/${id}/emojis`, subject: `the emojis of ${name}` }, Items.nullable()),
});
