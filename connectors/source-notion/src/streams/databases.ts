import { field, list, path, type Stream } from "@gapless/core";
import type { Notion } from "../client.ts";
import { documentFields, RichTextField } from "../fields.ts";
import { fieldOf, Identified } from "../objects.ts";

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
  async parents(notion: Notion) {
    const { context } = notion;
    const attempts = (await notion.dataSources()).map((source) =>
      context.attempt({ id: `the database of data source ${source.id}` }, () =>
        notion.whole("data_source", source),
      ),
    );
    const ids = context
      .succeeded(await Promise.all(attempts))
      .map((source) => fieldOf(source, "parent", "database_id"));
    return [...new Set(ids.filter((id) => typeof id === "string"))];
  },
  async page(notion, _token, id) {
    const request = { path: path`databases/${id}`, subject: { name: `database ${id}` } };
    return { records: [await notion.callAbout(request, Identified)] };
  },
});
