// Finds the conversations that `channel_filter` means.

import { type FollowedNames, namesIn } from "@gapless/core";
import { type Conversation, nameOf } from "./conversation.ts";

const LINK = /^https:\/\/[\w.-]+\.slack\.com\/(?:archives|client\/\w+)\/(\w+)/;

export interface Matched {
  conversations: Conversation[];
  /** As they were typed. */
  unmatched: string[];
  /** What a name matched in earlier syncs alone, by its present name. */
  renamed: { typed: string; names: string[] }[];
}

function folded(name: string): string {
  return name.normalize().toLowerCase();
}

function meant(typed: string): string {
  return folded(LINK.exec(typed)?.[1] ?? typed.replace(/^[#@]\s*/, ""));
}

/** The conversations that each entry matches. `namesOf` gives a person's names, by which a direct message is known. */
export function matchFilter(
  filter: readonly string[],
  all: readonly Conversation[],
  followed: Pick<FollowedNames, "knows">,
  namesOf: (user: string) => readonly string[] = () => [],
): Map<string, Conversation[]> {
  const known = new Map<string, Conversation[]>();
  for (const conversation of all) {
    const { id, name, user } = conversation;
    const names = [id, name, user, ...(user ? namesOf(user) : [])].flatMap((each) =>
      each ? folded(each) : [],
    );
    for (const each of new Set(names)) known.set(each, [...(known.get(each) ?? []), conversation]);
  }
  const given = namesIn(filter, (typed) => known.has(meant(typed)) || followed.knows(typed));
  return new Map(given.map((typed) => [typed, known.get(meant(typed)) ?? []]));
}

export function withRenamed(
  matches: ReadonlyMap<string, Conversation[]>,
  all: readonly Conversation[],
  followed: FollowedNames,
): Matched {
  const byId = new Map(all.map((conversation) => [conversation.id, conversation]));
  const selected = new Set([...matches.values()].flat());
  const { unmatched, renamed }: Omit<Matched, "conversations"> = { unmatched: [], renamed: [] };
  for (const [typed, found] of matches) {
    const ids = found.map(({ id }) => id);
    const former = followed
      .formerIds(typed, ids, (name) => meant(name) === meant(typed))
      .flatMap((id) => byId.get(id) ?? []);
    for (const conversation of former) selected.add(conversation);
    if (former.length > 0) renamed.push({ typed, names: former.map(nameOf) });
    else if (found.length === 0) unmatched.push(typed);
  }
  return { conversations: all.filter((conversation) => selected.has(conversation)), unmatched, renamed };
}
