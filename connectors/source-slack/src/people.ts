// The workspace's own people, whom `users.list` gives.
import { isObject, listAll, type PageSize, type SourceContext } from "@gapless/core";
import * as z from "zod";
import { Items, LARGEST_PAGE, NextCursor, type SlackApi } from "./api.ts";
import type { Config } from "./config.ts";

interface Workspace {
  api: SlackApi;
  config: Config;
  context: SourceContext;
}

const Answer = z.object({ members: Items, response_metadata: NextCursor });

export function usersPage(
  slack: Workspace,
  cursor: string | undefined,
  size: PageSize,
): Promise<z.input<typeof Answer>> {
  const args = { cursor, include_locale: true, team_id: slack.config.team_id };
  return slack.context.share(["users", "authors"], `users ${cursor}`, () =>
    slack.api.call("users.list", () => ({ ...args, limit: size.current }), Answer, { size }),
  );
}

/** The names that each is shown under, by id. */
export async function listPeople(slack: Workspace): Promise<Map<string, string[]>> {
  const people = await listAll(
    async (cursor, size) => {
      const { members, response_metadata } = await usersPage(slack, cursor, size);
      const records = members.filter(isObject).map((user): [string, string[]] => {
        const profile = isObject(user.profile) ? user.profile : {};
        const names = [user.name, profile.display_name, profile.real_name];
        return [String(user.id), names.filter((name) => typeof name === "string")];
      });
      return { records, token: response_metadata?.next_cursor };
    },
    ([id]) => id,
    LARGEST_PAGE,
  );
  return new Map(people);
}
