import { field, list, type Stream } from "@gapless/core";
import type { Slack } from "../client.ts";

const { text, texts, integer, number, flag, json, object, each } = field;

const Statement = object({ value: text, creator: text, last_set: integer });

const Channel = object({
  ...each(
    text,
    "id name name_normalized creator user locale last_read context_team_id conversation_host_id",
    "enterprise_id parent_conversation",
  ),
  ...each(
    integer,
    "created updated unlinked num_members date_connected is_moved unread_count unread_count_display",
  ),
  priority: number,
  ...each(
    flag,
    "is_channel is_group is_im is_mpim is_private is_archived is_general is_member is_open is_starred",
    "is_shared is_org_shared is_ext_shared is_pending_ext_shared is_global_shared is_org_default",
    "is_org_mandatory is_read_only is_thread_only is_non_threadable is_frozen is_file is_user_deleted",
  ),
  ...each(
    texts,
    "previous_names pending_shared shared_team_ids internal_team_ids connected_team_ids",
    "connected_limited_team_ids pending_connected_team_ids",
  ),
  topic: Statement,
  purpose: Statement,
  ...each(json, "properties latest"),
  channel_email_addresses: field.list(json),
});

export const channels: Stream<Slack> = list({
  name: "channels",
  description: "The selected conversations.",
  record: Channel,
  primaryKey: ["id"],
  page: async (slack: Slack) => ({ records: await slack.conversations() }),
});
