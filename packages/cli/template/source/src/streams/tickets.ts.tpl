import { field, type HttpClient, type Stream, updatedSince } from "@gapless/core";
import * as z from "zod";

// An answer's shape names only what the code relies on. Every other field passes through.
const Ticket = z.object({ updated_at: z.string().nullish() });
const Answer = z.object({ tickets: z.array(Ticket), next_cursor: z.string().nullable() });

export const tickets: Stream<HttpClient> = updatedSince({
  name: "tickets",
  description: "Every ticket, and each change to it.",
  record: field.object({ id: field.integer, subject: field.text, updated_at: field.timestamp }),
  primaryKey: ["id"],
  cursorField: "updated_at",
  pageSize: 100,
  async page(http: HttpClient, { since, token, size }) {
    const query = { updated_since: since.toISOString(), cursor: token, limit: size };
    const answer = await http.get("/v1/tickets", Answer, query);
    return { records: answer.tickets, token: answer.next_cursor };
  },
  updatedAt: (ticket) => Date.parse(ticket.updated_at ?? ""),
});
