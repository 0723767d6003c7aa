// Makes the views that a query needs. Any other is an outline: it has the columns, and fails if its rows are read,
// so that it can be made then. That way a query fetches no stream in vain, and never finds one empty by mistake.
import { type DuckDBConnection, quotedIdentifier, quotedString } from "@duckdb/node-api";
import { folderViews, type StreamSchema } from "@gapless/archive";
import type { Telling } from "../readable.ts";
import { addCommonViews, COMMON_VIEWS } from "./common-views.ts";
import type { Mentions } from "./mentions.ts";
import type { Scratch } from "./scratch.ts";
import { type OpenArchive, type StreamFiles, streamFiles } from "./stream-files.ts";

export interface NamedArchive extends OpenArchive {
  /** The schema that is named after its file. */
  dataset: string;
}

interface View {
  dataset: string;
  name: string;
  state: "missing" | "outline" | "made";
  /** A query that has its columns. */
  columns(): Promise<string>;
  make(): Promise<void>;
}

const MAIN = "main";
const NOT_MADE = "gapless has yet to make view number ";
/** DuckDB's own databases and schemas. */
const TAKEN_NAME = /^(?:main|memory|temp|system|information_schema|pg_catalog)$/i;

const relationOf = ({ dataset, name }: Pick<View, "dataset" | "name">): string =>
  ["memory", dataset, name].map(quotedIdentifier).join(".");

export class Views {
  readonly #connection: DuckDBConnection;
  readonly #mentions: Mentions;
  readonly #context: { scratch: Scratch; telling: Telling };
  readonly #views: View[];
  readonly #files = new Map<object, StreamFiles>();

  /** The connection is not the query's own, whose statements may change its defaults. */
  constructor(
    connection: DuckDBConnection,
    { archives, isAlone }: { archives: NamedArchive[]; isAlone: boolean },
    mentions: Mentions,
    context: { scratch: Scratch; telling: Telling },
  ) {
    this.#connection = connection;
    this.#mentions = mentions;
    this.#context = context;
    const own = archives.flatMap((archive) => {
      const { dataset } = archive;
      if (!isAlone) return this.#viewsOf(archive, dataset);
      const hasAlias = mentions.has(dataset) && !TAKEN_NAME.test(dataset);
      return [MAIN, ...(hasAlias ? [dataset] : [])].flatMap((each) => this.#viewsOf(archive, each));
    });
    // A stream of another source may have a common view's name.
    const isTaken = own.some(
      ({ dataset, name }) => dataset === MAIN && COMMON_VIEWS.includes(name.toLowerCase()),
    );
    this.#views = [...(isTaken ? [] : this.#commonViews(archives)), ...own];
  }

  /** As a query would name them. */
  get names(): string[] {
    return this.#views.map(({ dataset, name }) => (dataset === MAIN ? name : `${dataset}.${name}`));
  }

  /** Makes those that the SQL names, unless they are made. */
  async prepare(): Promise<void> {
    const { has, mayRead, looksAtCatalog } = this.#mentions;
    for (const dataset of new Set(this.#views.map((view) => view.dataset)))
      await this.#connection.run(`CREATE SCHEMA IF NOT EXISTS ${quotedIdentifier(dataset)}`);
    for (const view of this.#views) {
      if (mayRead(view.name) && (view.dataset === MAIN || has(view.dataset))) await this.#make(view);
    }
    if (looksAtCatalog) await this.#outlineAll();
  }

  /** Answers whether a statement that failed with this message is worth another try, and readies the views for it. */
  async mend(message: string): Promise<boolean> {
    const wanted = this.#views[Number(message.split(NOT_MADE)[1]?.match(/^\d+/)?.[0])];
    if (wanted && wanted.state !== "made") {
      await this.#make(wanted);
      return true;
    }
    if (!isUnknownView(message) || this.#views.every(({ state }) => state !== "missing")) return false;
    await this.#outlineAll();
    return true;
  }

  async haveFilesChanged(): Promise<boolean> {
    const changes = await Promise.all(Array.from(this.#files.values(), (files) => files.haveChanged()));
    return changes.includes(true);
  }

  /** Has the next `prepare` make the views again, over the files that are there then. */
  forgetFiles(): void {
    this.#files.clear();
    for (const view of this.#views) view.state = "missing";
  }

  /** Throws if a damaged part explains the message. */
  async blame(message: string): Promise<void> {
    for (const files of this.#files.values()) await files.blame(message);
  }

  async #make(view: View): Promise<void> {
    if (view.state !== "made") await view.make();
    view.state = "made";
  }

  async #outlineAll(): Promise<void> {
    for (const view of this.#views) if (view.state === "missing") await this.#outline(view);
  }

  async #outline(view: View): Promise<void> {
    const failure = `error(${quotedString(NOT_MADE + this.#views.indexOf(view))})`;
    const described = await this.#connection.runAndReadAll(`DESCRIBE ${await view.columns()}`);
    const columns = described
      .getRows()
      .map(([name, type]) => `${failure}::${type} AS ${quotedIdentifier(String(name))}`);
    await this.#create(view, `SELECT ${columns.join(", ")} WHERE ${failure}`);
    view.state = "outline";
  }

  async #create(view: View, query: string): Promise<void> {
    await this.#connection.run(`CREATE OR REPLACE VIEW ${relationOf(view)} AS ${query}`);
  }

  #viewsOf(named: NamedArchive, dataset: string): View[] {
    const filesOf = async (schema: StreamSchema): Promise<StreamFiles> => {
      const files = this.#files.get(schema.stream) ?? (await streamFiles(named, schema, this.#context));
      this.#files.set(schema.stream, files);
      return files;
    };
    const all = folderViews(named.reader.schemas, named.archive.listChanges(), dataset);
    const views = all.map(({ name, schema, reads, query }): View => {
      const view: View = {
        dataset,
        name,
        state: "missing",
        columns: query,
        make: async () => {
          const read = views.find((other) => other.name === reads);
          if (read) await this.#make(read);
          await this.#create(view, await query((await filesOf(schema)).folder));
        },
      };
      return view;
    });
    return views;
  }

  /** They are made together. */
  #commonViews(named: NamedArchive[]): View[] {
    const byAddress = new Map(named.map(({ archive }) => [archive.store.address(""), archive]));
    const add = async (isRead: boolean): Promise<void> => {
      for (const view of views) await this.#connection.run(`DROP VIEW IF EXISTS ${relationOf(view)}`);
      await addCommonViews(this.#connection, [...byAddress.values()], { ...this.#context, isRead });
    };
    const views = COMMON_VIEWS.map(
      (name): View => ({
        dataset: MAIN,
        name,
        state: "missing",
        columns: async () => {
          if (views.every(({ state }) => state === "missing")) await add(false);
          return `FROM ${quotedIdentifier(name)}`;
        },
        make: async () => {
          await add(true);
          for (const view of views) view.state = "made";
        },
      }),
    );
    return views;
  }
}

export function isUnknownView(message: string): boolean {
  return /^Catalog Error: Table with name .* does not exist/.test(message);
}
