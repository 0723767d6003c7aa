import { field, isObject, type JsonObject, pageAround, Refusal, type Stream, timeline } from "@gapless/core";
import * as z from "zod";
import { Items, isIdentified } from "../answers.ts";
import { channelsLeftOut } from "../channels.ts";
import type { Discord } from "../client.ts";
import { snowflakes } from "../snowflakes.ts";

const { text, integer, timestamp, json, list, object, each } = field;
const ENTRIES_PER_PAGE = 100;

const Answer = z.object({ audit_log_entries: Items });

const positionOf = (entry: { id: string }): bigint => BigInt(entry.id);

function channelsIn({ target_id, options }: JsonObject): unknown[] {
  return [target_id, isObject(options) ? options.channel_id : undefined];
}

export const auditLog: Stream<Discord> = timeline({
  name: "audit_log",
  description:
    "What moderators and admins did. Discord keeps 45 days. It needs the View Audit Log permission.",
  record: object({
    ...each(text, "id guild_id user_id target_id reason"),
    action_type: integer,
    created_at: timestamp,
    changes: list(json),
    options: json,
  }),
  primaryKey: ["id"],
  cursorField: "created_at",
  clock: snowflakes,
  pageSize: ENTRIES_PER_PAGE,
  async partitions(discord: Discord) {
    const logs = (await discord.guilds()).map((guild) =>
      discord.context.attempt(guild, async () => {
        const leftOut = await channelsLeftOut(discord, guild);
        return { ...guild, leftOut, scope: [...leftOut].sort().join(" ") || undefined };
      }),
    );
    return discord.context.succeeded(await Promise.all(logs));
  },
  // The scope is what is left out, so the log is read again when a channel no longer is.
  scopeCovers: (saved, scope) => saved === undefined || saved.split(" ").every((id) => scope?.includes(id)),
  async page(discord, guild, { olderThan, size }) {
    const subject = `the audit log of ${guild.name}`;
    if (!(await discord.permissions(guild)).allow("View Audit Log"))
      throw new Refusal(
        `Skipped ${subject}: the bot lacks View Audit Log. Grant it under Server Settings > Roles.`,
      );
    const call = {
      route: `/guilds/${guild.id}/audit-logs`,
      query: { before: olderThan },
      subject,
      size,
    } as const;
    const entries = (await discord.api.getPage(call, Answer)).answer.audit_log_entries;
    if (entries.every(isIdentified)) return { items: entries, end: entries.length === 0 };
    return pageAround(
      entries.map((entry) => (isIdentified(entry) ? entry : undefined)),
      positionOf,
      olderThan,
      `Discord lists an entry in ${subject} without a readable id. Its place stays open, and each sync asks again.`,
    );
  },
  position: positionOf,
  nameOf: (entry) => `entry ${entry.id}`,
  records: (entry, { partition }) =>
    channelsIn(entry).some((id) => partition.leftOut.has(String(id)))
      ? []
      : [
          {
            ...entry,
            guild_id: partition.id,
            created_at: new Date(snowflakes.timeOf(positionOf(entry))).toISOString(),
          },
        ],
});
