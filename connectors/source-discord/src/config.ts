import { type ConfigDefinition, ConfigError, type JsonObject, secret, sourceSettings } from "@gapless/core";
import { z } from "zod";

const ids = (title: string, description: string): z.ZodDefault<z.ZodArray<z.ZodString>> =>
  z
    .array(
      z.string().refine((id) => /^\d{1,20}$/.test(id), {
        message: "must be an id, all digits. Turn on Developer Mode in Discord, right-click, and copy the ID",
      }),
    )
    .default([])
    .meta({ title, description });

const Config = z
  .object({
    bot_token: secret("Bot token", "From Bot > Reset Token at https://discord.com/developers/applications."),
    guild_ids: ids("Server IDs", "The servers to read. Leave it empty for all that the bot is in."),
    channel_ids: ids(
      "Channel IDs",
      "The channels, categories or threads to read. A channel brings its threads. Leave it empty for all.",
    ),
    ...sourceSettings,
  })
  .meta({ title: "Discord" });

export type Config = z.output<typeof Config>;

/** Takes ids that were typed in one line, and refuses those that were rounded on the way here. */
function typedIds(saved: JsonObject, name: string): JsonObject {
  if (saved[name] === undefined || saved[name] === null) return {};
  const typed = [saved[name]].flat().flatMap((id: unknown) => {
    if (typeof id === "number" && !Number.isSafeInteger(id)) {
      throw new ConfigError(
        `"${name}" holds an id as a number, which loses its last digits. Put it in quotes.`,
      );
    }
    return typeof id === "string" ? id.split(/[\s,]+/).filter(Boolean) : [id];
  });
  return { [name]: typed };
}

export const configDefinition: ConfigDefinition<Config> = {
  config: Config,
  upgradeConfig: ({ token, ...saved }) => ({
    ...saved,
    ...(token !== undefined && !saved.bot_token && { bot_token: token }),
    ...typedIds(saved, "guild_ids"),
    ...typedIds(saved, "channel_ids"),
  }),
};
