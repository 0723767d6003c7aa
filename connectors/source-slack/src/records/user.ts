import { field } from "@gapless/core";

const { text, texts, integer, flag, json, object, each } = field;

export const userFields = {
  ...each(
    text,
    "id team_id name real_name color tz tz_label locale two_factor_type who_can_share_contact_card",
  ),
  ...each(integer, "tz_offset updated"),
  ...each(
    flag,
    "deleted is_admin is_owner is_primary_owner is_restricted is_ultra_restricted is_bot is_app_user",
    "is_email_confirmed is_invited_user is_stranger is_forgotten is_workflow_bot is_connector_bot",
    "is_seamless_enabled_app_bot has_2fa",
  ),
  profile: object({
    ...each(
      text,
      "real_name real_name_normalized display_name display_name_normalized first_name last_name email",
      "title phone skype pronouns start_date team avatar_hash api_app_id bot_id guest_invited_by",
      "status_text status_text_canonical status_emoji huddle_state image_original image_24 image_32",
      "image_48 image_72 image_192 image_512 image_1024",
    ),
    ...each(integer, "status_expiration guest_expiration_ts huddle_state_expiration_ts"),
    ...each(flag, "always_active is_custom_image"),
    fields: json,
    status_emoji_display_info: field.list(json),
  }),
  enterprise_user: object({
    ...each(text, "id enterprise_id enterprise_name"),
    ...each(flag, "is_admin is_owner is_primary_owner"),
    teams: texts,
  }),
} as const;
