// A data source's query takes time bounds, and each different filter gets its own 10,000 results.
import { type Page, type PageRequest, path } from "@gapless/core";
import * as z from "zod";
import type { Notion } from "../client.ts";
import { editMinute, minuteOf, placed, timeText, type Whole } from "../objects.ts";
import { unreachable } from "./unreachable.ts";

const Minute = z.string().transform(BigInt).optional();
const Place = z.object({
  cursor: z.string().optional(),
  isCapped: z.boolean().optional(),
  /** The edit minute of the query's first row. */
  first: Minute,
  /** The edit minute of the previous page's last row. */
  last: Minute,
  /** Set while one edit minute, which holds more rows than the cap, is read by creation time. */
  minute: Minute,
  createdUpTo: Minute,
});
type Place = z.output<typeof Place>;

const tokenOf = (place: Place): string =>
  JSON.stringify(place, (_key, value: unknown) => (typeof value === "bigint" ? String(value) : value));

function bound(
  timestamp: string,
  edge: "on_or_before" | "on_or_after",
  minute: bigint | undefined,
): object[] {
  return minute === undefined ? [] : [{ timestamp, [timestamp]: { [edge]: timeText(minute) } }];
}

export async function rowsPage(
  notion: Notion,
  source: { id: string; name: string },
  { olderThan, newerThan, token, size }: PageRequest,
): Promise<Page<Whole>> {
  const place = Place.parse(JSON.parse(token ?? "{}"));
  const { minute, createdUpTo } = place;
  const and = [
    ...bound(
      "last_edited_time",
      "on_or_before",
      minute ?? (olderThan === undefined ? undefined : olderThan - 1n),
    ),
    ...bound(
      "last_edited_time",
      "on_or_after",
      minute ?? (newerThan === undefined ? undefined : newerThan + 1n),
    ),
    ...bound("created_time", "on_or_before", createdUpTo),
  ];
  const sorts = [
    { timestamp: minute === undefined ? "last_edited_time" : "created_time", direction: "descending" },
  ];
  const page = await notion.listPages({
    path: path`data_sources/${source.id}/query`,
    // A wiki would list its data sources too.
    body: { sorts, result_type: "page", ...(and.length > 0 && { filter: { and } }) },
    page: { cursor: place.cursor, size },
    subject: { name: `the rows of ${source.name}` },
  });
  const top = olderThan === undefined ? notion.presentMinute : olderThan - 1n;
  const items = placed(page.objects, minute ?? place.last ?? top);
  const last = items.at(-1);
  const first = place.first ?? (items[0] && editMinute(items[0]));
  const isCapped = place.isCapped || page.isCapped;

  if (page.cursor)
    return {
      items,
      token: tokenOf({
        ...place,
        isCapped,
        first,
        last: last ? editMinute(last) : place.last,
        cursor: page.cursor,
      }),
    };
  if (!isCapped) return minute === undefined ? { items, end: true } : { items, reached: minute };
  if (!last) return { items, stuck: unreachable(`rows of ${source.name}`, (newerThan ?? -1n) + 1n, first) };
  // With no token, core asks again from the last minute seen.
  if (minute === undefined)
    return { items, token: editMinute(last) === first ? tokenOf({ minute: first }) : undefined };

  const created = minuteOf(last.created_time);
  if (created !== createdUpTo) return { items, token: tokenOf({ minute, createdUpTo: created }) };
  const leftOpen = { downTo: minute, warning: unreachable(`rows of ${source.name}`, minute, minute) };
  return { items, leftOpen, token: tokenOf({ minute, createdUpTo: created - 1n }) };
}
