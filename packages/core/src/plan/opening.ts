// The state that a sync begins with: the saved partitions, matched with those that the service lists now.
import type { Clock } from "../ranges/clock.ts";
import { markPass, NEVER_READ, passAt } from "../ranges/passes.ts";
import { BEGINNING, complete, spanAt, UNDATED } from "../ranges/ranges.ts";
import type { PartitionState } from "../state/state.ts";
import type { ChangedSpan, Partition, Revisit } from "../streams/stream.ts";
import type { ImportedRange } from "../streams/timeline.ts";
import { findAside, passedOver, putAside } from "./aside.ts";
import { floorOf } from "./rules.ts";

export interface Matching {
  scopeCovers(saved: string | undefined, scope: string | undefined): boolean;
  /** What is known of a partition that has no state. */
  firstState(partition: Partition): Partial<PartitionState> | undefined;
}

/** New partitions come first. One that is no longer listed keeps its state and its place. */
export function matchPartitions(
  saved: readonly PartitionState[],
  listed: ReadonlyMap<string, Partition>,
  { scopeCovers, firstState }: Matching,
): PartitionState[] {
  const known = new Set(saved.map(({ id }) => id));
  const fresh = [...listed.values()]
    .filter(({ id }) => !known.has(id))
    .map((partition) => ({ id: partition.id, scope: partition.scope, ...firstState(partition) }));
  return [...fresh, ...saved].map((state) => {
    const partition = listed.get(state.id);
    if (!partition) return state;
    const { id, name, scope, note, changed = [], revisits = [] } = partition;
    const kept = scopeCovers(state.scope, scope) ? changed.reduce(markDue, state) : {};
    return revisits.reduce<PartitionState>(revisit, {
      ...kept,
      id,
      name,
      scope,
      note,
      isUnlisted: undefined,
    });
  });
}

/** One that is kept already is wanted from an earlier time. */
function revisit(state: PartitionState, { position, ...rest }: Revisit): PartitionState {
  const item = { kind: "item", key: String(position) } as const;
  if (findAside(state, item)) return passedOver(state, item.key, rest.hiddenSince);
  return putAside(state, { ...item, ...rest, span: spanAt(position), triedAt: rest.since });
}

/** The mark is stored, so the span is listed again even if that takes several syncs. */
function markDue(state: PartitionState, { at, ...span }: ChangedSpan): PartitionState {
  const { passes = [], ranges = [] } = state;
  if (ranges.length === 0 || passAt(passes, span.newest) >= at) return state;
  return { ...state, passes: markPass(passes, span, NEVER_READ, ranges) };
}

/** Another connector read everything from its start date to its cursor, no later than the cursor's time. */
export function importedState(
  range: ImportedRange,
  clock: Clock,
  configured: number | undefined,
): Partial<PartitionState> {
  const startDate = configured ?? range.defaultStart;
  const at = clock.timeOf(range.newest);
  const oldest = floorOf(clock, startDate);
  const passes = [{ oldest: BEGINNING, at: at + 1 }];
  const ranges = complete([], {
    newest: range.newest,
    oldest,
    newestTime: at,
    oldestTime: startDate ?? UNDATED,
  });
  return { ranges, passes, deepPasses: passes, importedAt: at + 1 };
}
