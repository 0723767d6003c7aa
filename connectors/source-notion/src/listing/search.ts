// Search has no time filter and a cap, so a span is reached by paging down to it, or up from the oldest page.
import { lower, type Page, type PageRequest, StaleToken } from "@gapless/core";
import * as z from "zod";
import { type ListingPage, NOTHING_SHARED, type Notion } from "../client.ts";
import { editMinute, placed, placedAt, type Whole } from "../objects.ts";
import { unreachable } from "./unreachable.ts";

// Deep searches have been seen to page without end.
const MOST_PAGES = 2000;

const Place = z.object({
  cursor: z.string().optional(),
  pages: z.number().default(0),
  /** The oldest minute that the search has come to. */
  minute: z.number().optional(),
  isCapped: z.boolean().optional(),
  wasRestarted: z.boolean().default(false),
  /** A search from the oldest page was found to get no further than this minute. */
  climbedTo: z.string().optional(),
});
type Place = z.output<typeof Place>;

function placeIn(text: string | undefined): Place {
  try {
    return Place.parse(JSON.parse(text ?? "{}"));
  } catch {
    return Place.parse({});
  }
}

type Search = (
  direction: "ascending" | "descending",
  cursor: string | undefined,
) => Promise<ListingPage | undefined>;

export async function searchPage(
  notion: Notion,
  request: PageRequest,
  inTrash: boolean,
): Promise<Page<Whole>> {
  const search: Search = (direction, cursor) => {
    const filter = { property: "object", value: "page", ...(inTrash && { in_trash: true }) };
    const body = { filter, sort: { timestamp: "last_edited_time", direction } };
    return notion
      .listPages({ path: "search", body, page: { cursor, size: request.size }, subject: { name: "pages" } })
      .catch((error: unknown) => {
        if (error instanceof StaleToken) return undefined;
        throw error;
      });
  };
  const { olderThan, newerThan, token } = request;
  const place = placeIn(token ?? (olderThan === undefined ? undefined : request.bookmark));
  const isBookmark = token === undefined && place.cursor !== undefined;
  const page = await search("descending", place.cursor);
  const top = olderThan === undefined ? notion.presentMinute : olderThan - 1n;
  const items = placed(
    page?.objects ?? [],
    place.minute === undefined ? top : lower(top, BigInt(place.minute)),
  );
  const [first, last] = [items[0], items.at(-1)];

  // A bookmark is safe only if its page begins above the span: then nothing in the span comes before it.
  const isUnsafe = isBookmark && !(first && olderThan !== undefined && editMinute(first) >= olderThan);
  if (isUnsafe || (!page && !place.wasRestarted)) {
    return { items: [], token: JSON.stringify({ wasRestarted: !isBookmark, climbedTo: place.climbedTo }) };
  }
  if (page && !place.cursor && !page.cursor && !first && !inTrash) notion.context.warn(NOTHING_SHARED);
  const isCapped = place.isCapped || page?.isCapped || undefined;
  if (page && !page.cursor && !isCapped) return { items, end: true };

  // The next run needs a page that begins above where this one may stop.
  const isOneMinute = first && last && editMinute(first) === editMinute(last);
  const bookmark =
    page && place.cursor && !isOneMinute
      ? JSON.stringify({ cursor: place.cursor, climbedTo: place.climbedTo, isCapped })
      : undefined;
  if (page?.cursor && page.cursor !== place.cursor && place.pages < MOST_PAGES) {
    return {
      items,
      bookmark,
      token: JSON.stringify({
        ...place,
        isCapped,
        cursor: page.cursor,
        pages: place.pages + 1,
        minute: last ? Number(editMinute(last)) : place.minute,
      }),
    };
  }
  if (last && newerThan !== undefined && editMinute(last) <= newerThan) return { items, end: true };
  if (request.isRecheck) return { items, stuck: "Search does not reach this far." };
  return { bookmark, ...(await climb(search, request, { items, place })) };
}

/** Reads the rest of the span from the oldest page upwards. */
async function climb(
  search: Search,
  { olderThan, newerThan }: PageRequest,
  { items, place }: { items: Whole[]; place: Place },
): Promise<Page<Whole>> {
  const last = items.at(-1);
  const lowest = Math.min(
    last ? Number(editMinute(last)) : (place.minute ?? Infinity),
    Number(olderThan ?? Infinity) - 1,
  );
  const top = Number.isFinite(lowest) ? BigInt(lowest) : undefined;
  const bottom = (newerThan ?? -1n) + 1n;
  if (place.climbedTo === String(bottom)) return { items, stuck: unreachable("pages", bottom, top) };

  const found = new Map(items.map((item) => [item.id, item]));
  let reached = bottom;
  let isCapped = false;
  for (let cursor: string | undefined, pages = 0; pages < MOST_PAGES; pages++) {
    const page = await search("ascending", cursor);
    for (const listed of page?.objects ?? []) {
      const object = placedAt(listed, reached);
      const minute = editMinute(object);
      if (minute > reached) reached = minute;
      if (minute >= bottom) found.set(object.id, object);
    }
    isCapped ||= page?.isCapped === true;
    const isAtEnd = page && !page.cursor && !isCapped;
    if (isAtEnd || (top !== undefined && reached > top)) return { items: [...found.values()], end: true };
    cursor = page?.cursor;
    if (!cursor) break;
  }
  return {
    items: [...found.values()],
    end: true,
    leftOpen: { downTo: reached, warning: unreachable("pages", reached, top) },
    bookmark: JSON.stringify({ cursor: place.cursor, climbedTo: String(reached) }),
  };
}
