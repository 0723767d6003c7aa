import { field, list } from "@gapless/core";
import type { Client } from "../client.ts";
import { ACL_SCOPE } from "../config.ts";

const { text, object } = field;

const ROLES_WITHOUT_ACL = ["freeBusyReader", "reader"];

export const acl = list({
  name: "acl",
  description:
    "Who each calendar is shared with, where Google tells. It needs the scope calendar.acls.readonly.",
  record: object({
    calendar_id: text,
    id: text,
    kind: text,
    etag: text,
    role: text,
    scope: object({ type: text, value: text }),
  }),
  primaryKey: ["calendar_id", "id"],
  async parents({ calendars, users }: Client) {
    const managed = (await calendars()).filter(
      ({ entry }) => !ROLES_WITHOUT_ACL.includes(String(entry.accessRole)),
    );
    if (managed.length > 0) await users.requireScope(ACL_SCOPE);
    return managed;
  },
  page: async ({ usable }, _token, { id, api }) => ({
    records: usable(await api.acl(id)).map((rule) => ({ calendar_id: id, ...rule })),
  }),
});
