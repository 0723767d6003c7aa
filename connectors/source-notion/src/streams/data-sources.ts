import { field, type Stream, timeline } from "@gapless/core";
import { importState } from "../airbyte-state.ts";
import type { Notion } from "../client.ts";
import { documentFields, NamedProperties, named, Parent, RichTextField } from "../fields.ts";
import { versionOf } from "../listing/by-page.ts";
import { editMinute, minutes, SETTLE_MS } from "../objects.ts";

export const dataSources: Stream<Notion> = timeline({
  name: "data_sources",
  description: "The tables inside databases, each with its schema.",
  record: field.object({
    ...documentFields,
    title: RichTextField,
    description: RichTextField,
    database_parent: Parent,
    is_inline: field.flag,
    properties: NamedProperties,
  }),
  primaryKey: ["id"],
  cursorField: "last_edited_time",
  clock: minutes,
  pageSize: Infinity,
  settleMs: SETTLE_MS,
  // The listing is fetched whole in any case, since every data source's rows are read.
  partitions: async () => [{ id: "search", name: "all data sources", relist: "always" as const }],
  page: async (notion: Notion) => ({ items: await notion.dataSources(), end: true }),
  position: (source) => editMinute(source),
  key: ({ id }) => id,
  nameOf: ({ id }) => `data source ${id}`,
  find: (notion, _partition, id) => notion.find("data_source", id),
  version: (source) => versionOf(source, source.last_edited_time),
  async records(listed, { service }) {
    const source = await service.whole("data_source", listed);
    return [{ ...source, properties: named(source) }];
  },
  importState,
});
