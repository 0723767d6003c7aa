import { listAll, once, path, Refusal, type SourceContext } from "@gapless/core";
import * as z from "zod";
import { listOf, NotionApi, type Request } from "./api.ts";
import type { Config } from "./config.ts";
import { Listed, Whole } from "./objects.ts";

const Me = z.object({ id: z.string(), bot: z.object({ workspace_id: z.string().nullish() }).nullish() });
const Listing = listOf(Listed);

export interface ListingPage {
  objects: Whole[];
  cursor: string | undefined;
  /** The listing ended at Notion's cap of 10,000 results, not at its end. */
  isCapped: boolean;
}

export const NOTHING_SHARED =
  "No page is shared with the integration. In Notion, open a page's menu, choose Connections and add it; its subpages come along.";

/** One workspace, as far as it is shared with the integration. */
export class Notion {
  readonly api: NotionApi;
  readonly context: SourceContext;

  constructor(config: Config, context: SourceContext) {
    this.api = new NotionApi(config.credentials, context);
    this.context = context;
  }

  async workspaceId(): Promise<string> {
    const me = await this.api.call({ path: "users/me", subject: { name: "its own user" } }, Me);
    return me.bot?.workspace_id ?? me.id;
  }

  async check(): Promise<void> {
    await this.workspaceId();
    const found = await this.api.call(
      { path: "search", body: { page_size: 1 }, subject: { name: "pages" } },
      Listing,
    );
    if (found.results.length === 0) this.context.warn(NOTHING_SHARED);
  }

  readonly dataSources: () => Promise<Whole[]> = once(() =>
    listAll(
      async (cursor) => {
        const filter = { property: "object", value: "data_source" };
        const page = await this.#list({
          path: "search",
          body: { filter },
          page: { cursor },
          subject: { name: "data sources" },
        });
        if (page.isCapped)
          this.context.warn("Notion lists only 10,000 data sources. The others are left out.");
        return { records: page.objects, token: page.cursor };
      },
      ({ id }) => id,
    ),
  );

  /** A page of a search or a query, fetched once for all the streams that follow pages. */
  listPages(request: Request): Promise<ListingPage> {
    return this.context.share(["pages", "blocks", "comments"], JSON.stringify(request), () =>
      this.#list(request),
    );
  }

  /** Every item of a list that has no cap. */
  all<Item extends z.ZodType<{ id: string }, { id: string }>>(
    request: Request,
    item: Item,
  ): Promise<z.input<Item>[]> {
    const shape = listOf(item);
    return listAll<z.input<Item>>(
      async (cursor) => {
        const page = await this.api.call({ ...request, page: { cursor } }, shape);
        return { records: page.results, token: page.has_more ? page.next_cursor : undefined };
      },
      ({ id }) => id,
    );
  }

  /** Gives `fallback`, with a warning, for what Notion withholds. */
  async unlessRefused<T>(work: Promise<T>, fallback: T): Promise<T> {
    try {
      return await work;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.context.warn(error.message);
      return fallback;
    }
  }

  async #list(request: Request): Promise<ListingPage> {
    const page = await this.api.call(request, Listing);
    const objects = await Promise.all(page.results.map((listed) => this.#whole(listed)));
    return {
      objects: objects.flat(),
      cursor: (page.has_more && page.next_cursor) || undefined,
      isCapped: page.request_status?.type === "incomplete",
    };
  }

  async #whole(listed: z.input<typeof Listed>): Promise<Whole[]> {
    const { id, object, created_time, last_edited_time } = listed;
    if (created_time && last_edited_time) return [{ ...listed, created_time, last_edited_time }];
    const route = object === "page" ? path`pages/${id}` : path`data_sources/${id}`;
    const fetched = this.api.call({ path: route, subject: { name: `${object} ${id}` } }, Whole);
    return this.unlessRefused(
      fetched.then((whole) => [whole]),
      [],
    );
  }
}
