import {
  checkEach,
  FILE_STREAM,
  LinkedFiles,
  listAll,
  once,
  path,
  Refusal,
  type SomeRecords,
  type SourceContext,
  SystemError,
} from "@gapless/core";
import * as z from "zod";
import { cursorAfter, isIncomplete, LARGEST_PAGE, List, NotionApi, type Request } from "./api.ts";
import { Capabilities } from "./capabilities.ts";
import type { Config } from "./config.ts";
import { answerBehind } from "./errors.ts";
import { FILE_HOSTS } from "./files/hosts.ts";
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
import { OmittedDatabases } from "./omitted/databases.ts";
import { Subpages } from "./omitted/subpages.ts";

const PAGE_STREAMS = ["pages", "blocks", "comments", "page_content", FILE_STREAM];
const FEWEST_LOOKS = 10;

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
  readonly config: Config;
  readonly subpages: Subpages;
  readonly databases: OmittedDatabases = new OmittedDatabases(this);
  readonly downloads: LinkedFiles;
  /** Set once Notion has refused comments for lack of the capability. */
  lacksComments = false;
  readonly #capabilities: Capabilities;
  readonly #lookedAt = new Map<string, Whole>();

  constructor(config: Config, context: SourceContext) {
    this.api = new NotionApi(config.credentials, context);
    this.context = context;
    this.config = config;
    this.subpages = new Subpages(context, config.start_date);
    this.downloads = new LinkedFiles(context, FILE_HOSTS);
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

  async dataSources(): Promise<Whole[]> {
    const { sources, isCapped } = await this.#dataSources();
    if (isCapped)
      this.context.leaveOut(
        { id: "further data sources" },
        "Notion lists only 10,000 data sources. The others are left out.",
      );
    this.databases.leaveOutUnread();
    return sources;
  }

  readonly #dataSources: () => Promise<{ sources: Whole[]; isCapped: boolean }> = once(async () => {
    let isCapped = false;
    const body = { filter: { property: "object", value: "data_source" } };
    const listed = await listAll(
      async (cursor, size) => {
        const request = { path: "search", body, page: { cursor, size }, subject: { name: "data sources" } };
        const page = await this.#list(request, "data_source");
        isCapped ||= page.isCapped;
        return { records: page.objects, token: page.cursor };
      },
      ({ id }) => id,
      LARGEST_PAGE,
    );
    const sources = placed(listed, this.presentMinute);
    return { sources: [...sources, ...(await this.databases.sourcesBeside(sources))], isCapped };
  });

  async omittedPages(): Promise<Whole[]> {
    const { pages, unread } = await this.#omittedPages();
    for (const id of unread)
      this.context.leaveOut(
        { id: `subpage ${id}` },
        `Notion did not give the subpage ${id}, which its search leaves out too.`,
      );
    return pages;
  }

  /** No listing shows their edits, so each sync first looks at those that have gone longest without a look. */
  readonly #omittedPages: () => Promise<{ pages: Whole[]; unread: string[] }> = once(async () => {
    const stalest = this.subpages
      .omitted()
      .slice(0, Math.max(FEWEST_LOOKS, this.config.recheck_pages_per_sync));
    const looks = stalest.map(async (known) => {
      const look = await this.context.optional(async () => ({ page: await this.find("page", known.id) }));
      this.subpages.lookedAt(known.id, look ? look.page : known);
      if (look?.page) this.#lookedAt.set(known.id, look.page);
      return look?.page ? [] : known.id;
    });
    const unread = (await Promise.all(looks)).flat();
    return { pages: this.subpages.omitted(), unread };
  });

  async omittedPage(id: string): Promise<Whole> {
    return (
      this.#lookedAt.get(id) ?? this.context.share(PAGE_STREAMS, `page ${id}`, () => this.#fetch("page", id))
    );
  }

  /** A page of a search or a query, fetched once for all the streams that follow pages. */
  listPages(request: Request): Promise<ListingPage> {
    const key = JSON.stringify([request.path, request.body, request.page?.cursor]);
    return this.context.share(PAGE_STREAMS, key, () => this.#list(request, "page"));
  }

  /** Reads what lies under one version of a page once for all of `streams`. A reading with a failure is not kept. */
  sharedUnder<Item>(
    page: Whole,
    streams: readonly string[],
    read: () => Promise<SomeRecords<Item>>,
  ): Promise<SomeRecords<Item>> {
    const key = `${streams} of ${page.id} ${page.last_edited_time}`;
    return this.context.share(streams, key, read, ({ missing }) => !missing);
  }

  /** The blocks or comments under one object, as far as they can be read. */
  async itemsUnder(request: Request): Promise<SomeRecords<Identified>> {
    const read = new Map<string, Identified>();
    let missing: unknown;
    try {
      const records = await listAll(
        async (cursor, size) => {
          const page = await this.callAbout({ ...request, page: { cursor, size } }, List);
          if (isIncomplete(page))
            missing ??= new SystemError(`Notion lists only some of ${request.subject.name}.`);
          const records = checkEach(Identified, page.results, request.subject.name).flatMap((entry) => {
            if ("value" in entry) return [entry.value];
            missing ??= entry.error;
            return [];
          });
          for (const item of records) read.set(item.id, item);
          return { records, token: cursorAfter(page) };
        },
        ({ id }) => id,
        LARGEST_PAGE,
      );
      return { records, missing };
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
    const records = checkEach(Identified, page.results, request.subject.name).flatMap((entry) => {
      if ("value" in entry) return [entry.value];
      this.context.leaveOut(entry.part, `An entry among ${request.subject.name} has no id, and is left out.`);
      return [];
    });
    // A wiki's query can list its data sources among its pages.
    const wanted = records.filter((object) => kind !== "page" || fieldOf(object, "object") !== "data_source");
    return {
      objects: await Promise.all(wanted.map((object) => this.#completed(kind, object))),
      cursor: cursorAfter(page),
      isCapped: isIncomplete(page),
    };
  }

  /** The whole page waits for this, so a failure gets only a brief try here. */
  async #completed(kind: Kind, object: Identified): Promise<Listed> {
    if (isWhole(object)) return object;
    const { id } = object;
    return (await this.context.optional(() => this.#fetch(kind, id))) ?? { id, isPlaceholder: true };
  }
}
