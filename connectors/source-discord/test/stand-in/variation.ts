// Varies answers as far as Discord's OpenAPI description allows.
import type { Random } from "@gapless/testkit";

interface Kind {
  /** Fields that may be absent, null, or either. */
  optional?: string;
  nullable?: string;
  either?: string;
  /** The kinds of the objects, or lists of objects, inside it. */
  holds?: Record<string, Kind>;
}

const user: Kind = {
  optional: "bot system",
  nullable: "avatar global_name primary_guild",
  either: "banner accent_color avatar_decoration_data collectibles",
};
const counts = "approximate_member_count approximate_presence_count";
const role: Kind = { optional: "tags", nullable: "icon unicode_emoji" };
const emoji: Kind = { optional: "user" };
const member: Kind = {
  nullable: "avatar banner communication_disabled_until nick premium_since",
  either: "avatar_decoration_data collectibles",
  holds: { user },
};
const channel: Kind = {
  optional: "rate_limit_per_user bitrate user_limit permissions permission_overwrites nsfw available_tags",
  either:
    "last_message_id last_pin_timestamp parent_id rtc_region topic default_reaction_emoji default_sort_order",
};
const thread: Kind = {
  optional: "rate_limit_per_user permissions applied_tags member",
  either: "last_message_id last_pin_timestamp parent_id rtc_region",
  holds: { thread_metadata: { optional: "create_timestamp invitable", nullable: "archive_timestamp" } },
};
const message: Kind = {
  optional: "nonce webhook_id message_reference thread position poll reactions sticker_items",
  nullable: "edited_timestamp",
  either: "referenced_message",
  holds: { author: user, attachments: { optional: "width height content_type" } },
};

/** By the end of a path. A list that `mayBeNull` can be so when it is empty. */
const ANSWERS: [path: RegExp, kind: Kind, mayBeNull?: true][] = [
  [/^\/users\/@me$/, user],
  [/^\/applications\/@me$/, { nullable: "icon type team", either: "max_participants event_webhooks_url" }],
  [/@me\/guilds$/, { nullable: "icon banner", either: counts }, true],
  [
    /^\/guilds\/\d+$/,
    { nullable: "icon banner description", either: counts, holds: { roles: role, emojis: emoji } },
  ],
  [/\/channels$/, channel, true],
  [/^\/channels\/\d+$/, channel],
  [/\/threads\//, { optional: "first_messages", holds: { threads: thread } }],
  [/\/messages$/, message, true],
  [/\/members(\/\d+)?$/, member],
  [/\/emojis$/, emoji, true],
  [
    /\/scheduled-events$/,
    { optional: "creator user_count", nullable: "creator_id scheduled_end_time", either: "user_rsvp" },
    true,
  ],
  [
    /\/audit-logs$/,
    { holds: { audit_log_entries: { optional: "changes options reason", nullable: "user_id target_id" } } },
  ],
];

/** `share` is the chance that a field is absent or null where it may be. */
export function varying(random: Random, share: number) {
  const chosen = (names = "") => names.split(" ").filter((name) => name && random.fraction() < share);
  function vary(value, kind: Kind) {
    if (Array.isArray(value)) return value.map((item) => vary(item, kind));
    if (!value) return value;
    const varied = { ...value };
    for (const [name, inner] of Object.entries(kind.holds ?? {})) varied[name] = vary(varied[name], inner);
    for (const name of [...chosen(kind.nullable), ...chosen(kind.either)]) varied[name] = null;
    for (const name of [...chosen(kind.optional), ...chosen(kind.either)]) delete varied[name];
    return varied;
  }
  return (path: string, answer: unknown) => {
    const [, kind = {}, mayBeNull] = ANSWERS.find(([pattern]) => pattern.test(path)) ?? [];
    const isEmpty = Array.isArray(answer) && answer.length === 0;
    return isEmpty && mayBeNull && random.fraction() < share ? null : vary(answer, kind);
  };
}
