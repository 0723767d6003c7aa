// Search can leave out a database as well, which is then known only by its block in a page.
import { path, Refusal, type SourceContext } from "@gapless/core";
import * as z from "zod";
import type { Request } from "../api.ts";
import { fieldOf, Identified, Whole } from "../objects.ts";

// A linked view of a database has such a block too, and Notion refuses it for good.
const ASK_AGAIN_AFTER_MS = 30 * 86_400_000;

const Database = z.object({ data_sources: z.array(Identified).nullish() });

interface Workspace {
  context: SourceContext;
  callAbout<Shape extends z.ZodType>(request: Request, shape: Shape): Promise<z.input<Shape>>;
}

/** The databases that pages hold and search lacks, each with the time at which Notion last refused it. */
export class OmittedDatabases {
  readonly #notion: Workspace;
  #listed: ReadonlySet<unknown> = new Set();
  #unread: string[] = [];

  constructor(notion: Workspace) {
    this.#notion = notion;
  }

  get #memory(): Map<string, string> {
    return this.#notion.context.memory("databases", ["blocks"]);
  }

  metBlock({ id }: Identified): void {
    if (!this.#listed.has(id) && !this.#memory.has(id)) this.#memory.set(id, "0");
  }

  /** Their data sources, given those that search has listed. */
  async sourcesBeside(listed: readonly Whole[]): Promise<Whole[]> {
    const { context } = this.#notion;
    this.#listed = new Set(listed.map((source) => fieldOf(source, "parent", "database_id")));
    for (const id of this.#memory.keys()) if (this.#listed.has(id)) this.#memory.delete(id);
    const known = [...this.#memory.keys()];
    const due = [...this.#memory].filter(
      ([, refusedAt]) => !(Math.abs(context.serviceTime() - Number(refusedAt)) < ASK_AGAIN_AFTER_MS),
    );
    const answers = await Promise.all(
      due.map(async ([id]) => ({ id, sources: await context.optional(() => this.#sourcesOf(id)) })),
    );
    const given = new Set(answers.filter(({ sources }) => sources?.length).map(({ id }) => id));
    this.#unread = known.filter((id) => !given.has(id));
    const ids = new Set(listed.map(({ id }) => id));
    return answers.flatMap(({ sources = [] }) => sources).filter(({ id }) => ids.size < ids.add(id).size);
  }

  /** Also those that were refused too recently to be asked for again. */
  leaveOutUnread(): void {
    for (const id of this.#unread)
      this.#notion.context.leaveOut(
        { id: `database ${id}` },
        `Skipped the database ${id}, which a page holds but Notion does not give. A linked view is one such; its rows come with the original, if that is shared.`,
      );
  }

  async #sourcesOf(id: string): Promise<Whole[]> {
    const notion = this.#notion;
    try {
      const database = await notion.callAbout(
        { path: path`databases/${id}`, subject: { name: `database ${id}` } },
        Database,
      );
      if (!database.data_sources?.length) throw new Refusal("It has no data source.");
      return await Promise.all(
        database.data_sources.map((source) =>
          notion.callAbout(
            { path: path`data_sources/${source.id}`, subject: { name: `data source ${source.id}` } },
            Whole,
          ),
        ),
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#memory.set(id, String(notion.context.serviceTime()));
      return [];
    }
  }
}
