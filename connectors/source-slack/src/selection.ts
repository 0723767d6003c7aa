// Finds the conversations that `channel_filter` means.
import { namesIn } from "@gapless/core";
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
  const named = all.map((conversation) => {
    const { id, name, user } = conversation;
    const names = [id, name, user, ...(user ? namesOf(user) : [])];
    return { conversation, names: names.flatMap((each) => (each ? folded(each) : [])) };
  });
  const known = new Set(named.flatMap(({ names }) => names));
  const isKnown = (typed: string): boolean => known.has(meant(typed));
  const given = namesIn(filter, isKnown);
  const wanted = new Set(given.map(meant));
  return {
    conversations: named.flatMap(({ conversation, names }) =>
      names.some((each) => wanted.has(each)) ? conversation : [],
    ),
    unmatched: given.filter((typed) => !isKnown(typed)),
  };
}
