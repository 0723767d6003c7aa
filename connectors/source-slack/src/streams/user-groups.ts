import { field, list, type Stream } from "@gapless/core";
import * as z from "zod";
import { Identified, Items } from "../api.ts";
import type { Slack } from "../client.ts";

const { text, texts, integer, flag, object, each } = field;

const UserGroup = object({
  ...each(
    text,
    "id team_id enterprise_subteam_id name handle description auto_type created_by updated_by deleted_by",
  ),
  ...each(integer, "date_create date_update date_delete user_count channel_count"),
  ...each(
    flag,
    "is_usergroup is_subteam is_external is_section is_visible is_org_level is_idp_group auto_provision",
    "is_editing_restricted is_membership_locked",
  ),
  prefs: object({ channels: texts, groups: texts }),
  users: texts,
});

const Answer = z.object({ usergroups: Items });

export const userGroups: Stream<Slack> = list({
  name: "user_groups",
  description: "User groups and their members, disabled groups included. Empty on a free plan.",
  record: UserGroup,
  primaryKey: ["id"],
  async page(slack: Slack) {
    const { team_id } = slack.config;
    const args = { include_users: true, include_disabled: true, include_count: true, team_id };
    const { usergroups } = await slack.api.call("usergroups.list", args, Answer, { subject: "user groups" });
    return { records: slack.readable(Identified, usergroups, "the list of user groups") };
  },
});
