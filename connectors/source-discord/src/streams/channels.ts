import { field, type Stream } from "@gapless/core";
import { Selectable } from "../answers.ts";
import { isSelected } from "../channels.ts";
import type { Discord } from "../client.ts";
import { channelFields } from "../records.ts";
import { perGuild } from "./per-guild.ts";

const { text, integer, flag, list, object, each } = field;

export const channels: Stream<Discord> = perGuild({
  name: "channels",
  description: "The selected channels and categories, without threads.",
  fields: {
    ...channelFields,
    ...each(text, "topic default_tag_setting application_id"),
    ...each(
      integer,
      "position default_auto_archive_duration default_thread_rate_limit_per_user",
      "default_sort_order default_forum_layout",
    ),
    nsfw: flag,
    permission_overwrites: list(object({ ...each(text, "id allow deny"), type: integer })),
    available_tags: list(object({ ...each(text, "id name emoji_id emoji_name"), moderated: flag })),
    default_reaction_emoji: object(each(text, "emoji_id emoji_name")),
  },
  all: async (discord, guild) =>
    discord
      .readable(Selectable, await discord.channels(guild), `the channels of ${guild.name}`)
      .filter((each) => isSelected(discord, each)),
});
