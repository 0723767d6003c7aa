// The stored form of a stream's state. Positions are text, since they can outgrow a JSON number.
import * as z from "zod";
import { ConfigError } from "../errors.ts";
import { describeIssue } from "../input/issues.ts";
import { listOf } from "../input/lists.ts";
import type { JsonObject } from "../json.ts";
import type { Passes } from "../ranges/passes.ts";
import { BEGINNING, complete, FUTURE, type Range } from "../ranges/ranges.ts";
import { migrateFormat1 } from "./format-1.ts";
import { brokenInvariant } from "./invariants.ts";
import { SavedMemories } from "./memories.ts";
import type { Aside, Finished, PartitionState, StreamState, Withheld } from "./state.ts";

const FORMAT_VERSION = 2;

const Position = z
  .string()
  .regex(/^(beginning|future|\d{1,38})$/)
  .transform((text) => (text === "beginning" ? BEGINNING : text === "future" ? FUTURE : BigInt(text)));
const Time = z.number();
const Text = z.string().optional();
const Flag = z.literal(true).optional();
const SavedRange = z
  .tuple([Position, Position, Time, Time])
  .transform(
    ([newest, oldest, newestTime, oldestTime]): Range => ({ newest, oldest, newestTime, oldestTime }),
  )
  .refine((range) => range.oldest <= range.newest, "has its ends the wrong way round");
const SavedPasses = listOf(z.tuple([Position, Time]).transform(([oldest, at]) => ({ oldest, at })));
const SavedWindow = z
  .tuple([Position, Position, z.string()])
  .transform(([newest, oldest, after]) => ({ newest, oldest, after }));
const SavedVouched = z
  .tuple([Position, Position, Time])
  .transform(([newest, oldest, at]) => ({ newest, oldest, at }));

const SavedAside = z.object({
  kind: z.enum(["item", "change", "page", "feed", "part"]),
  key: z.string(),
  name: z.string(),
  span: z
    .tuple([Position, Position])
    .transform(([newest, oldest]) => ({ newest, oldest }))
    .optional(),
  note: Text,
  failure: z.object({ cause: z.string(), since: Time, isRefusal: Flag, isUntold: Flag }).optional(),
  triedAt: Time,
  since: Time.optional(),
  hiddenSince: Time.optional(),
  resume: z.object({ from: z.string(), at: Time, isStale: Flag }).optional(),
  inPart: z.int().optional(),
  tooLargeBytes: z.number().optional(),
});

const SavedPartition = z.object({
  id: z.string(),
  name: Text,
  scope: Text,
  note: Text,
  bookmarks: z.record(z.string(), z.string()).optional(),
  ranges: listOf(SavedRange)
    .transform((ranges) => ranges.reduce<Range[]>(complete, []))
    .optional(),
  passes: SavedPasses.optional(),
  deepPasses: SavedPasses.optional(),
  deepTie: z
    .object({
      position: Position,
      done: z.int(),
      at: Time,
      inside: z.object({ key: z.string(), from: z.string() }).optional(),
    })
    .optional(),
  importedAt: Time.optional(),
  emptyAt: Time.optional(),
  windows: listOf(SavedWindow).optional(),
  feed: z.object({ token: z.string(), at: Time.optional(), lists: Flag }).optional(),
  finished: z.object({ floor: Position, newest: Position, vouched: SavedVouched.optional() }).optional(),
  turn: z.number().optional(),
  refused: Flag,
  refusal: z.object({ cause: z.string(), since: Time }).optional(),
  withheld: z.object({ cause: z.string(), since: Time, at: Position }).optional(),
  isUnlisted: Flag,
  aside: listOf(SavedAside).optional(),
});

const SavedState = z.object({
  account: Text,
  start: Time.optional(),
  refresh: Text,
  listsFiles: Flag,
  lastSync: z.object({ at: Time, aheadMs: z.number(), certain: Time.optional() }).optional(),
  versions: z.base64().optional(),
  digests: z.record(z.string(), z.string()).optional(),
  memory: SavedMemories.optional(),
  aside: listOf(SavedAside).optional(),
  partitions: listOf(SavedPartition),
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
  for (const [index, partition] of state.data.partitions.entries()) {
    const broken = brokenInvariant(partition);
    if (broken) throw unreadableState(stream, `in "partitions.${index}", ${broken}`);
  }
  return state.data;
}

export function serialiseState(state: StreamState): JsonObject {
  return {
    format_version: FORMAT_VERSION,
    ...state,
    aside: state.aside?.map(serialiseAside),
    partitions: state.partitions.map(serialisePartition),
  };
}

function serialisePartition(partition: PartitionState): JsonObject {
  const steps = (passes: Passes | undefined): unknown => passes?.map((step) => [text(step.oldest), step.at]);
  const { refused, refusal, withheld } = partition;
  return {
    ...partition,
    refusal: refused && refusal && withStorableCause(refusal),
    withheld: withheld && { ...withStorableCause(withheld), at: text(withheld.at) },
    name: partition.name && storable(partition.name, 80),
    ranges: partition.ranges?.map((range) => [
      text(range.newest),
      text(range.oldest),
      range.newestTime,
      Math.min(range.oldestTime, range.newestTime),
    ]),
    passes: steps(partition.passes),
    deepPasses: steps(partition.deepPasses),
    deepTie: partition.deepTie && { ...partition.deepTie, position: text(partition.deepTie.position) },
    finished: partition.finished && serialiseFinished(partition.finished),
    windows: partition.windows?.map((window) => [text(window.newest), text(window.oldest), window.after]),
    aside: partition.aside?.map(serialiseAside),
  };
}

function serialiseFinished({ floor, newest, vouched }: Finished): JsonObject {
  return {
    floor: text(floor),
    newest: text(newest),
    vouched: vouched && [text(vouched.newest), text(vouched.oldest), vouched.at],
  };
}

function serialiseAside(aside: Aside): JsonObject {
  const { name, span, failure } = aside;
  return {
    ...aside,
    name: storable(name, 200),
    span: span && [text(span.newest), text(span.oldest)],
    failure: failure && withStorableCause(failure),
  };
}

function withStorableCause<Reason extends Withheld>(reason: Reason): Reason {
  return { ...reason, cause: storable(reason.cause, 400) };
}

/** Airbyte keeps state as Postgres JSONB, which refuses a zero character and half of a surrogate pair. */
function storable(words: string, longest: number): string {
  return words.slice(0, longest).replaceAll("\0", "").toWellFormed();
}

function text(position: bigint): string {
  return position === BEGINNING ? "beginning" : position === FUTURE ? "future" : String(position);
}
