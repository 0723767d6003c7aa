import { byPageNumber, field, type HttpClient, list, type Stream } from "@gapless/core";
import * as z from "zod";

const Answer = z.object({ products: z.array(z.object({})), page: z.int(), total_pages: z.int() });

export const products: Stream<HttpClient> = list({
  name: "products",
  description: "Every product.",
  record: field.object({ id: field.text, text: field.text }),
  primaryKey: ["id"],
  pageSize: 100,
  page: (http: HttpClient, token, _parent, { size }) =>
    byPageNumber(token, size, async (page, per_page) => {
      const answer = await http.get("/v1/products", Answer, { page, per_page });
      return { records: answer.products, more: answer.page < answer.total_pages };
    }),
});
