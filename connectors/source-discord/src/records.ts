// The fields that several streams' records have in common.
import { field } from "@gapless/core";

const { text, integer, flag, timestamp, json, texts, list, object, each } = field;

export const userFields = {
  ...each(text, "id username discriminator global_name avatar banner"),
  ...each(flag, "bot system"),
  ...each(integer, "public_flags flags accent_color"),
  ...each(json, "avatar_decoration_data collectibles primary_guild"),
} as const;

export const UserRecord = object(userFields);

export const guildSummaryFields = {
  ...each(text, "id name icon banner permissions"),
  owner: flag,
  features: texts,
  ...each(integer, "approximate_member_count approximate_presence_count"),
} as const;

export const roleFields = {
  ...each(text, "id name description permissions icon unicode_emoji"),
  ...each(integer, "position color flags"),
  colors: object(each(integer, "primary_color secondary_color tertiary_color")),
  ...each(flag, "hoist managed mentionable"),
  // A tag is true by being present, with the value null, which columns could not tell from absent.
  tags: json,
} as const;

export const emojiFields = {
  ...each(text, "id name"),
  roles: texts,
  user: UserRecord,
  ...each(flag, "require_colons managed animated available"),
} as const;

export const channelFields = {
  ...each(text, "id guild_id parent_id name last_message_id rtc_region permissions"),
  ...each(integer, "type flags rate_limit_per_user bitrate user_limit video_quality_mode"),
  last_pin_timestamp: timestamp,
} as const;

export const ThreadRecord = object({
  ...channelFields,
  owner_id: text,
  ...each(integer, "message_count member_count total_message_sent"),
  thread_metadata: object({
    ...each(flag, "archived locked invitable"),
    ...each(timestamp, "archive_timestamp create_timestamp"),
    auto_archive_duration: integer,
  }),
  applied_tags: list(text),
  member: json,
});
