// Which mail the config selects, as searches and as a test of one message. Nothing here makes a request.
import { sameName } from "@gapless/google";
import * as z from "zod";
import type { Label, Outline } from "./answers.ts";
import type { Config } from "./config.ts";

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

const HIDDEN_LABELS = ["SPAM", "TRASH"];
const LABEL_OPERATORS = /\b(is|in|label|category|has):/i;
const Scope = z.object({ labels: z.array(z.string()), query: z.string(), spam: z.boolean() });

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

export function secondOf(message: Outline): number {
  return Math.floor(Number(message.internalDate ?? 0) / 1000);
}

export class Filter {
  readonly query: string | undefined;
  readonly scope: string | undefined;
  readonly unknownLabels: string[] = [];
  /** The first second that is read. */
  readonly start: number | undefined;
  readonly #labelIds: string[] | undefined;
  readonly #includesHidden: boolean;

  constructor(config: Config, labels: Label[]) {
    const wanted = config.label_ids.filter(Boolean);
    const { query, include_spam_and_trash: spam, start_date } = config;
    this.query = query;
    this.start = start_date === undefined ? undefined : Math.floor(start_date / 1000);
    this.#includesHidden = spam;
    const ids = wanted.flatMap((given) => {
      const label =
        labels.find(({ id }) => id === given) ?? labels.find(({ name }) => sameName(name ?? "", given));
      if (!label) this.unknownLabels.push(given);
      return label?.id ?? [];
    });
    this.#labelIds = wanted.length > 0 ? [...new Set(ids)].sort() : undefined;
    if (this.#labelIds || query || spam) this.scope = JSON.stringify({ labels: this.#labelIds, query, spam });
  }

  /** The search without regard to labels. */
  search(bounds: Bounds): Search {
    const after = bounds.after ?? -Infinity;
    const q = queryOf({ ...bounds, after: Math.max(after, (this.start ?? -Infinity) - 1) }, this.query);
    return { q, includeSpamTrash: this.#includesHidden };
  }

  searches(bounds: Bounds): Search[] {
    const search = this.search(bounds);
    return (
      this.#labelIds?.map((id) => ({
        ...search,
        labelIds: [id],
        includeSpamTrash: this.#showsHidden(id),
      })) ?? [search]
    );
  }

  /** Everything but the query, which only Gmail can judge. */
  admits(message: Outline): boolean {
    const labelIds = message.labelIds ?? [];
    const isHidden = labelIds.some((id) => HIDDEN_LABELS.includes(id));
    const hasLabel = this.#labelIds?.some(
      (id) => labelIds.includes(id) && (!isHidden || this.#showsHidden(id)),
    );
    return (
      (hasLabel ?? (!isHidden || this.#includesHidden)) && secondOf(message) >= (this.start ?? -Infinity)
    );
  }

  /** Whether a change of labels can bring a message in that was left out before. */
  mayLetIn(added: string[], removed: string[]): boolean {
    return (
      LABEL_OPERATORS.test(this.query ?? "") ||
      added.some((id) => this.#labelIds?.includes(id)) ||
      (!this.#includesHidden && removed.some((id) => HIDDEN_LABELS.includes(id)))
    );
  }

  /** Naming SPAM or TRASH as a label asks for its mail. */
  #showsHidden(labelId: string): boolean {
    return this.#includesHidden || HIDDEN_LABELS.includes(labelId);
  }
}

/** A narrower filter keeps what was read. A wider one reads the mailbox again. */
export function scopeCovers(saved: string | undefined, scope: string | undefined): boolean {
  const [old, now] = [saved, scope].map(readScope);
  if (!old || !now) return false;
  const needsHidden = now.spam || (!old.labels && now.labels?.some((id) => HIDDEN_LABELS.includes(id)));
  return (
    (!old.query || old.query === now.query) &&
    (old.spam === true || !needsHidden) &&
    (!old.labels || (now.labels?.every((id) => old.labels?.includes(id)) ?? false))
  );
}

function readScope(scope = "{}"): Partial<z.infer<typeof Scope>> | undefined {
  try {
    return Scope.partial().parse(JSON.parse(scope));
  } catch {
    return undefined;
  }
}
