import { byOffset, field, type HttpClient, listAll, type Stream, timeWindows } from "@gapless/core";
import * as z from "zod";

const Charge = z.object({ id: z.string(), created_at: z.string(), updated_at: z.string() });
const Answer = z.object({ charges: z.array(Charge), has_more: z.boolean() });

export const charges: Stream<HttpClient> = timeWindows({
  name: "charges",
  description: "Every charge, and each change to it.",
  record: field.object({
    ...field.each(field.text, "id text"),
    ...field.each(field.timestamp, "created_at updated_at"),
  }),
  primaryKey: ["id"],
  cursorField: "created_at",
  windowMs: 31 * 86_400_000,
  earliest: new Date("2025-01-01"),
  window: (http: HttpClient, { from, to }) =>
    listAll(
      (token, size) =>
        byOffset(token, async (offset) => {
          const query = { from: from.toISOString(), to: to.toISOString(), offset, limit: size };
          const answer = await http.get("/v1/charges", Answer, query);
          return { records: answer.charges, more: answer.has_more };
        }),
      (charge) => charge.id,
      100,
    ),
  time: (charge) => Date.parse(charge.created_at),
  changedAt: (charge) => Date.parse(charge.updated_at),
});
