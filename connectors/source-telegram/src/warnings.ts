import type { SourceContext } from "@gapless/core";

/** Makes a warning's sentence from the things that it concerns, such as "A, B and 3 more". */
export type Wording = (names: string) => string;

const MOST_NAMES = 20;

/** Gathers what many chats can have in common, so that one cause makes one warning. */
export class Warnings {
  readonly #context: SourceContext;
  readonly #names = new Map<Wording, Set<string>>();

  constructor(context: SourceContext) {
    this.#context = context;
  }

  /**
   * Returns the sentence for the first thing of this cause, for where core wants one at once.
   * It is the same each time, and core says nothing twice.
   */
  add(wording: Wording, name: string): string {
    const names = this.#names.get(wording) ?? new Set();
    this.#names.set(wording, names.add(name));
    const [first = name] = names;
    return wording(first);
  }

  sayAll(): void {
    for (const [wording, names] of this.#names) this.#context.warn(wording(listed([...names])));
  }
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMES).join(", ");
  const more = names.length - MOST_NAMES;
  return more > 0 ? `${shown} and ${more} more (${names.length} in all)` : shown;
}
