import type * as z from "zod";
import { RequestFailed } from "../errors.ts";
import { PageSize } from "../requests/page-size.ts";
import { MOST_RESTARTS, type Named, type Sized, StaleToken, type StreamShape } from "./stream.ts";

export interface ListPage<Item> {
  records: Item[];
  /** Empty or absent on the last page. */
  token?: string | null | undefined;
}

/** Read whole on every sync. */
export interface List<Service, Schema extends z.ZodType, Parent> extends StreamShape<Schema> {
  /** The largest page, for a list whose `page` asks for `size` records. */
  pageSize?: number;
  /** The list is read once for each. One that is refused or keeps failing costs only its own records. */
  parents?(service: Service): Promise<readonly Parent[]>;
  /** Names a parent that is neither an id nor an object with an `id`. */
  identify?(parent: Parent): Named;
  page(
    service: Service,
    token: string | undefined,
    parent: Parent,
    request: Sized,
  ): Promise<ListPage<z.input<Schema>>>;
}

type FetchPage<Item> = (token: string | undefined, size: PageSize) => Promise<ListPage<Item>>;

/** Every item of a paged listing, each once. `pageSize` is the largest page, where `page` asks for a size. */
export async function listAll<Item>(
  page: FetchPage<Item>,
  keyOf: (item: Item) => string,
  pageSize?: number,
): Promise<Item[]> {
  return (await Array.fromAsync(pagesOf(page, keyOf, pageSize))).flat();
}

/** A refused or repeated token restarts the listing. It never counts as its end. */
export async function* pagesOf<Item>(
  page: FetchPage<Item>,
  keyOf: (item: Item) => string,
  pageSize = Infinity,
): AsyncGenerator<Item[]> {
  const size = new PageSize(pageSize);
  const keys = new Set<string>();
  const isNew = (item: Item): boolean => keys.size < keys.add(keyOf(item)).size;
  for (let restarts = 0; ; restarts++) {
    const tokens = new Set<string>();
    try {
      for (let token: string | undefined; ; ) {
        const answer = await page(token, size);
        yield answer.records.filter(isNew);
        if (!answer.token) return;
        if (tokens.has(answer.token)) throw new StaleToken("The service repeated a page token");
        token = answer.token;
        tokens.add(token);
      }
    } catch (error) {
      if (!(error instanceof StaleToken)) throw error;
      if (restarts === MOST_RESTARTS) {
        throw new RequestFailed(`${error.message}, also after the listing was restarted. Run again later.`);
      }
    }
  }
}
