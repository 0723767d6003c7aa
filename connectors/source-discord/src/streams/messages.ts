import { field, type Stream, timeline } from "@gapless/core";
import type { Discord } from "../client.ts";
import { comparedMessages } from "../comparing.ts";
import { archivedConversations, conversations } from "../conversations.ts";
import { findAuthors, originalOf } from "../erasing.ts";
import { editedAt, historyPage, MESSAGES_PER_PAGE } from "../history.ts";
import { ThreadRecord, UserRecord } from "../records.ts";
import { snowflakes } from "../snowflakes.ts";

const { text, integer, number, flag, timestamp, json, texts, list, object, each } = field;

const MessageRecord = object({
  ...each(text, "id channel_id guild_id content webhook_id application_id nonce"),
  author: UserRecord,
  ...each(timestamp, "timestamp edited_timestamp"),
  ...each(integer, "type flags position"),
  ...each(flag, "tts pinned mention_everyone"),
  mentions: list(UserRecord),
  mention_roles: texts,
  attachments: list(
    object({
      ...each(text, "id filename title description content_type url proxy_url waveform placeholder"),
      ...each(integer, "size width height flags placeholder_version"),
      duration_secs: number,
      ephemeral: flag,
      application: json,
      clip_created_at: timestamp,
      clip_participants: list(json),
    }),
  ),
  reactions: list(
    object({
      emoji: object({ ...each(text, "id name"), animated: flag }),
      count: integer,
      count_details: object(each(integer, "burst normal")),
      burst_colors: texts,
      ...each(flag, "me me_burst"),
    }),
  ),
  message_reference: object({ type: integer, ...each(text, "message_id channel_id guild_id") }),
  sticker_items: list(object({ ...each(text, "id name"), format_type: integer })),
  thread: ThreadRecord,
  ...each(list(json), "embeds components stickers mention_channels message_snapshots"),
  ...each(
    json,
    "referenced_message poll call activity application interaction interaction_metadata resolved",
    "role_subscription_data purchase_notification shared_client_theme lobby_member",
  ),
});

export const messages: Stream<Discord> = timeline({
  name: "messages",
  description: "The messages of text, announcement and voice channels, and of threads and forum posts.",
  record: MessageRecord,
  primaryKey: ["id"],
  cursorField: "timestamp",
  clock: snowflakes,
  pageSize: MESSAGES_PER_PAGE,
  partitions: conversations,
  listings: archivedConversations,
  page: historyPage,
  position: (item) => item.position,
  nameOf: (item) => `message ${item.position}`,
  records({ message }, { service: discord, partition }) {
    if (!message) return [];
    const records = [{ ...message, channel_id: partition.id, guild_id: partition.home.guild.id }];
    const isInDoubt = discord.context.erasure && [message, message.referenced_message].some(originalOf);
    return isInDoubt ? findAuthors(discord, message).then(() => records) : records;
  },
  changedAt: ({ message }) => message && editedAt(message),
  compared: comparedMessages,
});
