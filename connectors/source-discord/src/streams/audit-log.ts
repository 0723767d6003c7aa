import { field, Refusal, type Stream, timeline } from "@gapless/core";
import * as z from "zod";
import { Identified } from "../answers.ts";
import type { Discord } from "../client.ts";
import { snowflakes } from "../snowflakes.ts";

const { text, integer, timestamp, json, list, object, each } = field;
const ENTRIES_PER_PAGE = 100;

const Answer = z.object({ audit_log_entries: z.array(Identified) });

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
  partitions: (discord: Discord) => discord.guilds(),
  async page(discord, guild, { olderThan }) {
    const subject = `the audit log of ${guild.name}`;
    if (!(await discord.permissions(guild)).allow("View Audit Log"))
      throw new Refusal(
        `Skipped ${subject}: the bot lacks View Audit Log. Grant it under Server Settings > Roles.`,
      );
    const query = { limit: ENTRIES_PER_PAGE, before: olderThan };
    const page = await discord.api.get({ route: `/guilds/${guild.id}/audit-logs`, query, subject }, Answer);
    return { items: page.audit_log_entries, end: page.audit_log_entries.length === 0 };
  },
  position: (entry) => BigInt(entry.id),
  records: (entry, { partition }) => [
    {
      ...entry,
      guild_id: partition.id,
      created_at: new Date(snowflakes.timeOf(BigInt(entry.id))).toISOString(),
    },
  ],
});
