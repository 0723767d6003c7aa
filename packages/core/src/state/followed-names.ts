// A name in the config goes on meaning what it has matched, so that a rename does not end its reading.
import { digestOf } from "../digest.ts";
import { entriesIn } from "../input/names.ts";
import { jsonIn } from "../json.ts";

/** How the name of each such memory begins. */
export const FOLLOWED_NAMES = "names in ";

export class FollowedNames {
  /** By a digest of what was typed, which may be a telephone number: a list of ids. */
  readonly #memory: Map<string, string>;
  readonly #partitionNames: () => [id: string, name: string][];

  constructor(
    memory: Map<string, string>,
    typed: readonly string[],
    partitionNames: () => [id: string, name: string][],
  ) {
    this.#memory = memory;
    this.#partitionNames = partitionNames;
    const wanted = new Set([...typed, ...typed.flatMap(entriesIn)].map(digestOf));
    for (const key of memory.keys()) if (!wanted.has(key)) memory.delete(key);
  }

  /** It has matched something in an earlier sync. */
  knows(typed: string): boolean {
    return this.#memory.has(digestOf(typed));
  }

  /**
   * Remembers the ids that `typed` matches now, and gives those that it matched only in earlier syncs.
   * For a state from before names were followed, `isMeant` judges the name that a partition had then.
   */
  formerIds(typed: string, matching: readonly string[], isMeant?: (name: string) => boolean): string[] {
    const key = digestOf(typed);
    const saved = jsonIn(this.#memory.get(key) ?? "");
    const named = (): string[] => this.#partitionNames().flatMap(([id, name]) => (isMeant?.(name) ? id : []));
    const before = Array.isArray(saved) ? saved.map(String) : matching.length === 0 && isMeant ? named() : [];
    // An id needs no following.
    const all = new Set([...before, ...matching].filter((id) => id !== typed));
    if (all.size > 0) this.#memory.set(key, JSON.stringify([...all].sort()));
    return [...all].filter((id) => !matching.includes(id));
  }
}

/** The warning for what is read only because it once had the name. */
export function renamedWarning(setting: string, typed: string, names: readonly string[]): string {
  return `"${typed}" in ${setting} once matched what is now ${names.join(", ")}. That is still read; put its new name or its id in place of the old name.`;
}
