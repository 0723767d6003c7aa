import { field } from "@gapless/core";
import { Reactions } from "./message.ts";

const { text, texts, integer, number, flag, json, list, object, each } = field;

const thumbnails = [64, 80, 160, 360, 480, 720, 800, 960, 1024].flatMap((size) => [
  each(text, `thumb_${size}`, `thumb_${size}_gif`),
  each(integer, `thumb_${size}_w`, `thumb_${size}_h`),
]);

export const FileRecord = object({
  id: text,
  created: integer,
  ...each(
    text,
    "name title mimetype filetype pretty_type user user_team username source_team mode subtype subject",
    "access file_access org_or_workspace_access alt_txt app_id app_name bot_id editor last_editor edit_link",
    "external_id external_type external_url url_private url_private_download url_static_preview permalink",
    "permalink_public preview preview_highlight preview_plain_text plain_text simplified_html converted_pdf",
    "deanimate deanimate_gif pjpeg hls hls_embed mp4 mp4_low aac vtt media_display_type linked_channel_id",
    "channel_actions_ts quip_thread_id list_csv_download_url skill_description canvas_agent_creator_id",
    "canvas_creator_id canvas_default_agent_id canvas_template_mode template_description template_icon",
    "template_name template_title thumb_gif thumb_pdf thumb_tiny thumb_video",
  ),
  ...each(
    integer,
    "timestamp updated size lines lines_more comments_count num_stars duration_ms edit_timestamp last_read",
    "original_w original_h image_exif_rotation thumb_pdf_w thumb_pdf_h thumb_video_w thumb_video_h",
    "channel_actions_count inline_attachment_count original_attachment_count template_conversion_ts",
    "private_channels_with_file_access_count private_file_with_access_count update_notification",
    "ai_skill_library_count ai_skill_share_link_count ai_skill_usage_count",
  ),
  canvas_readtime: number,
  ...each(
    flag,
    "editable is_external is_public public_url_shared display_as_bot is_starred has_rich_preview has_more",
    "has_more_shares skipped_shares preview_is_truncated non_owner_editable sent_to_self show_badge",
    "is_channel_space is_restricted_sharing_enabled is_ai_suggested is_modified_by_ai is_skill",
    "is_skill_admin_deactivated is_tombstoned is_hidden_by_limit app_provides_file_work_objects",
    "can_toggle_canvas_lock canvas_printing_enabled team_pref_version_history_enabled",
  ),
  ...each(texts, "channels groups ims editors pinned_to teams_shared_with ai_skill_example_prompts"),
  audio_wave_samples: list(integer),
  reactions: Reactions,
  ...each(
    list(json),
    "to from cc title_blocks favorites dm_mpdm_users_with_file_access ai_skill_mcp_servers",
  ),
  ...each(
    json,
    "shares initial_comment headers saved transcription media_progress list_limits list_metadata ai_summary",
  ),
  ...(Object.assign({}, ...thumbnails) as object),
});
