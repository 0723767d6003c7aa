import { field, isObject, type Stream } from "@gapless/core";
import { Items } from "../answers.ts";
import { channelsLeftOut } from "../channels.ts";
import type { Discord } from "../client.ts";
import { UserRecord } from "../records.ts";
import { perGuild } from "./per-guild.ts";

const { text, integer, timestamp, json, list, object, each } = field;

export const scheduledEvents: Stream<Discord> = perGuild({
  name: "scheduled_events",
  description: "Each server's coming and running events, except those in channels that are not selected.",
  fields: {
    ...each(text, "id name description channel_id creator_id image entity_id"),
    ...each(timestamp, "scheduled_start_time scheduled_end_time"),
    ...each(integer, "status entity_type privacy_level user_count"),
    creator: UserRecord,
    entity_metadata: object({ location: text }),
    ...each(json, "recurrence_rule user_rsvp"),
    guild_scheduled_event_exceptions: list(json),
  },
  async all(discord, guild) {
    const { id, name } = guild;
    const query = { with_user_count: true };
    const call = {
      route: `/guilds/${id}/scheduled-events`,
      query,
      subject: `the events of ${name}`,
    } as const;
    const events = (await discord.api.get(call, Items.nullable())) ?? [];
    const leftOut = await channelsLeftOut(discord, guild);
    return events.filter((event) => !(isObject(event) && leftOut.has(String(event.channel_id))));
  },
});
