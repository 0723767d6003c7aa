import { field, list, type Stream } from "@gapless/core";
import type * as z from "zod";
import { type GuildSummary, Identified } from "../answers.ts";
import type { Discord } from "../client.ts";

interface GuildList {
  name: string;
  description: string;
  fields: z.ZodRawShape;
  all(discord: Discord, guild: GuildSummary): Promise<unknown[] | null>;
}

/** A list that comes whole for each server. Its records gain `guild_id`. */
export function perGuild({ name, description, fields, all }: GuildList): Stream<Discord> {
  return list({
    name,
    description,
    record: field.object({ ...fields, guild_id: field.text }),
    primaryKey: ["id"],
    parents: (discord: Discord) => discord.guilds(),
    async page(discord, _token, guild) {
      const records = discord.readable(
        Identified,
        (await all(discord, guild)) ?? [],
        `the ${name} of ${guild.name}`,
      );
      return { records: records.map((record) => ({ ...record, guild_id: guild.id })) };
    },
  });
}
