import { field, list, type Stream } from "@gapless/core";
import * as z from "zod";
import { Items, LARGEST_PAGE, NextCursor } from "../api.ts";
import type { Slack } from "../client.ts";
import { nameOf } from "../conversation.ts";

const MemberId = z.string();
const Answer = z.object({ members: Items, response_metadata: NextCursor });

export const channelMembers: Stream<Slack> = list({
  name: "channel_members",
  description: "Who is in each selected conversation.",
  record: field.object({ member_id: field.text, channel_id: field.text }),
  primaryKey: ["member_id", "channel_id"],
  parents: (slack: Slack) => slack.conversations(),
  identify: (channel) => ({ id: channel.id, name: nameOf(channel) }),
  pageSize: LARGEST_PAGE,
  async page(slack, cursor, channel, { size }) {
    const subject = `the members of ${nameOf(channel)}`;
    const page = await slack.api.call(
      "conversations.members",
      () => ({ channel: channel.id, cursor, limit: size.current }),
      Answer,
      { subject, size },
    );
    return {
      records: slack
        .readable(MemberId, page.members, subject)
        .map((member_id) => ({ member_id, channel_id: channel.id })),
      token: page.response_metadata?.next_cursor,
    };
  },
});
