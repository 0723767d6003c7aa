import type { Kept } from "../config/keep.ts";
import type { Clock } from "../ranges/clock.ts";
import { BEGINNING, FUTURE } from "../ranges/ranges.ts";
import type { Traits } from "../streams/reader.ts";

/** All that the plans for one partition depend on, besides its state. */
export interface Rules extends Traits {
  startDate: number | undefined;
  /** Set under `keep`, which has raised the start date. */
  kept?: Kept | undefined;
  lookbackMs: number;
  /** What is synced is ever listed again. */
  isRelisted: boolean;
  /** A time by the service's clock that comes before every page of this sync. */
  passStart: number;
  /** How far that clock is ahead of ours. */
  aheadMs: number;
}

/** How reading one page ended. `stuck` leaves something open that the service offers no way to reach. */
export type PageOutcome = "more" | "end" | "batch full" | "out of time" | "stuck" | "failed" | "refused";

export function floorOf(clock: Clock | undefined, startDate: number | undefined): bigint {
  return clock && startDate !== undefined ? clock.positionAt(startDate) : BEGINNING;
}

/** Positions above this can still gain items, so they are delivered but not closed. */
export function settledTop({ clock, settleMs, passStart }: Rules): bigint {
  return clock && settleMs ? clock.positionAt(passStart - settleMs) - 1n : FUTURE;
}

export function keepsPasses({ showsChanges, seeksHidden }: Traits): boolean {
  return showsChanges || seeksHidden !== "never";
}
