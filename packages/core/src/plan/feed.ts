// How a partition's change token moves.
import { advancePasses, NEVER_READ } from "../ranges/passes.ts";
import { reopenFrom } from "../ranges/ranges.ts";
import type { PartitionState } from "../state/state.ts";
import type { Rules } from "./rules.ts";

// An item can be dated a little before it arrives, so an expired feed is made up for from somewhat earlier.
const EXPIRY_MARGIN_MS = 3_600_000;

/** One drain of a feed, under way. */
export interface Drain {
  token: string | undefined;
  expiries: number;
  /** A change could be neither delivered nor kept. The rest is read, but the stored token stays before it. */
  staysOpen: boolean;
  /** Without its token, the feed lists everything. */
  lists: true | undefined;
}

export function startDrain(state: PartitionState, lists: boolean): Drain {
  return { token: state.feed?.token, expiries: 0, staysOpen: false, lists: lists || undefined };
}

export function moveToken(state: PartitionState, { token, staysOpen, lists }: Drain): PartitionState {
  return token === undefined || staysOpen ? state : { ...state, feed: { token, at: state.feed?.at, lists } };
}

/** A feed that is drained without a break vouches for whatever was up to date at its previous drain. */
export function drained(state: PartitionState, drain: Drain, passStart: number): PartitionState {
  if (drain.token === undefined || drain.staysOpen) return state;
  const previous = state.feed?.at ?? NEVER_READ;
  return {
    ...state,
    feed: { token: drain.token, at: passStart, lists: drain.lists },
    passes:
      state.passes && previous !== NEVER_READ
        ? advancePasses(state.passes, previous, passStart)
        : state.passes,
  };
}

/** Where the feed brought the new items, the timeline must read those since its last drain. */
export function expired(state: PartitionState, rules: Rules | undefined): PartitionState {
  if (!rules?.closesHead || !rules.clock) return { ...state, feed: undefined };
  // By whichever clock is the earlier.
  const time = (state.feed?.at ?? 0) - Math.max(0, rules.aheadMs) - EXPIRY_MARGIN_MS;
  const position = rules.clock.positionAt(time);
  return {
    ...state,
    feed: undefined,
    ranges: state.ranges && reopenFrom(state.ranges, position, time),
    windows: state.windows
      ?.filter((window) => window.oldest < position)
      .map((window) => (window.newest < position ? window : { ...window, newest: position - 1n })),
  };
}
