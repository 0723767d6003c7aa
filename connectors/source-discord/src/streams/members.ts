import { field, list, type Stream } from "@gapless/core";
import * as z from "zod";
import { Member } from "../answers.ts";
import type { Discord } from "../client.ts";
import { UserRecord } from "../records.ts";
import { highestId } from "../snowflakes.ts";

const { text, integer, flag, timestamp, json, texts, object, each } = field;
const MEMBERS_PER_PAGE = 1000;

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
  async page(discord, after, { id, name }) {
    const query = { limit: MEMBERS_PER_PAGE, after };
    const call = { route: `/guilds/${id}/members`, query, subject: `the members of ${name}` } as const;
    const page = await discord.api.get(call, z.array(Member));
    return {
      records: page.map((member) => ({ ...member, user_id: member.user.id, guild_id: id })),
      token: page.length < MEMBERS_PER_PAGE ? undefined : highestId(page.map(({ user }) => user.id)),
    };
  },
});
