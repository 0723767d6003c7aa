// Puts what could not be read into sentences. Many things of one cause make one, with a count.

export interface Unread {
  name: string;
  cause: string;
}

const MOST_NAMES = 20;
const MOST_REFUSALS_IN_FULL = 3;
// Some causes never read alike, and a thousand messages would hide each other.
const MOST_SENTENCES = 10;

/** A cause without the request, names and ids in it, so that the same fault of many things reads the same. */
function kindOfCause({ name, cause }: Unread): string {
  const wordsOf = (text: string): string[] => text.split(/[\s(),:/.]+/);
  const named = new Set(wordsOf(name));
  const words = wordsOf(cause.replace(/ failing on .*? \(/, " "));
  return words
    .filter((word, index) => words[index - 1] === "HTTP" || !(named.has(word) || /\d/.test(word)))
    .join(" ");
}

/** The first names, and how many more there are. */
export function someNames(names: readonly string[]): string {
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
  return `${names.slice(0, MOST_NAMES).join(", ")}${more}`;
}

/** A sentence for each cause. `state` finishes "X is ..." and "3 things are ...". */
export function sentences(things: readonly Unread[], state: string): string[] {
  return byCause(things).map((group) => sentenceOf(group, state));
}

/** A refusal's own words name the thing and the fix, so a few of one kind are said as they are. */
export function refusalSentences(refused: readonly Unread[], state: string): string[] {
  return byCause(refused).flatMap((group) =>
    group.length > MOST_REFUSALS_IN_FULL ? sentenceOf(group, state) : group.map(({ cause }) => cause),
  );
}

/** At most a few groups, of which the last may hold all the rarer causes. */
export function byCause<Thing extends Unread>(things: readonly Thing[]): Thing[][] {
  const groups = [...Map.groupBy(things, kindOfCause).values()];
  if (groups.length > MOST_SENTENCES) groups.push(groups.splice(MOST_SENTENCES - 1).flat());
  return groups;
}

/** It reads the same in whatever order the things failed, so that two streams do not both say it. */
function sentenceOf(group: readonly Unread[], state: string): string {
  const names = [...new Set(group.map(({ name }) => name))].sort();
  const cause = group.find(({ name }) => name === names[0])?.cause;
  if (names.length === 1) return `${names[0]} is ${state}. ${cause}`;
  return `${names.length} things are ${state}: ${someNames(names)}. For example: ${cause}`;
}
