import { field, list, type Stream } from "@gapless/core";
import type { Discord } from "../client.ts";
import { emojiFields, guildSummaryFields, roleFields } from "../records.ts";

const { text, integer, flag, timestamp, json, object, each } = field;

export const guilds: Stream<Discord> = list({
  name: "guilds",
  description: "Each selected server, with its settings.",
  record: object({
    ...guildSummaryFields,
    ...each(
      text,
      "description home_header splash discovery_splash owner_id application_id region vanity_url_code",
      "afk_channel_id system_channel_id widget_channel_id rules_channel_id safety_alerts_channel_id",
      "public_updates_channel_id preferred_locale",
    ),
    ...each(
      integer,
      "afk_timeout system_channel_flags verification_level default_message_notifications mfa_level",
      "explicit_content_filter max_presences max_members max_stage_video_channel_users",
      "max_video_channel_users premium_tier premium_subscription_count nsfw_level",
    ),
    ...each(flag, "widget_enabled premium_progress_bar_enabled nsfw"),
    premium_progress_bar_enabled_user_updated_at: timestamp,
    roles: field.list(object(roleFields)),
    emojis: field.list(object(emojiFields)),
    stickers: field.list(json),
    ...each(json, "incidents_data welcome_screen"),
  }),
  primaryKey: ["id"],
  parents: (discord: Discord) => discord.guilds(),
  async page(discord, _token, summary) {
    const guild: { id: string } = await discord.guild(summary);
    return { records: [{ ...summary, ...guild }] };
  },
});
