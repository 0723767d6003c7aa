// The stored form of a stream's state.
import * as z from "zod";
import { ConfigError } from "../errors.ts";
import { describeIssue } from "../input/issues.ts";
import { listOf } from "../input/lists.ts";
import type { JsonObject } from "../json.ts";
import { migrateFormat1 } from "./format-1.ts";
import { brokenInvariant } from "./invariants.ts";
import { SavedMemories } from "./memories.ts";
import {
  openAside,
  openPartition,
  SavedAside,
  SavedPartition,
  serialiseAside,
  serialisePartition,
} from "./partition-format.ts";
import type { PartitionState, StreamState } from "./state.ts";

const FORMAT_VERSION = 2;

const SavedState = z.object({
  account: z.string().optional(),
  start: z.number().optional(),
  agedBefore: z.number().optional(),
  refresh: z.string().optional(),
  listsFiles: z.literal(true).optional(),
  lastSync: z.object({ at: z.number(), aheadMs: z.number(), certain: z.number().optional() }).optional(),
  versions: z.base64().optional(),
  digests: z.record(z.string(), z.string()).optional(),
  memory: SavedMemories.optional(),
  aside: listOf(SavedAside.transform(openAside)).optional(),
  partitions: z.array(z.unknown()),
});

export function isOwnState(saved: JsonObject): boolean {
  return "format_version" in saved;
}

export function unreadableState(stream: string, reason: string): ConfigError {
  return new ConfigError(
    `The saved state of "${stream}" cannot be read: ${reason}. Restore an earlier state, or clear this stream's state to read it again from the start.`,
  );
}

/** Opens a state of this format or an earlier one. */
export function readState(stream: string, saved: JsonObject): StreamState {
  const state = readStateInTurn(stream, saved);
  return { ...state, partitions: [...state.partitions] };
}

/** The same for a reader that keeps little of each partition. They are opened one at a time, in a single pass. */
export function readStateInTurn(
  stream: string,
  saved: JsonObject,
): Omit<StreamState, "partitions"> & { partitions: Iterable<PartitionState> } {
  const version = saved.format_version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new ConfigError(
      `The saved state of "${stream}" has format ${version}, from a newer Gapless. Upgrade this connector.`,
    );
  }
  if (version !== 1 && version !== FORMAT_VERSION)
    throw unreadableState(stream, '"format_version" is not a known version');
  const current = version === 1 ? migrateFormat1(saved) : saved;
  const state = SavedState.safeParse(current);
  if (!state.success) throw unreadableState(stream, describeIssue(state.error, current));

  function* opened(partitions: unknown[]): Generator<PartitionState> {
    for (const [index, each] of partitions.entries()) {
      const partition = SavedPartition.safeParse(each);
      if (!partition.success) {
        const issues = partition.error.issues.map((issue) => ({
          ...issue,
          path: ["partitions", index, ...issue.path],
        }));
        throw unreadableState(stream, describeIssue(new z.ZodError(issues), current));
      }
      const state = openPartition(partition.data);
      const broken = brokenInvariant(state);
      if (broken) throw unreadableState(stream, `in "partitions.${index}", ${broken}`);
      yield state;
    }
  }
  return { ...state.data, partitions: opened(state.data.partitions) };
}

export function serialiseState(state: StreamState): JsonObject {
  return {
    format_version: FORMAT_VERSION,
    ...state,
    aside: state.aside?.map(serialiseAside),
    partitions: state.partitions.map(serialisePartition),
  };
}
