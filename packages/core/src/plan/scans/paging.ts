// How an ordered scan gets from one page to the next: by token, by bookmark, or else by position.
import { higher, lower } from "../../ranges/ranges.ts";
import type { PartitionState } from "../../state/state.ts";
import type { Item, Page } from "../../streams/reader.ts";
import { MOST_RESTARTS } from "../../streams/stream.ts";
import type { Read } from "../reads.ts";
import type { Paging, Scan, Taken } from "./scan.ts";

const WRONG_ORDER =
  'its listing is not newest first: a page has newer items than the one before. "page" must give the newest items within its bounds';

/** A range would close over all that an oldest-first listing has yet to show, so that mistake is caught first. */
export function checkOrder(
  paging: Paging | undefined,
  { items, token, reached }: Page,
): { items: Item[] } | { held: Item[] } | { fault: string } {
  const { held, highest } = paging ?? {};
  const goesOn = token !== undefined && reached === undefined && !paging?.tokens.includes(token);
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last) return held && goesOn ? { held } : { items: held ?? [] };
  if (highest !== undefined && items.every(({ position }) => position > highest))
    return { fault: WRONG_ORDER };
  if (!held) return goesOn && first.position < last.position ? { held: items } : { items };
  // A few may have been edited while the listing was read.
  const lowest = held.map(({ position }) => position).reduce(lower);
  const newer = items.filter(({ position }) => position > lowest);
  return newer.length > items.length / 2 ? { fault: WRONG_ORDER } : { items: [...held, ...items] };
}

/** Undefined where the next page is to be asked for by position. A token that repeats leads nowhere. */
export function followToken(
  paging: Paging | undefined,
  { asked, held }: Taken,
  { token, items }: Page,
): Paging | undefined {
  if (token === undefined || paging?.tokens.includes(token)) return undefined;
  const highest = items.length > 0 ? items.map(({ position }) => position).reduce(higher) : undefined;
  return { span: paging?.span ?? asked, tokens: [...(paging?.tokens ?? []), token], highest, held };
}

/** After a refused token. Undefined once that has happened too often. */
export function restart(scan: Scan): Scan | undefined {
  return scan.restarts < MOST_RESTARTS
    ? { ...scan, paging: undefined, restarts: scan.restarts + 1 }
    : undefined;
}

export function keepBookmark(
  state: PartitionState,
  { purpose }: Read,
  bookmark: string | undefined,
): PartitionState {
  if (bookmark === undefined) return state;
  // A head's unfinished part is the next sync's gap.
  return { ...state, bookmarks: { ...state.bookmarks, [purpose === "head" ? "gap" : purpose]: bookmark } };
}

export function dropBookmark(state: PartitionState, { purpose }: Read): PartitionState {
  if (!state.bookmarks) return state;
  const { [purpose]: _, ...others } = state.bookmarks;
  return { ...state, bookmarks: Object.keys(others).length > 0 ? others : undefined };
}
