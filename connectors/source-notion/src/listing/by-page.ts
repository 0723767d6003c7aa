// What the streams that follow pages share: a timeline of pages by edit time.
import { randomUUID } from "node:crypto";
import type { Page, PageRequest, Partition, Reading, Records, Saved } from "@gapless/core";
import { keptIn } from "@gapless/core/keeping";
import { importState } from "../airbyte-state.ts";
import { LARGEST_PAGE } from "../api.ts";
import type { Notion } from "../client.ts";
import {
  editMinute,
  fieldOf,
  isInTrash,
  isPlaceholder,
  minutes,
  plainText,
  SETTLE_MS,
  type Whole,
} from "../objects.ts";
import { rowsPage } from "./rows.ts";
import { searchPage } from "./search.ts";

export interface Listing extends Partition {
  name: string;
  kind: "search" | "trash" | "rows" | "omitted";
  /** False for a page that another listing delivers. */
  owns(page: Whole): boolean;
}

/** Search has the pages outside data sources, and each data source's query has its rows. Subpages that search omits are a listing of their own. */
export async function liveListings(notion: Notion, saved: Saved, trash?: "with trash"): Promise<Listing[]> {
  const { context } = notion;
  // While they cannot be listed, search stands in for their queries.
  const listed = await context.attempt({ id: "the list of data sources" }, () => notion.dataSources());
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
  const omitted: Listing = {
    id: "omitted",
    name: "subpages that search omits",
    kind: "omitted",
    relist: "always",
    owns: (page) => trash !== undefined || !isInTrash(page),
  };
  const hasOmitted = notion.subpages.omitted().length > 0 || saved.rangesOf(omitted.id) !== undefined;
  return [search, ...rows, ...(hasOmitted ? [omitted] : [])];
}

/** Trashing may leave a page's edit time as it was, so the whole trash is listed on every sync. */
export const TRASH: Listing = {
  id: "trash",
  name: "trash",
  kind: "trash",
  relist: "always",
  owns: isInTrash,
};

/**
 * Under `keep` an old page stays for as long as it lives, so its trashing must still be seen. The trash is then listed
 * as far back as any page was ever synced, which its note remembers.
 */
export async function listingsWithTrash(
  notion: Notion,
  notes: ReadonlyMap<string, string>,
  saved: Saved,
): Promise<Listing[]> {
  const live = await liveListings(notion, saved, "with trash");
  const kept = keptIn(notion.config);
  if (!kept) return [...live, TRASH];
  const synced = live.flatMap(({ id }) => saved.rangesOf(id)?.at(-1) ?? []);
  const earliest = synced.reduce(
    (time, { oldest }) => Math.min(time, minutes.timeOf(oldest)),
    Math.min(Number(notes.get(TRASH.id) ?? Infinity), kept.from),
  );
  const startDate = Math.max(earliest, kept.startDate ?? 0);
  return [...live, { ...TRASH, startDate, note: String(startDate) }];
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
    if (reading.partition.kind === "omitted")
      return reading.partition.owns(listed) ? reading.service.omittedPage(listed.id).then(readIfOwned) : [];
    return isPlaceholder(listed)
      ? reading.service.whole("page", listed).then(readIfOwned)
      : readIfOwned(listed);
  };
}

function mayOwn(listing: Listing, page: Whole): boolean {
  return isPlaceholder(page) || listing.owns(page);
}

async function listingPage(notion: Notion, listing: Listing, request: PageRequest): Promise<Page<Whole>> {
  if (listing.kind === "rows") return rowsPage(notion, listing, request);
  if (listing.kind === "omitted") return { items: await notion.omittedPages(), end: true };
  const page = await searchPage(notion, request, listing.kind === "trash");
  if (listing.kind === "search") notion.subpages.metInSearch(page.items);
  return page;
}

export const byPage = {
  cursorField: "last_edited_time",
  clock: minutes,
  pageSize: LARGEST_PAGE,
  settleMs: SETTLE_MS,
  page: listingPage,
  position: editMinute as (page: Whole) => bigint,
  key: (page: Whole): string => page.id,
  nameOf: (page: Whole): string => `page ${page.id}`,
  find: (notion: Notion, _listing: Listing, id: string): Promise<Whole | undefined> =>
    notion.find("page", id),
  size: (page: Whole, listing: Listing): number => Number(mayOwn(listing, page)),
  version: (page: Whole, listing: Listing): string | undefined =>
    listing.kind !== "rows" && mayOwn(listing, page)
      ? versionOf(
          page,
          `${isInTrash(page) || listing.kind === "trash" ? "trash" : "search"} ${editMinute(page)}`,
        )
      : undefined,
  importState,
};
