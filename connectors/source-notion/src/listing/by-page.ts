// What `pages`, `blocks` and `comments` share: a timeline of pages by edit time.
import type { Page, PageRequest, Partition } from "@gapless/core";
import { importState } from "../airbyte-state.ts";
import { LARGEST_PAGE } from "../api.ts";
import type { Notion } from "../client.ts";
import { editMinute, minutes, plainText, type Whole } from "../objects.ts";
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
  const sources = await notion.dataSources();
  const queried = new Set(sources.map(({ id }) => id));
  const search: Listing = {
    id: "search",
    name: "pages outside databases",
    kind: "search",
    // A query leaves out archived rows.
    owns: (page) =>
      !page.in_trash && (page.is_archived === true || !queried.has(page.parent?.data_source_id ?? "")),
  };
  // A data source is shared whole, so no old row can turn up later.
  const rows = sources.map(
    ({ id, title }): Listing => ({
      id,
      name: plainText(title) || id,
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
  owns: (page) => page.in_trash === true,
};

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
  size: (page: Whole, listing: Listing): number => Number(listing.owns(page)),
  version: (page: Whole, listing: Listing): string | undefined =>
    listing.kind !== "rows" && listing.owns(page) ? `${listing.kind} ${editMinute(page)}` : undefined,
  importState,
};
