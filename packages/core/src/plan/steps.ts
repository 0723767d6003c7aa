// The work that one partition needs in one sync, and how urgent each piece is.
import { FUTURE } from "../ranges/ranges.ts";
import type { Aside, PartitionState } from "../state/state.ts";
import { FEED, findAside, pageInTheWay } from "./aside.ts";
import { type Drain, startDrain } from "./feed.ts";
import type { Read } from "./reads.ts";
import type { PageOutcome, Rules } from "./rules.ts";
import { type Scan, startScan } from "./scans/scan.ts";
import { RANKS, type Rank } from "./turns.ts";

export type Step = { rank: Rank } & ({ drain: Drain } | { scan: Scan });

export interface Urgency {
  /** When the previous sync began. */
  lastSync: number;
  hasTimeLimit: boolean;
}

/** A second try comes after the other work, unless the last sync never got that far. */
export function rankOfAside({ failure, triedAt }: Aside, { lastSync }: Urgency): Rank {
  return !failure || triedAt < lastSync ? "overdue" : "second try";
}

export function feedStep(state: PartitionState, lists: boolean, urgency: Urgency): Step {
  const aside = findAside(state, FEED);
  // A first listing that is under way is backfill: other partitions' fresh changes go before it.
  const usual = state.feed && state.feed.at === undefined ? "gap" : "head";
  return { rank: aside ? rankOfAside(aside, urgency) : usual, drain: startDrain(state, lists) };
}

export function scanSteps(
  reads: readonly Read[],
  state: PartitionState,
  rules: Rules,
  urgency: Urgency,
): Step[] {
  return reads.map((read) => {
    const scan = startScan(read, state, rules);
    const aside = pageInTheWay(state, read);
    return { rank: aside ? rankOfAside(aside, urgency) : rankOfScan(scan, urgency), scan };
  });
}

/** Only a head's first items are urgent. The rest of it takes turns with the gaps. */
export function rankOfScan({ read, edge, look }: Scan, { hasTimeLimit }: Urgency): Rank {
  if (read.purpose === "head" && edge > FUTURE) return "head";
  const isLookback =
    read.purpose === "lookback" ||
    (read.purpose === "head" && read.lastRead !== undefined && edge <= look.knownTop + 1n);
  return isLookback && hasTimeLimit ? "lookback" : "gap";
}

/** Where a partition stands in line: among the heads, or as a part of a listing's backfill. */
export type Place = { amongHeads: number } | { listing: string };

/** `state` is that of the partition, or of its listing. */
export function placeInLine(step: Step, place: Place, state: PartitionState): { rank: Rank; order: number } {
  if (step.rank !== "head") return { rank: step.rank, order: orderOf(step, state) };
  return "amongHeads" in place
    ? { rank: "head", order: place.amongHeads }
    : { rank: "gap", order: orderOf(step, state) };
}

/** What becomes of a step after a turn at `rank`: it goes on, or it is over in one of four ways. */
export function sequelOf(
  step: Step,
  rank: Rank,
  outcome: PageOutcome,
): Step | "done" | "left open" | "cut" | "give up" {
  switch (outcome) {
    case "more":
      return step;
    case "end":
      return "done";
    case "out of time":
      return rank === "head" ? { ...step, rank: "late head" } : "cut";
    case "batch full":
      return "cut";
    // A partition whose pages are refused has no other page to offer, while a feed can be refused alone.
    case "refused":
      return "scan" in step ? "give up" : "left open";
    case "stuck":
    case "failed":
      return "left open";
  }
}

/** Within a rank, whatever has waited longest goes first. */
function orderOf(step: Step, state: PartitionState): number {
  if (step.rank === "lookback") return lastLookedBack(step);
  if (step.rank !== "overdue" && step.rank !== "second try") return state.turn ?? 0;
  return state.aside?.find(({ kind }) => kind === "page" || kind === "feed")?.triedAt ?? 0;
}

export function isHead(step: Step): boolean {
  return "scan" in step && step.scan.read.purpose === "head";
}

/** Steps of one rank keep their order, except that the stalest look-back goes first. */
export function mostUrgentFirst(steps: readonly Step[]): Step[] {
  return steps.toSorted(
    (a, b) => RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank) || lastLookedBack(a) - lastLookedBack(b),
  );
}

function lastLookedBack(step: Step): number {
  return step.rank === "lookback" && "scan" in step ? (step.scan.read.lastRead ?? 0) : 0;
}
