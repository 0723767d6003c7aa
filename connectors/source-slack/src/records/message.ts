import { field } from "@gapless/core";

const { text, texts, integer, number, flag, json, list, object, each } = field;

export const Reactions = list(object({ name: text, count: integer, users: texts }));

export const MessageRecord = object({
  channel_id: text,
  ts: text,
  float_ts: number,
  ...each(
    text,
    "type subtype user text thread_ts parent_user_id latest_reply client_msg_id team user_team source_team",
    "bot_id bot_link app_id username inviter topic purpose name old_name channel permalink last_read",
    "deleted_ts event_ts item_type trigger_id workflow_id streaming_state",
  ),
  ...each(integer, "reply_count reply_users_count unread_count"),
  ...each(
    flag,
    "is_locked subscribed hidden is_starred is_intro is_delayed_message upload display_as_bot no_notifications",
    "mrkdwn unfurl_links unfurl_media",
  ),
  ...each(texts, "reply_users pinned_to x_files members"),
  edited: object({ user: text, ts: text }),
  reactions: Reactions,
  replies: list(object({ user: text, ts: text })),
  ...each(list(json), "blocks attachments files"),
  ...each(
    json,
    "bot_profile user_profile icons metadata root room file comment item pinned_info language",
    "assistant_app_thread agent_session",
  ),
});
