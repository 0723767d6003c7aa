import { checkEach, field, isObject, list, type Stream } from "@gapless/core";
import * as z from "zod";
import { cursorAfter, isIncomplete, LARGEST_PAGE, List, type Request } from "../api.ts";
import type { Notion } from "../client.ts";
import { fieldOf, Identified } from "../objects.ts";

const { text, flag, json, object, each } = field;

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
  pageSize: LARGEST_PAGE,
  async page(notion: Notion, cursor, _parent, { size }) {
    const request: Request = {
      path: "users",
      page: { cursor, size },
      subject: { name: "users (a personal access token never may)", capability: "Read user information" },
    };
    const page = await notion.api.call(request, List);
    if (isIncomplete(page))
      notion.context.leaveOut({ id: "some users" }, "Notion lists only some of the workspace's users.");
    const records = notion.context.succeeded(checkEach(Identified, page.results, "the list of users"));
    return { records: records.map(withOwnerInfo), token: cursorAfter(page) };
  },
});

function withOwnerInfo(user: Identified): Identified & { bot?: object } {
  const bot = fieldOf(user, "bot");
  if (!isObject(bot) || !isObject(bot.owner)) return user;
  const { type } = bot.owner;
  return { ...user, bot: { ...bot, owner: { type, info: bot.owner[String(type)] } } };
}
