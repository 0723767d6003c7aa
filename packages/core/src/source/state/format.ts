import * as z from "zod";
import { ConfigError } from "../../errors.ts";
import { describeIssue } from "../../input/issues.ts";
import type { JsonObject } from "../../json.ts";
import type { Passes } from "../timeline/passes.ts";
import { BEGINNING, complete, FUTURE, type Range, type Span } from "../timeline/ranges.ts";

export const FORMAT_VERSION = 1;

/** A window of unordered items that was stopped partway: those from key `after` upwards are done. */
export interface BegunWindow extends Span {
  after: string;
}

/** What a listing keeps in place of the partitions that it has finished. Positions are those of their items. */
export interface Forgotten {
  /** They were read down to here. */
  floor: bigint;
  /** The highest position that any of them held. */
  newest: bigint;
  /** Delivered, by the pass `at`, for every partition of the listing that has no state of its own. */
  vouched?: (Span & { at: number }) | undefined;
}

export interface PartitionState {
  id: string;
  name?: string | undefined;
  scope?: string | undefined;
  note?: string | undefined;
  /** Absent until the partition is first read; empty if it held nothing. */
  ranges?: Range[] | undefined;
  passes?: Passes | undefined;
  /** The passes that also looked for changes which an item hides. */
  deepPasses?: Passes | undefined;
  /** A deep recheck stopped among the items at this position, `done` of them after it began them `at`. */
  deepTie?: { position: bigint; done: number; at: number } | undefined;
  /** The time of the pass that was taken over from another connector. */
  importedAt?: number | undefined;
  /** Where a listing that cannot seek may be picked up, for each purpose of a scan. */
  bookmarks?: Record<string, string | undefined> | undefined;
  windows?: BegunWindow[] | undefined;
  /**
   * `at` is the start of the last complete drain, and absent before the first. With `lists`, starting
   * without the token would list everything; otherwise it would skip the changes since.
   */
  feed?: { token: string; at?: number | undefined; lists?: true | undefined } | undefined;
  /** Set on a listing of dormant partitions. Its ranges are over the listing. */
  forgotten?: Forgotten | undefined;
  /** Gaps are served in the order of this count, lowest first. */
  turn?: number | undefined;
  refused?: true | undefined;
}

export interface StreamState {
  account?: string | undefined;
  /** The start date in force, in epoch milliseconds. */
  start?: number | undefined;
  /** Names the full refresh that this state would resume. */
  refresh?: string | undefined;
  /** The last run's time ended before any gap was served. */
  owesGaps?: true | undefined;
  versions?: string | undefined;
  /** Least recently served first. */
  partitions: PartitionState[];
}

const Position = z
  .string()
  .regex(/^(beginning|future|\d{1,38})$/)
  .transform((text) => (text === "beginning" ? BEGINNING : text === "future" ? FUTURE : BigInt(text)));
const Time = z.number();
const SavedRange = z
  .tuple([Position, Position, Time, Time])
  .transform(
    ([newest, oldest, newestTime, oldestTime]): Range => ({ newest, oldest, newestTime, oldestTime }),
  )
  .refine((range) => range.oldest <= range.newest, "has its ends the wrong way round");
const SavedPasses = z.array(z.tuple([Position, Time]).transform(([oldest, at]) => ({ oldest, at })));
const SavedWindow = z
  .tuple([Position, Position, z.string()])
  .transform(([newest, oldest, after]) => ({ newest, oldest, after }));

const SavedVouched = z
  .tuple([Position, Position, Time])
  .transform(([newest, oldest, at]) => ({ newest, oldest, at }));
const SavedForgotten = z.object({ floor: Position, newest: Position, vouched: SavedVouched.optional() });

