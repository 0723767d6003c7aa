// The model as Discord's API shows it.
import {
  AUTHOR,
  BOT,
  type Channel,
  type Conversation,
  type Guild,
  type Message,
  type Thread,
} from "./guild.ts";
import { stamp, timeOfId } from "./ids.ts";

const each = (value: unknown, ...names: string[]) =>
  Object.fromEntries(names.flatMap((line) => line.split(" ")).map((name) => [name, value]));

export const currentUser = { ...BOT, mfa_enabled: false, locale: "en-US", verified: true };

export function application(flags: number) {
  return {
    id: BOT.id,
    name: BOT.username,
    owner: AUTHOR,
    flags,
    flags_new: String(flags),
    ...each("", "description verify_key"),
    ...each(null, "icon type interactions_endpoint_url role_connections_verification_url team"),
    ...each([], "redirect_uris eligible_oauth2_scopes"),
    ...each(0, "approximate_guild_count approximate_user_install_count"),
    ...each(0, "approximate_user_authorization_count explicit_content_filter"),
  };
}

function basics({ id, name, users }: Guild, withCounts: boolean) {
  const counts = { approximate_member_count: users.length, approximate_presence_count: 1 };
  return { id, name, icon: null, banner: null, features: [], ...(withCounts && counts) };
}

export function guildSummary(guild: Guild, withCounts: boolean) {
  return { ...basics(guild, withCounts), owner: false, permissions: String(guild.permissions) };
}

export function fullGuild(guild: Guild, withCounts: boolean) {
  return {
    ...basics(guild, withCounts),
    owner_id: AUTHOR.id,
    region: "deprecated",
    afk_timeout: 300,
    preferred_locale: "en-US",
    roles: roles(guild),
    emojis: emojis(guild),
    stickers: [],
    ...each(null, "description home_header splash discovery_splash application_id afk_channel_id"),
    ...each(null, "system_channel_id widget_channel_id max_presences vanity_url_code rules_channel_id"),
    ...each(null, "safety_alerts_channel_id public_updates_channel_id incidents_data"),
    ...each(0, "system_channel_flags verification_level default_message_notifications mfa_level nsfw_level"),
    ...each(0, "explicit_content_filter premium_tier premium_subscription_count"),
    ...each(25, "max_members max_stage_video_channel_users max_video_channel_users"),
    ...each(false, "widget_enabled premium_progress_bar_enabled nsfw"),
  };
}

export function roles(guild: Guild) {
  return guild.roles.map((role, position) => ({
    ...role,
    permissions: String(role.permissions),
    position,
    colors: { primary_color: 0, secondary_color: null, tertiary_color: null },
    ...each(0, "color flags"),
    ...each(false, "hoist managed mentionable"),
    ...each(null, "icon unicode_emoji"),
  }));
}

export function emojis(guild: Guild) {
  const flags = { ...each(true, "require_colons available"), ...each(false, "managed animated") };
  return guild.emojis.map((emoji) => ({ ...emoji, roles: [], ...flags }));
}

export function events(guild: Guild) {
  return guild.events.map((event) => ({
    guild_id: guild.id,
    creator_id: AUTHOR.id,
    ...each(stamp(Date.UTC(2040, 0, 1)), "scheduled_start_time scheduled_end_time"),
    ...each(null, "description channel_id image entity_id recurrence_rule"),
    status: 1,
    entity_type: 3,
    privacy_level: 2,
    entity_metadata: { location: "The library" },
    guild_scheduled_event_exceptions: [],
    ...event,
  }));
}

export function member(guild: Guild, user: Guild["users"][number]) {
  return {
    user,
    roles: user === BOT ? guild.botRoles : [],
    joined_at: stamp(timeOfId(guild.id), 793),
    flags: 0,
    ...each(null, "avatar banner communication_disabled_until nick premium_since"),
    ...each(false, "pending mute deaf"),
  };
}

export function auditLog(entries: Guild["auditLog"]) {
  const changes = [{ key: "name", old_value: "before", new_value: "after" }];
  const action = { action_type: 11, user_id: AUTHOR.id, target_id: BOT.id, changes };
  return {
    audit_log_entries: entries.map((entry) => ({ ...action, ...entry })),
    users: [AUTHOR],
    ...each(
      [],
      "integrations webhooks guild_scheduled_events threads application_commands auto_moderation_rules",
    ),
  };
}

function conversation({ id, type, name, guild, lastMessageId }: Conversation) {
  return {
    id,
    type,
    name,
    guild_id: guild.id,
    flags: 0,
    ...(type !== 4 && { last_message_id: lastMessageId }),
  };
}

export function channel(model: Channel) {
  return {
    ...conversation(model),
    parent_id: model.category?.id ?? null,
    position: model.guild.channels.indexOf(model),
    permission_overwrites: model.overwrites.map(({ id, allow = 0n, deny = 0n }) => ({
      id,
      type: id === BOT.id ? 1 : 0,
      allow: String(allow),
      deny: String(deny),
    })),
  };
}

export function thread(model: Thread) {
  return {
    ...conversation(model),
    parent_id: model.parent.id,
    owner_id: AUTHOR.id,
    member_count: 1,
    ...each(model.messages.length, "message_count total_message_sent"),
    thread_metadata: {
      archived: model.isArchived,
      archive_timestamp: model.changed.timestamp,
      auto_archive_duration: 1440,
      locked: false,
    },
  };
}

export function message(home: Conversation, model: Message, hasContentIntent: boolean) {
  const blanks = { content: "", ...each([], "attachments embeds components") };
  return {
    channel_id: home.id,
    author: AUTHOR,
    timestamp: stamp(timeOfId(model.id)),
    ...each(0, "type flags"),
    ...each([], "mentions mention_roles"),
    ...each(false, "pinned mention_everyone tts"),
    ...blanks,
    ...model,
    ...(!hasContentIntent && { ...blanks, poll: undefined }),
  };
}
