import { field, list, type Stream } from "@gapless/core";
import * as z from "zod";
import { NextCursor } from "../api.ts";
import { LARGEST_PAGE, nameOf, type Slack } from "../client.ts";

const Answer = z.object({ members: z.array(z.string()), response_metadata: NextCursor });

export const channelMembers: Stream<Slack> = list({
  name: "channel_members",
  description: "Who is in each selected conversation.",
  record: field.object({ member_id: field.text, channel_id: field.text }),
  primaryKey: ["member_id", "channel_id"],
  parents: (slack: Slack) => slack.conversations(),
  async page(slack, cursor, channel) {
    const args = { channel: channel.id, cursor, limit: LARGEST_PAGE };
    const page = await slack.api.call(
      "conversations.members",
      args,
      Answer,
      `the members of ${nameOf(channel)}`,
    );
    return {
      records: page.members.map((member_id) => ({ member_id, channel_id: channel.id })),
      token: page.response_metadata?.next_cursor,
    };
  },
});
