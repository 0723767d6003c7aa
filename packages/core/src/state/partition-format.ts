// The stored form of a partition. Positions are text, since they can outgrow a JSON number.
// The shapes only check: with zod's transforms, 40,000 partitions would take 100 MB more to open.
import * as z from "zod";
import { checkedListOf } from "../input/lists.ts";
import type { JsonObject } from "../json.ts";
import type { Passes } from "../ranges/passes.ts";
import { BEGINNING, complete, FUTURE, type Range, type Span } from "../ranges/ranges.ts";
import type { Aside, Finished, PartitionState, Withheld } from "./state.ts";

/** Of a partition, in characters. */
export const LONGEST_NAME = 80;

const Position = z.string().regex(/^(beginning|future|\d{1,38})$/, { abort: true });
const Time = z.number();
const Text = z.string().optional();
const Flag = z.literal(true).optional();
const SavedRange = z
  .tuple([Position, Position, Time, Time])
  .refine(([newest, oldest]) => positionIn(oldest) <= positionIn(newest), "has its ends the wrong way round");
const SavedPasses = checkedListOf(z.tuple([Position, Time]));

export const SavedAside = z.object({
  kind: z.enum(["item", "change", "page", "feed", "part"]),
  key: z.string(),
  name: z.string(),
  span: z.tuple([Position, Position]).optional(),
  note: Text,
  failure: z.object({ cause: z.string(), since: Time, isRefusal: Flag, isUntold: Flag }).optional(),
  triedAt: Time,
  since: Time.optional(),
  hiddenSince: Time.optional(),
  resume: z.object({ from: z.string(), at: Time, isStale: Flag }).optional(),
  inPart: z.int().optional(),
  tooLargeBytes: z.number().optional(),
});

export const SavedPartition = z.object({
  id: z.string(),
  name: Text,
  scope: Text,
  note: Text,
  bookmarks: z.record(z.string(), z.string()).optional(),
  ranges: checkedListOf(SavedRange).optional(),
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
  windows: checkedListOf(z.tuple([Position, Position, z.string()])).optional(),
  feed: z.object({ token: z.string(), at: Time.optional(), lists: Flag }).optional(),
  finished: z
    .object({ floor: Position, newest: Position, vouched: z.tuple([Position, Position, Time]).optional() })
    .optional(),
  turn: z.number().optional(),
  refused: Flag,
  refusal: z.object({ cause: z.string(), since: Time }).optional(),
  withheld: z.object({ cause: z.string(), since: Time, at: Position }).optional(),
  isUnlisted: Flag,
  aside: checkedListOf(SavedAside).optional(),
});
type SavedPartition = z.output<typeof SavedPartition>;

export function openPartition(saved: SavedPartition): PartitionState {
  const { ranges, passes, deepPasses, deepTie, windows, finished, withheld, aside, ...plain } = saved;
  const state: PartitionState = plain;
  if (ranges) state.ranges = ranges.map(openRange).reduce<Range[]>(complete, []);
  if (passes) state.passes = openPasses(passes);
  if (deepPasses) state.deepPasses = openPasses(deepPasses);
  if (deepTie) state.deepTie = { ...deepTie, position: positionIn(deepTie.position) };
  if (windows)
    state.windows = windows.map(([newest, oldest, after]) => ({ ...spanIn(newest, oldest), after }));
  if (finished) state.finished = openFinished(finished);
  if (withheld) state.withheld = { ...withheld, at: positionIn(withheld.at) };
  if (aside) state.aside = aside.map(openAside);
  return state;
}

function openRange([newest, oldest, newestTime, oldestTime]: z.output<typeof SavedRange>): Range {
  return { newest: positionIn(newest), oldest: positionIn(oldest), newestTime, oldestTime };
}

function openPasses(passes: z.output<typeof SavedPasses>): Passes {
  return passes.map(([oldest, at]) => ({ oldest: positionIn(oldest), at }));
}

function openFinished({ floor, newest, vouched }: NonNullable<SavedPartition["finished"]>): Finished {
  return {
    floor: positionIn(floor),
    newest: positionIn(newest),
    ...(vouched && { vouched: { ...spanIn(vouched[0], vouched[1]), at: vouched[2] } }),
  };
}

export function openAside({ span, ...aside }: z.output<typeof SavedAside>): Aside {
  return span ? { ...aside, span: spanIn(...span) } : aside;
}

function spanIn(newest: string, oldest: string): Span {
  return { newest: positionIn(newest), oldest: positionIn(oldest) };
}

function positionIn(text: string): bigint {
  return text === "beginning" ? BEGINNING : text === "future" ? FUTURE : BigInt(text);
}

export function serialisePartition(partition: PartitionState): JsonObject {
  const steps = (passes: Passes | undefined): unknown => passes?.map((step) => [text(step.oldest), step.at]);
  const { refused, refusal, withheld } = partition;
  return {
    ...partition,
    refusal: refused && refusal && withStorableCause(refusal),
    withheld: withheld && { ...withStorableCause(withheld), at: text(withheld.at) },
    name: partition.name && storable(partition.name, LONGEST_NAME),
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

export function serialiseAside(aside: Aside): JsonObject {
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
