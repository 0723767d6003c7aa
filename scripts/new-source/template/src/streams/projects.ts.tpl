import { field, list, type Stream } from "@gapless/core";
import type { Client } from "../client.ts";

export const projects: Stream<Client> = list({
  name: "projects",
  description: "Every project in the account.",
  record: field.object({ id: field.text, name: field.text }),
  primaryKey: ["id"],
  page: async (client: Client) => ({ records: await client.projects() }),
});
