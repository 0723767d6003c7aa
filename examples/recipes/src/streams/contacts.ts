import { field, type HttpClient, type Stream, updatedSince } from "@gapless/core";
import * as z from "zod";

const Answer = z.object({ contacts: z.array(z.object({ updated_at: z.string().nullish() })) });

export const contacts: Stream<HttpClient> = updatedSince({
  name: "contacts",
  description: "Every contact, and each change to it.",
  record: field.object({ id: field.text, text: field.text, updated_at: field.timestamp }),
  primaryKey: ["id"],
  cursorField: "updated_at",
  pageSize: 100,
  capped: true,
  async page(http: HttpClient, { since, size }) {
    const search = { filter: { updated_at: { gte: since } }, sort: "updated_at", limit: size };
    return { records: (await http.post("/v1/contacts/search", Answer, search)).contacts };
  },
  updatedAt: (contact) => Date.parse(contact.updated_at ?? ""),
});
