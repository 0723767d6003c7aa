import { exportCursor, field, type HttpClient, StaleToken, type Stream, statusOf } from "@gapless/core";
import * as z from "zod";

const Answer = z.object({ orders: z.array(z.object({})), cursor: z.string(), has_more: z.boolean() });

export const orders: Stream<HttpClient> = exportCursor({
  name: "orders",
  description: "Every order, and each change to it.",
  record: field.object({ id: field.text, text: field.text, updated_at: field.timestamp }),
  primaryKey: ["id"],
  cursorField: "updated_at",
  pageSize: 100,
  async page(http: HttpClient, { cursor, since, size }) {
    const query = { cursor, start_time: since?.toISOString(), limit: size };
    const answer = await http.get("/v1/orders/export", Answer, query).catch((error: unknown) => {
      throw statusOf(error) === 410 ? new StaleToken("The export's cursor has expired") : error;
    });
    return { records: answer.orders, cursor: answer.cursor, more: answer.has_more };
  },
});
