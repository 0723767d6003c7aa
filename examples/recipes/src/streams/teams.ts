import { byLink, field, type HttpClient, list, type Stream } from "@gapless/core";
import * as z from "zod";

const Answer = z.array(z.object({}));

export const teams: Stream<HttpClient> = list({
  name: "teams",
  description: "Every team.",
  record: field.object({ id: field.text, text: field.text }),
  primaryKey: ["id"],
  page: (http: HttpClient, token) =>
    byLink(token, async (link) => {
      const { body, links } = await http.request(link ?? "/v1/teams", Answer);
      return { records: body, next: links.next };
    }),
});
