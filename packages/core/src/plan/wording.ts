// Puts what could not be read into sentences. Many things of one cause make one, with a count.

export interface Unread {
  name: string;
  cause: string;
}

const MOST_NAMES = 20;

/** A cause without the names and ids in it, so that the same fault of many things reads the same. */
export function kindOfCause({ name, cause }: Unread): string {
  const words = new Set(name.split(/[\s()]+/));
  const kept = cause
    .split(/[\s(),:/]+/)
    .filter((word) => !words.has(word.replace(/\.$/, "")) && !/\d.{3}|.{3}\d/.test(word));
  return kept.join(" ");
}

/** A sentence for each cause. `state` finishes "X is ..." and "3 things are ...". */
export function sentences(things: readonly Unread[], state: string): string[] {
  return [...Map.groupBy(things, kindOfCause).values()].map((group) => {
    const names = [...new Set(group.map(({ name }) => name))];
    const cause = group[0]?.cause;
    if (names.length === 1) return `${names[0]} is ${state}. ${cause}`;
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
    return `${names.length} things are ${state}: ${names.slice(0, MOST_NAMES).join(", ")}${more}. For example: ${cause}`;
  });
}
