// Finds the conversations that `channel_filter` means.
import type { Conversation } from "./conversation.ts";

const LINK = /^https:\/\/[\w.-]+\.slack\.com\/(?:archives|client\/\w+)\/(\w+)/;

export interface Matched {
  conversations: Conversation[];
  /** As they were typed. */
  unmatched: string[];
}

function folded(name: string): string {
  return name.normalize().toLowerCase();
}

/** `namesOf` gives a person's names, by which a direct message is known. */
export function matchFilter(
  filter: readonly string[],
  all: readonly Conversation[],
  namesOf: (user: string) => readonly string[] = () => [],
): Matched {
  const meant = (typed: string): string => folded(LINK.exec(typed)?.[1] ?? typed.replace(/^[#@]\s*/, ""));
  const wanted = new Set(filter.map(meant));
  const found = new Set<string>();
  const conversations = all.filter(({ id, name, user }) => {
    const names = [id, name, user, ...(user ? namesOf(user) : [])].flatMap((each) =>
      each ? folded(each) : [],
    );
    const matching = names.filter((each) => wanted.has(each));
    for (const each of matching) found.add(each);
    return matching.length > 0;
  });
  return { conversations, unmatched: filter.filter((typed) => !found.has(meant(typed))) };
}
