import { byOffset, field, type HttpClient, list, type Stream } from "@gapless/core";
import * as z from "zod";

const Answer = z.object({ members: z.array(z.object({})), total: z.int() });

export const members: Stream<HttpClient> = list({
  name: "members",
  description: "Every member.",
  record: field.object({ id: field.text, text: field.text }),
  primaryKey: ["id"],
  pageSize: 100,
  page: (http: HttpClient, token, _parent, { size }) =>
    byOffset(token, async (offset) => {
      const { members, total } = await http.get("/v1/members", Answer, { offset, limit: size });
      return { records: members, more: offset + members.length < total };
    }),
});