const SavedState = z.object({
  account: z.string().optional(),
  start: Time.optional(),
  refresh: z.string().optional(),
  owesGaps: z.literal(true).optional(),
  versions: z.base64().optional(),
  partitions: z.array(
    z.object({
      id: z.string(),
      name: z.string().optional(),
      scope: z.string().optional(),
      note: z.string().optional(),
      ranges: z
        .array(SavedRange)
        .transform((ranges) => ranges.reduce<Range[]>(complete, []))
        .optional(),
      passes: SavedPasses.optional(),
      deepPasses: SavedPasses.optional(),
      deepTie: z.object({ position: Position, done: z.int(), at: Time }).optional(),
      importedAt: Time.optional(),
      bookmarks: z.record(z.string(), z.string()).optional(),
      windows: z.array(SavedWindow).optional(),
      feed: z
        .object({ token: z.string(), at: Time.optional(), lists: z.literal(true).optional() })
        .optional(),
      forgotten: SavedForgotten.optional(),
      turn: z.number().optional(),
      refused: z.literal(true).optional(),
    }),
  ),
});

export function isOwnState(saved: JsonObject): boolean {
  return "format_version" in saved;
}

export function unreadableState(stream: string, reason: string): ConfigError {
  return new ConfigError(
    `The saved state of "${stream}" cannot be read: ${reason}. Restore an earlier state, or clear this stream's state to read it again from the start.`,
  );
}

export function parseState(stream: string, saved: JsonObject): StreamState {
  const version = saved.format_version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new ConfigError(
      `The saved state of "${stream}" has format ${version}, from a newer Gapless. Upgrade this connector.`,
    );
  }
  if (version !== FORMAT_VERSION) throw unreadableState(stream, '"format_version" is not a known version');
  const state = SavedState.safeParse(saved);
  if (!state.success) throw unreadableState(stream, describeIssue(state.error, saved));
  return saved.fingerprints
    ? { ...state.data, partitions: state.data.partitions.map(doubtPasses) }
    : state.data;
}

/** `fingerprints` kept one byte of each version and so hid some edits. What they were used on is listed again. */
function doubtPasses(state: PartitionState): PartitionState {
  const passes = state.passes?.map((step) => (step.at > (state.importedAt ?? 0) ? { ...step, at: 0 } : step));
  return { ...state, passes };
}

export function serialiseState(state: StreamState): JsonObject {
  const steps = (passes: Passes | undefined): unknown => passes?.map((step) => [text(step.oldest), step.at]);
  return {
    format_version: FORMAT_VERSION,
    ...state,
    partitions: state.partitions.map((partition) => ({
      ...partition,
      // Airbyte keeps state as Postgres JSONB, which refuses a zero character and half of a surrogate pair.
      name: partition.name?.slice(0, 80).replaceAll("\0", "").toWellFormed(),
      ranges: partition.ranges?.map((range) => [
        text(range.newest),
        text(range.oldest),
        range.newestTime,
        Math.min(range.oldestTime, range.newestTime),
      ]),
      passes: steps(partition.passes),
      deepPasses: steps(partition.deepPasses),
      deepTie: partition.deepTie && { ...partition.deepTie, position: text(partition.deepTie.position) },
      forgotten: partition.forgotten && serialiseForgotten(partition.forgotten),
      windows: partition.windows?.map((window) => [text(window.newest), text(window.oldest), window.after]),
    })),
  };
}

function serialiseForgotten({ floor, newest, vouched }: Forgotten): JsonObject {
  return {
    floor: text(floor),
    newest: text(newest),
    vouched: vouched && [text(vouched.newest), text(vouched.oldest), vouched.at],
  };
}

/** A state from which history is read again. It keeps the account, and changes that only a feed knows of. */
export function forgetHistory(stream: string, saved: JsonObject): JsonObject {
  const { account, partitions } = parseState(stream, saved);
  return serialiseState({
    account,
    partitions: partitions.map(({ id, name, scope, feed }) => ({
      id,
      name,
      scope,
      feed: feed?.lists ? undefined : feed,
    })),
  });
}

function text(position: bigint): string {
  return position === BEGINNING ? "beginning" : position === FUTURE ? "future" : String(position);
}
