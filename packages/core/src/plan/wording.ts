// Puts what could not be read into sentences. Many things of one cause make one, with a count.

export interface Unread {
  name: string;
  cause: string;
}

const MOST_NAMES = 20;
// Some causes never read alike, and a thousand messages would hide each other.
const MOST_SENTENCES = 10;

/** A cause without the request, names and ids in it, so that the same fault of many things reads the same. */
export function kindOfCause({ name, cause }: Unread): string {
  const wordsOf = (text: string): string[] => text.split(/[\s(),:/.]+/);
  const named = new Set(wordsOf(name));
  const words = wordsOf(cause.replace(/ failing on .*? \(/, " "));
  return words
    .filter((word, index) => words[index - 1] === "HTTP" || !(named.has(word) || /\d/.test(word)))
    .join(" ");
}

/** A sentence for each cause. `state` finishes "X is ..." and "3 things are ...". */
export function sentences(things: readonly Unread[], state: string): string[] {
  const groups = [...Map.groupBy(things, kindOfCause).values()];
  if (groups.length > MOST_SENTENCES) groups.push(groups.splice(MOST_SENTENCES - 1).flat());
  return groups.map((group) => {
    const names = [...new Set(group.map(({ name }) => name))].sort();
    const cause = group[0]?.cause;
    if (names.length === 1) return `${names[0]} is ${state}. ${cause}`;
    const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
    return `${names.length} things are ${state}: ${names.slice(0, MOST_NAMES).join(", ")}${more}. For example: ${cause}`;
  });
}
