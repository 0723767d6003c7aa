// Which mail the config selects, as searches and as a test of one message. Nothing here makes a request.
import { namesIn } from "@gapless/core";
import { keptIn } from "@gapless/core/keeping";
import { nameKey } from "@gapless/google";
import { type Label, labelsOf, type Message, secondOf } from "./answers.ts";
import type { Config } from "./config.ts";
import { type Dependencies, dependenciesOf, searchName } from "./query.ts";
import type { FormerLabels } from "./renamed-labels.ts";
import { HIDDEN_LABELS, type Scope } from "./scope.ts";

export interface Search {
  q?: string | undefined;
  labelIds?: string[] | undefined;
  includeSpamTrash?: boolean;
}

/** Gmail's own operators, in epoch seconds. Whether they include their own second is undocumented. */
export interface Bounds {
  after?: number | undefined;
  before?: number | undefined;
  /** A further search term. */
  term?: string | undefined;
}

/** Gmail shows these system labels under other names than the API gives them. */
const SHOWN_NAMES = Object.entries({
  drafts: "DRAFT",
  bin: "TRASH",
  "sent mail": "SENT",
  chats: "CHAT",
  primary: "CATEGORY_PERSONAL",
  social: "CATEGORY_SOCIAL",
  promotions: "CATEGORY_PROMOTIONS",
  updates: "CATEGORY_UPDATES",
  forums: "CATEGORY_FORUMS",
});

export function queryOf({ after, before, term }: Bounds, query?: string): string | undefined {
  const terms = [
    after !== undefined && after > 0 && `after:${after}`,
    before !== undefined && `before:${before}`,
    term,
  ];
  // The brackets keep an OR in the user's query from swallowing the bounds.
  const grouped = query && /\bOR\b|\|/i.test(query) ? `(${query})` : query;
  return [...terms, grouped].filter(Boolean).join(" ") || undefined;
}

export class Filter {
  readonly query: string | undefined;
  readonly dependencies: Dependencies;
  readonly scope: Scope;
  readonly unknownLabels: string[] = [];
  readonly labelIds: string[] | undefined;
  readonly excludesDrafts: boolean;
  /** Under `keep`, the first second whose mail is kept. Otherwise 0. */
  readonly keptFrom: number;
  /** The first second that is read. */
  readonly #start: number | undefined;
  readonly #includesHidden: boolean;

  /** `listed` is absent where the labels are not needed, or could not be read. */
  constructor(config: Config, listed: Label[] | undefined, former: FormerLabels) {
    const labels = listed ?? [];
    const { query, include_spam_and_trash: spam, start_date } = config;
    this.query = query;
    this.dependencies = dependenciesOf(query);
    this.excludesDrafts = config.exclude_drafts;
    this.#start = start_date === undefined ? undefined : Math.floor(start_date / 1000);
    this.keptFrom = Math.floor((keptIn(config)?.from ?? 0) / 1000);
    this.#includesHidden = spam;

    const known = new Set(labels.map(({ id }) => id));
    const byName = new Map([
      ...SHOWN_NAMES.filter(([, id]) => known.has(id)),
      ...labels.map(({ id, name }): [string, string] => [nameKey(name ?? id), id]).reverse(),
    ]);
    const idOf = (given: string): string | undefined =>
      known.has(given) ? given : byName.get(nameKey(given));
    const wanted = namesIn(config.label_ids, (given) => idOf(given) !== undefined || former.knows(given));
    const ids = wanted.flatMap((given) => {
      const id = idOf(given);
      const matching = id ? [id] : [];
      const found = [...matching, ...former.idsOf(given, matching)];
      if (found.length === 0) this.unknownLabels.push(given);
      return found;
    });
    this.labelIds = wanted.length > 0 ? [...new Set(ids)].sort() : undefined;

    const { labelNames, ageing } = this.dependencies;
    const named = labels.filter(({ id, name }) => id !== name && labelNames.includes(searchName(name ?? "")));
    this.scope = {
      labels: this.labelIds,
      query: query || undefined,
      spam,
      excludesDrafts: this.excludesDrafts || undefined,
      named: listed && labelNames.length > 0 ? named.map(({ id }) => id).sort() : undefined,
      ages: ageing.length > 0 || undefined,
    };
  }

  /** The search without regard to labels. */
  search(bounds: Bounds): Search {
    const after = Math.max(bounds.after ?? -Infinity, (this.#start ?? -Infinity) - 1);
    const term = [bounds.term, this.excludesDrafts && "-is:draft"].filter(Boolean).join(" ");
    return { q: queryOf({ ...bounds, after, term }, this.query), includeSpamTrash: this.#includesHidden };
  }

  searches(bounds: Bounds): Search[] {
    const search = this.search(bounds);
    return (
      this.labelIds?.map((id) => ({
        ...search,
        labelIds: [id],
        includeSpamTrash: this.#showsHidden(id),
      })) ?? [search]
    );
  }

  /** Everything but the query, which only Gmail can judge. */
  admits(message: Message): boolean {
    const labelIds = labelsOf(message);
    const isHidden = !this.dependencies.namesHidden && labelIds.some((id) => HIDDEN_LABELS.includes(id));
    const hasLabel = this.labelIds?.some(
      (id) => labelIds.includes(id) && (!isHidden || this.#showsHidden(id)),
    );
    return (
      (hasLabel ?? (!isHidden || this.#includesHidden)) &&
      !this.isExcludedDraft(message) &&
      (secondOf(message) ?? Infinity) >= (this.#start ?? -Infinity)
    );
  }

  /** For the mails of a thread, which Gmail gives whatever their age. */
  isAgedOut(message: { internalDate?: unknown }): boolean {
    return this.keptFrom > 0 && Number(message.internalDate ?? Number.NaN) < this.keptFrom * 1000;
  }

  isExcludedDraft(message: { labelIds?: unknown }): boolean {
    return this.excludesDrafts && labelsOf(message).includes("DRAFT");
  }

  /** Whether a change of labels can bring a message in that was left out before. */
  mayLetIn(added: string[], removed: string[]): boolean {
    return (
      this.dependencies.isOfLabels ||
      added.some((id) => this.labelIds?.includes(id)) ||
      (this.excludesDrafts && removed.includes("DRAFT")) ||
      (!this.#includesHidden && removed.some((id) => HIDDEN_LABELS.includes(id)))
    );
  }

  /** Naming SPAM or TRASH as a label asks for its mail. */
  #showsHidden(labelId: string): boolean {
    return this.#includesHidden || HIDDEN_LABELS.includes(labelId);
  }
}
