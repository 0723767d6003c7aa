// What other programs, such as the command line, may do with a saved state.
import type { JsonObject } from "../json.ts";
import { FOLLOWED_NAMES } from "./followed-names.ts";
import { readState, serialiseState } from "./format.ts";
import { SavedMemories } from "./memories.ts";
import type { Finished, PartitionState, StreamState } from "./state.ts";

export interface ParsedPartition extends PartitionState {
  /** @deprecated Format 1's name for `finished`. */
  forgotten?: Finished | undefined;
}

export interface ParsedState extends StreamState {
  partitions: ParsedPartition[];
}

export function parseState(stream: string, saved: JsonObject): ParsedState {
  const state = readState(stream, saved);
  const partitions = state.partitions.map((each) =>
    each.finished ? { ...each, forgotten: each.finished } : each,
  );
  return { ...state, partitions };
}

/** A state from which history is read again. It keeps the account, what names have matched, and changes that only a feed knows of. */
export function forgetHistory(stream: string, saved: JsonObject): JsonObject {
  const { account, lastSync, aside, partitions } = readState(stream, saved);
  const memories = Object.entries(SavedMemories.safeParse(saved.memory).data ?? {});
  const followed = memories.filter(([name]) => name.startsWith(FOLLOWED_NAMES));
  const state = serialiseState({
    account,
    lastSync,
    aside,
    partitions: partitions.map(({ id, name, scope, feed, aside }) => {
      const changes = aside?.filter(({ kind }) => kind === "change");
      if (feed?.lists) return { id, name, scope };
      return { id, name, scope, feed, aside: changes?.length ? changes : undefined };
    }),
  });
  return followed.length > 0 ? { ...state, memory: Object.fromEntries(followed) } : state;
}
