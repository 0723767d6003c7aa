// Listings that count rows, read in pages that overlap, so that no row can slip between two of them.
import type { PageSize, SizedValue } from "../requests/page-size.ts";
import type { ListPage } from "../streams/list.ts";
import { broken, Chain, type Identify } from "./chain.ts";

export interface CountedPage<Row> {
  records: Row[];
  /** False only on the service's own word, or for a page without rows. */
  more: boolean;
}

/** The share of a page that is asked for again. More deletions than that between two pages cost a request. */
const OVERLAP = 0.05;

/** One page of a listing by offset, which starts at 0. */
export function byOffset<Row>(
  token: string | undefined,
  fetch: (offset: number) => Promise<CountedPage<Row>>,
  identify?: Identify<Row>,
): Promise<ListPage<Row>> {
  return overlapping(token, async (start) => ({ ...(await fetch(start)), start }), identify);
}

/** One page of a listing by page number, which starts at 1. Its size is varied, so that the pages overlap. */
export function byPageNumber<Row>(
  token: string | undefined,
  size: PageSize,
  fetch: (page: SizedValue, perPage: SizedValue) => Promise<CountedPage<Row>>,
  identify?: Identify<Row>,
): Promise<ListPage<Row>> {
  const fetchAround = async (offset: number): Promise<CountedPage<Row> & { start: number }> => {
    let asked = pageAt(offset, size.current);
    // The size may be halved between two tries of the request.
    const ask = (most: number): typeof asked => {
      asked = pageAt(offset, most);
      return asked;
    };
    const page = await fetch(
      size.map((most) => ask(most).number),
      size.map((most) => ask(most).size),
    );
    return { ...page, start: (asked.number - 1) * asked.size };
  };
  return overlapping(token, fetchAround, identify);
}

async function overlapping<Row>(
  token: string | undefined,
  fetchFrom: (offset: number) => Promise<CountedPage<Row> & { start: number }>,
  identify: Identify<Row> | undefined,
): Promise<ListPage<Row>> {
  const chain = new Chain(token, { offset: 0, rows: 0 }, identify);
  const { offset, rows } = chain.next;
  for (const back of new Set([Math.ceil(rows * OVERLAP), Math.ceil(rows / 2), rows])) {
    const { records, more, start } = await fetchFrom(Math.max(0, offset - back));
    if (!chain.join(records)) continue;
    return chain.page(more ? { offset: start + records.length, rows: records.length || rows } : undefined);
  }
  throw broken();
}

/** Of the pages of half to all of `most` rows that hold the row at `offset`, the one that goes furthest past it. */
function pageAt(offset: number, most: number): { number: number; size: number } {
  const pages = Array.from({ length: Math.floor(most / 2) + 1 }, (_, less) => most - less).map((size) => ({
    number: Math.floor(offset / size) + 1,
    size,
  }));
  return pages.reduce((best, page) => (page.number * page.size > best.number * best.size ? page : best));
}
