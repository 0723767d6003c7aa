// Listings in pages, behind opaque tokens that can expire.

interface Remainder<Item> {
  request: string;
  items: Item[];
}

export interface PageSizes {
  usual: number;
  largest: number;
}

export class Pages<Item> {
  /** Makes pages shorter than asked for, or empty, with more to come. */
  shorten: (size: number) => number = (size) => size;
  /** A request for more than this fails, wherever a route asks `isTooHeavy`. */
  heaviest = Infinity;
  readonly #remainders = new Map<string, Remainder<Item>>();
  #issued = 0;

  /** Gives nothing for a token that has expired, or that was issued for other parameters. */
  serve(
    query: URLSearchParams,
    sizes: PageSizes,
    list: () => Item[],
  ): { items: Item[]; nextPageToken?: string } | undefined {
    const free = ["pageToken", "maxResults", "fields"];
    const request = JSON.stringify([...query].filter(([name]) => !free.includes(name)).sort());
    const token = query.get("pageToken");
    const listing = token ? this.#remainders.get(token) : { request, items: list() };
    if (listing?.request !== request) return undefined;
    const size = this.shorten(Math.min(Number(query.get("maxResults")) || sizes.usual, sizes.largest));
    if (listing.items.length <= size) return { items: listing.items };
    const nextPageToken = `page/${++this.#issued}==`;
    this.#remainders.set(nextPageToken, { request, items: listing.items.slice(size) });
    return { items: listing.items.slice(0, size), nextPageToken };
  }

  isTooHeavy(query: URLSearchParams, sizes: PageSizes): boolean {
    return Math.min(Number(query.get("maxResults")) || sizes.usual, sizes.largest) > this.heaviest;
  }

  expireTokens(): void {
    this.#remainders.clear();
  }
}
