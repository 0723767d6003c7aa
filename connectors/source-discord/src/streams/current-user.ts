import { field, list, type Stream } from "@gapless/core";
import type { Discord } from "../client.ts";
import { guildSummaryFields, userFields } from "../records.ts";

const { text, integer, flag, object, each } = field;

export const currentUser: Stream<Discord> = list({
  name: "current_user",
  description: "The bot's own user.",
  record: object({
    ...userFields,
    ...each(text, "locale email bio"),
    ...each(flag, "mfa_enabled verified"),
    premium_type: integer,
  }),
  primaryKey: ["id"],
  page: async (discord: Discord) => ({ records: [await discord.user()] }),
});

export const currentUserGuilds: Stream<Discord> = list({
  name: "current_user_guilds",
  description: "Every server that the bot is in, selected or not, with its permissions there.",
  record: object(guildSummaryFields),
  primaryKey: ["id"],
  page: async (discord: Discord) => ({ records: await discord.allGuilds() }),
});
