import { field, list, type Stream } from "@gapless/core";
import * as z from "zod";
import { Identified, Items } from "../answers.ts";
import type { Discord } from "../client.ts";
import { UserRecord } from "../records.ts";
import { highestId } from "../snowflakes.ts";

const { text, integer, flag, timestamp, json, texts, object, each } = field;
const MEMBERS_PER_PAGE = 1000;

const Member = z.object({ user: Identified });

export const members: Stream<Discord> = list({
  name: "members",
  description: "Who is in each server. It needs the Server Members Intent.",
  record: object({
    ...each(text, "user_id guild_id nick avatar banner"),
    user: UserRecord,
    roles: texts,
    ...each(timestamp, "joined_at premium_since communication_disabled_until"),
    ...each(flag, "deaf mute pending"),
    flags: integer,
    ...each(json, "avatar_decoration_data collectibles"),
  }),
  primaryKey: ["user_id", "guild_id"],
  async parents(discord: Discord) {
    await discord.requireIntent("Server Members");
    return discord.guilds();
  },
  pageSize: MEMBERS_PER_PAGE,
  async page(discord, after, { id, name }, { size }) {
    const subject = `the members of ${name}`;
    const call = { route: `/guilds/${id}/members`, query: { after }, subject, size } as const;
    const { answer, limit } = await discord.api.getPage(call, Items);
    const page = discord.readable(Member, answer, subject);
    return {
      records: page.map((member) => ({ ...member, user_id: member.user.id, guild_id: id })),
      token: answer.length < limit ? undefined : highestId(page.map(({ user }) => user.id)),
    };
  },
});
