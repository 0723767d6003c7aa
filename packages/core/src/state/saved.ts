// What other programs, such as the command line, may do with a saved state.
import type { JsonObject } from "../json.ts";
import { readState, serialiseState } from "./format.ts";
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

/** A state from which history is read again. It keeps the account, and changes that only a feed knows of. */
export function forgetHistory(stream: string, saved: JsonObject): JsonObject {
  const { account, lastSync, aside, partitions } = readState(stream, saved);
  return serialiseState({
    account,
    lastSync,
    aside,
    partitions: partitions.map(({ id, name, scope, feed, aside }) => {
      const changes = aside?.filter(({ kind }) => kind === "change");
      if (feed?.lists) return { id, name, scope };
      return { id, name, scope, feed, aside: changes?.length ? changes : undefined };
    }),
  });
}
