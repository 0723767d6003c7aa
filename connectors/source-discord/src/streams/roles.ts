import type { Stream } from "@gapless/core";
import type { Discord } from "../client.ts";
import { roleFields } from "../records.ts";
import { perGuild } from "./per-guild.ts";

export const roles: Stream<Discord> = perGuild({
  name: "roles",
  description: "Each server's roles.",
  fields: roleFields,
  all: async (discord, guild) => (await discord.guild(guild)).roles,
});
