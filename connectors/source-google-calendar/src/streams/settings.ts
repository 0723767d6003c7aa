import { field, list } from "@gapless/core";
import { identityOf } from "../choice.ts";
import type { Client } from "../client.ts";

const { text, object } = field;

export const settings = list({
  name: "settings",
  description: "Each user's settings, such as the time zone.",
  record: object({ user: text, id: text, kind: text, etag: text, value: text }),
  primaryKey: ["id"],
  parents: ({ users }: Client) => users.forStream(),
  identify: identityOf,
  page: async ({ usable }, _token, { address, api }) => ({
    records: usable(await api.settings()).map((setting) => ({ user: address, ...setting })),
  }),
});
