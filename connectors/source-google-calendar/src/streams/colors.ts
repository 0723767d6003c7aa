import { field, list } from "@gapless/core";
import type { Client } from "../client.ts";

const { text, timestamp, json, object } = field;

export const colors = list({
  name: "colors",
  description: "One record with the colours that the colorId of calendars and events stands for.",
  record: object({ kind: text, updated: timestamp, calendar: json, event: json }),
  primaryKey: ["kind"],
  // The palette is the same for everyone.
  async parents({ users }: Client) {
    const readable = await users.readable();
    return readable.length > 0 ? readable.slice(0, 1) : users.forStream();
  },
  identify: () => ({ id: "the colours" }),
  page: async (_client, _token, { api }) => ({ records: [await api.colors()] }),
});
