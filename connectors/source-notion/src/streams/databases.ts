import { field, list, path, type Stream } from "@gapless/core";
import * as z from "zod";
import type { Notion } from "../client.ts";
import { documentFields, RichTextField } from "../fields.ts";

export const databases: Stream<Notion> = list({
  name: "databases",
  description: "The containers of data sources.",
  record: field.object({
    ...documentFields,
    title: RichTextField,
    description: RichTextField,
    is_inline: field.flag,
    data_sources: field.list(field.object({ id: field.text, name: field.text })),
  }),
  primaryKey: ["id"],
  // Search does not return containers.
  parents: async (notion: Notion) => [
    ...new Set((await notion.dataSources()).flatMap((source) => source.parent?.database_id ?? [])),
  ],
  async page(notion, _token, id) {
    const request = { path: path`databases/${id}`, subject: { name: `database ${id}` } };
    return { records: [await notion.api.call(request, z.object({ id: z.string() }))] };
  },
});
