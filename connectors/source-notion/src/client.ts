import {
  type ListPage,
  listAll,
  once,
  path,
  Refusal,
  type SomeRecords,
  type SourceContext,
} from "@gapless/core";
import * as z from "zod";
import { LARGEST_PAGE, List, NotionApi, type Request } from "./api.ts";
import { Capabilities } from "./capabilities.ts";
import type { Config } from "./config.ts";
import { answerBehind } from "./errors.ts";
import {
  fieldOf,
  Identified,
  isPlaceholder,
  isWhole,
  type Listed,
  minutes,
  placed,
  Whole,
} from "./objects.ts";

const Me = z.object({ id: z.string(), bot: z.object({ workspace_id: z.string().nullish() }).nullish() });

export type Kind = "page" | "data_source";

export interface ListingPage {
  objects: Listed[];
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
  readonly #capabilities: Capabilities;

  constructor(config: Config, context: SourceContext) {
    this.api = new NotionApi(config.credentials, context);
    this.context = context;
    this.#capabilities = new Capabilities(this.api);
  }

  /** By Notion's clock. */
  get presentMinute(): bigint {
    return minutes.positionAt(this.context.serviceTime());
  }

  async workspaceId(): Promise<string> {
    const me = await this.api.call({ path: "users/me", subject: { name: "its own user" } }, Me);
    return me.bot?.workspace_id ?? me.id;
  }

  async check(): Promise<void> {
    await this.workspaceId();
    const found = await this.api.call(
      { path: "search", body: { page_size: 1 }, subject: { name: "pages" } },
      List,
    );
    if (found.results.length === 0) this.context.warn(NOTHING_SHARED);
  }

  /** A request about one object. Notion's 403 then means a missing capability only if it gives one for others too. */
  async callAbout<Shape extends z.ZodType>(request: Request, shape: Shape): Promise<z.input<Shape>> {
    try {
      return await this.api.call(request, shape);
    } catch (error) {
      const answer = answerBehind(error);
      if (answer?.status !== 403 || !(await this.#capabilities.allow(request.subject))) throw error;
      throw new Refusal(`Skipped ${request.subject.name}: Notion withholds it (${answer.message}).`);
    }
  }

  readonly dataSources: () => Promise<Whole[]> = once(async () => {
    const body = { filter: { property: "object", value: "data_source" } };
    const listed = await listAll(
      async (cursor, size) => {
        const request = { path: "search", body, page: { cursor, size }, subject: { name: "data sources" } };
        const page = await this.#list(request, "data_source");
        if (page.isCapped)
          this.context.warn("Notion lists only 10,000 data sources. The others are left out.");
        return { records: page.objects, token: page.cursor };
      },
      ({ id }) => id,
      LARGEST_PAGE,
    );
    return placed(listed, this.presentMinute);
  });

  /** A page of a search or a query, fetched once for all the streams that follow pages. */
  listPages(request: Request): Promise<ListingPage> {
    const key = JSON.stringify([request.path, request.body, request.page?.cursor]);
    return this.context.share(["pages", "blocks", "comments"], key, () => this.#list(request, "page"));
  }

  /** One page of a list that has no cap. */
  itemsOf(page: z.input<typeof List>, { subject }: Request): ListPage<Identified> {
    const records = page.results.filter((item): item is Identified => {
      if (Identified.safeParse(item).success) return true;
      this.context.warn(
        `An entry among ${subject.name} has no id, and is left out: ${JSON.stringify(item).slice(0, 200)}`,
      );
      return false;
    });
    return { records, token: page.has_more ? page.next_cursor : undefined };
  }

  /** The blocks or comments under one object, as far as they can be read. */
  async itemsUnder(request: Request): Promise<SomeRecords<Identified>> {
    const read = new Map<string, Identified>();
    try {
      const records = await listAll(
        async (cursor, size) => {
          const page = this.itemsOf(
            await this.callAbout({ ...request, page: { cursor, size } }, List),
            request,
          );
          for (const item of page.records) read.set(item.id, item);
          return page;
        },
        ({ id }) => id,
        LARGEST_PAGE,
      );
      return { records };
    } catch (error) {
      if (read.size === 0) throw error;
      return { records: [...read.values()], missing: error };
    }
  }

  /** The object itself, which for a placeholder takes a request. */
  async whole(kind: Kind, object: Whole): Promise<Whole> {
    return isPlaceholder(object) ? this.#fetch(kind, object.id) : object;
  }

  /** Gives nothing for an object that is gone, or no longer shared. */
  find(kind: Kind, id: string): Promise<Whole | undefined> {
    return this.#fetch(kind, id).catch((error: unknown) =>
      answerBehind(error)?.body.code === "object_not_found" ? undefined : Promise.reject(error),
    );
  }

  #fetch(kind: Kind, id: string): Promise<Whole> {
    const route = kind === "page" ? path`pages/${id}` : path`data_sources/${id}`;
    return this.callAbout({ path: route, subject: { name: `${kind} ${id}` } }, Whole);
  }

  async #list(request: Request, kind: Kind): Promise<ListingPage> {
    const page = await (request.path === "search"
      ? this.api.call(request, List)
      : this.callAbout(request, List));
    const { records, token } = this.itemsOf(page, request);
    // A wiki's query can list its data sources among its pages.
    const wanted = records.filter((object) => kind !== "page" || fieldOf(object, "object") !== "data_source");
    return {
      objects: await Promise.all(wanted.map((object) => this.#completed(kind, object))),
      cursor: token ?? undefined,
      isCapped: page.request_status?.type === "incomplete",
    };
  }

  /** The whole page waits for this, so a failure gets only a brief try here. */
  async #completed(kind: Kind, object: Identified): Promise<Listed> {
    if (isWhole(object)) return object;
    const { id } = object;
    return (await this.context.optional(() => this.#fetch(kind, id))) ?? { id, isPlaceholder: true };
  }
}
