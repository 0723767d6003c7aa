import { childrenOfUpdated, field, type HttpClient, path, type Stream, statusOf } from "@gapless/core";
import * as z from "zod";

const Ticket = z.object({
  id: z.string(),
  updated_at: z.string().nullish(),
  comment_count: z.int().optional(),
});
const Tickets = z.object({ tickets: z.array(Ticket), next_cursor: z.string().nullable() });
const Comments = z.array(z.object({}));

export const comments: Stream<HttpClient> = childrenOfUpdated({
  name: "comments",
  description: "The comments of every ticket.",
  record: field.object({ ticket_id: field.text, id: field.text, text: field.text }),
  primaryKey: ["ticket_id", "id"],
  cursorField: "id",
  pageSize: 100,
  async page(http: HttpClient, { since, token, size }) {
    const query = { updated_since: since.toISOString(), cursor: token, limit: size };
    const answer = await http.get("/v1/tickets", Tickets, query);
    return { records: answer.tickets, token: answer.next_cursor };
  },
  updatedAt: (ticket) => Date.parse(ticket.updated_at ?? ""),
  parentId: (ticket) => ticket.id,
  childCount: (ticket) => ticket.comment_count,
  async children(http, ticket_id) {
    const all = await http.get(path`/v1/tickets/${ticket_id}/comments`, Comments).catch((error: unknown) => {
      if (statusOf(error) === 404) return []; // The ticket has been deleted since it was listed.
      throw error;
    });
    return all.map((comment) => ({ ...comment, ticket_id }));
  },
});
