import { field, list, type Stream } from "@gapless/core";
import { Identified, LARGEST_PAGE } from "../api.ts";
import type { Slack } from "../client.ts";
import { usersPage } from "../people.ts";
import { userFields } from "../records/user.ts";

export const users: Stream<Slack> = list({
  name: "users",
  description: "Everyone in the workspace, its apps' bot users and deactivated people included.",
  record: field.object(userFields),
  primaryKey: ["id"],
  pageSize: LARGEST_PAGE,
  async page(slack: Slack, cursor, _parent, { size }) {
    const page = await usersPage(slack, cursor, size);
    return {
      records: slack.readable(Identified, page.members, "the list of users"),
      token: page.response_metadata?.next_cursor,
    };
  },
});
