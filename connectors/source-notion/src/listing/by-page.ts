// What `pages`, `blocks` and `comments` share: a timeline of pages by edit time.
import { randomUUID } from "node:crypto";
import type { Page, PageRequest, Partition, Reading, Records } from "@gapless/core";
import { importState } from "../airbyte-state.ts";
import { LARGEST_PAGE } from "../api.ts";
import type { Notion } from "../client.ts";
import { editMinute, fieldOf, isPlaceholder, minutes, plainText, type Whole } from "../objects.ts";
import { rowsPage } from "./rows.ts";
import { searchPage } from "./search.ts";

export interface Listing extends Partition {
  name: string;
  kind: "search" | "trash" | "rows";
  /** False for a page that another listing delivers. */
  owns(page: Whole): boolean;
}

// Edit times are rounded down, and search finds a change only some time later.
export const SETTLE_MS = 5 * 60_000;

/** Search has the pages outside data sources, and each data source's query has its rows. */
export async function liveListings(notion: Notion): Promise<Listing[]> {
  const { context } = notion;
  // While they cannot be listed, search stands in for their queries.
  const listed = await context.attempt({ id: "the list of data sources" }, notion.dataSources);
  const sources = context.succeeded([listed]).flat();
  const queried = new Set<unknown>(sources.map(({ id }) => id));
  const search: Listing = {
    id: "search",
    name: "pages outside databases",
    kind: "search",
    // A query leaves out archived rows.
    owns: (page) =>
      !isInTrash(page) &&
      (fieldOf(page, "is_archived") === true || !queried.has(fieldOf(page, "parent", "data_source_id"))),
  };
  // A data source is shared whole, so no old row can turn up later.
  const rows = sources.map(
    (source): Listing => ({
      id: source.id,
      name: plainText(fieldOf(source, "title")) || source.id,
      kind: "rows",
      relist: "never",
      owns: () => true,
    }),
  );
  return [search, ...rows];
}

/** Trashing may leave a page's edit time as it was, so the whole trash is listed on every sync. */
export const TRASH: Listing = {
  id: "trash",
  name: "trash",
  kind: "trash",
  relist: "always",
  owns: isInTrash,
};

export function isInTrash(page: Whole): boolean {
  return fieldOf(page, "in_trash") === true;
}

/** What a placeholder stands for is unknown, so it is never taken for a version that was delivered. */
export function versionOf(object: Whole, version: string): string {
  return isPlaceholder(object) ? randomUUID() : version;
}

/** Makes a stream's `records`, which `read` gives for each page that the listing owns. */
export function forOwnPages<Row>(
  read: (page: Whole, reading: Reading<Notion, Listing>) => Records<Row> | Promise<Records<Row>>,
): typeof read {
  return (listed, reading) => {
    const readIfOwned = (page: Whole): ReturnType<typeof read> =>
      reading.partition.owns(page) ? read(page, reading) : [];
    return isPlaceholder(listed)
      ? reading.service.whole("page", listed).then(readIfOwned)
      : readIfOwned(listed);
  };
}

function mayOwn(listing: Listing, page: Whole): boolean {
  return isPlaceholder(page) || listing.owns(page);
}

export const byPage = {
  cursorField: "last_edited_time",
  clock: minutes,
  pageSize: LARGEST_PAGE,
  settleMs: SETTLE_MS,
  page: (notion: Notion, listing: Listing, request: PageRequest): Promise<Page<Whole>> =>
    listing.kind === "rows"
      ? rowsPage(notion, listing, request)
      : searchPage(notion, request, listing.kind === "trash"),
  position: editMinute as (page: Whole) => bigint,
  key: (page: Whole): string => page.id,
  nameOf: (page: Whole): string => `page ${page.id}`,
  find: (notion: Notion, _listing: Listing, id: string): Promise<Whole | undefined> =>
    notion.find("page", id),
  size: (page: Whole, listing: Listing): number => Number(mayOwn(listing, page)),
  version: (page: Whole, listing: Listing): string | undefined =>
    listing.kind !== "rows" && mayOwn(listing, page)
      ? versionOf(page, `${listing.kind} ${editMinute(page)}`)
      : undefined,
  importState,
};
