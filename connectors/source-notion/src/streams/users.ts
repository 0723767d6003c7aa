import { field, list, type Stream } from "@gapless/core";
import * as z from "zod";
import type { Notion } from "../client.ts";

const { text, flag, json, object, each } = field;

const User = z.object({
  id: z.string(),
  bot: z.object({ owner: z.looseObject({ type: z.string() }).optional() }).nullish(),
});

export const users: Stream<Notion> = list({
  name: "users",
  description: "The workspace's members and bots, without guests. It needs a user information capability.",
  record: object({
    ...each(text, "object id type name avatar_url request_id"),
    person: object({ email: text, email_verified: flag }),
    bot: object({
      // `info` is a user, or `true` for the workspace.
      owner: object({ type: text, info: z.unknown() }),
      ...each(text, "workspace_id workspace_name"),
      workspace_limits: json,
    }),
  }),
  primaryKey: ["id"],
  async page(notion: Notion) {
    const subject = {
      name: "users (a personal access token never may)",
      capability: "Read user information",
    };
    const all = await notion.all({ path: "users", subject }, User);
    return {
      records: all.map((user) => {
        if (!user.bot?.owner) return user;
        const { type, [type]: info } = user.bot.owner;
        return { ...user, bot: { ...user.bot, owner: { type, info } } };
      }),
    };
  },
});
