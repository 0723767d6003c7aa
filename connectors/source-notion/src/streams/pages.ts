import { deletedNow, deletionFields, field, type Stream, timeline } from "@gapless/core";
import type * as z from "zod";
import type { Notion } from "../client.ts";
import { documentFields, NamedProperties, named } from "../fields.ts";
import { byPage, liveListings, TRASH } from "../listing/by-page.ts";
import type { Whole } from "../objects.ts";
import { completeProperties, cutProperties } from "../properties.ts";

const PageRecord = field.object({ ...documentFields, properties: NamedProperties, ...deletionFields });

const recordsOf = (page: Whole): z.input<typeof PageRecord>[] => [
  { ...page, properties: named(page.properties) },
];

export const pages: Stream<Notion> = timeline({
  name: "pages",
  description: "Pages and database rows, with their whole properties. A trashed page arrives as a deletion.",
  record: PageRecord,
  primaryKey: ["id"],
  ...byPage,
  partitions: async (notion: Notion) => [...(await liveListings(notion)), TRASH],
  records(page, { service, partition }) {
    if (!partition.owns(page)) return [];
    if (page.in_trash) return recordsOf({ ...page, ...deletedNow() });
    const cut = cutProperties(page);
    return cut.length > 0 ? completeProperties(service, page, cut).then(recordsOf) : recordsOf(page);
  },
});
