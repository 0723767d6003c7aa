import { epochClock, field, type HttpClient, type Stream, timeline } from "@gapless/core";
import * as z from "zod";

const Article = z.object({ id: z.string(), updated_at: z.string() });
const Answer = z.object({ articles: z.array(Article), next_cursor: z.string().nullable() });
const clock = epochClock(1000);

export const articles: Stream<HttpClient> = timeline({
  name: "articles",
  description: "Every article, and each change to it.",
  record: field.object({ id: field.text, text: field.text, updated_at: field.timestamp }),
  primaryKey: ["id"],
  cursorField: "updated_at",
  pageSize: 100,
  async page(http: HttpClient, _partition, { token, size }) {
    const answer = await http.get("/v1/articles", Answer, { cursor: token, limit: size });
    return { items: answer.articles, token: answer.next_cursor, end: answer.next_cursor === null };
  },
  clock,
  position: (article) => clock.positionAt(Date.parse(article.updated_at)),
  key: (article) => article.id,
  settleMs: 60_000,
  records: (article) => [article],
});
