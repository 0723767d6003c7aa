import { deletedNow, deletionFields, field, type Stream, timeline } from "@gapless/core";
import type * as z from "zod";
import type { Notion } from "../client.ts";
import { documentFields, NamedProperties, named } from "../fields.ts";
import { byPage, forOwnPages, listingsWithTrash } from "../listing/by-page.ts";
import { isInTrash, type Whole } from "../objects.ts";
import { completeProperties, cutProperties } from "../properties.ts";

const PageRecord = field.object({ ...documentFields, properties: NamedProperties, ...deletionFields });

const recordsOf = (page: Whole): z.input<typeof PageRecord>[] => [{ ...page, properties: named(page) }];

export const pages: Stream<Notion> = timeline({
  name: "pages",
  description: "Pages and database rows, with their whole properties. A trashed page arrives as a deletion.",
  record: PageRecord,
  primaryKey: ["id"],
  ...byPage,
  partitions: (notion: Notion, notes, saved) => listingsWithTrash(notion, notes, saved),
  records: forOwnPages((page, { service }) => {
    if (isInTrash(page)) return recordsOf({ ...page, ...deletedNow() });
    const cut = cutProperties(page);
    if (cut.length === 0) return recordsOf(page);
    return completeProperties(service, page, cut).then(({ page: completed, missing }) => ({
      records: recordsOf(completed),
      missing,
    }));
  }),
});
