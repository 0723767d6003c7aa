import { findAside, pageAt } from "../plan/aside.ts";
import { planRecheck } from "../plan/reads.ts";
import type { PageOutcome } from "../plan/rules.ts";
import { startScan } from "../plan/scans/scan.ts";
import type { Rank } from "../plan/turns.ts";
import { FUTURE } from "../ranges/ranges.ts";
import type { Budget } from "./item.ts";
import { scanOn, type TimelineWork } from "./scan.ts";
import type { Seat } from "./scheduler.ts";

export interface Recheck {
  works: readonly TimelineWork[];
  seat: Seat;
  rank: Rank;
}

/**
 * Reads the stalest history again, for at most `most` of the sync's recheck requests. A listing shows
 * many items' stamps at once, while a hidden change costs a request an item, so each has a rotation of
 * its own. Resolves to false if a limit of the sync cut it short.
 */
export async function recheck(job: Recheck, most: number): Promise<boolean> {
  const [first] = job.works;
  if (!first) return true;
  const { rechecks } = first.sync;
  const { showsChanges, seeksHidden } = first.rules;
  // Taken up front, since listings ask side by side.
  const allowance = Math.min(most, rechecks.left);
  rechecks.left -= allowance;
  const forStamps = !showsChanges ? 0 : seeksHidden === "never" ? allowance : Math.ceil(allowance / 2);
  const stamps = await sweep(job, "recheck", forStamps);
  const hidden = await sweep(
    job,
    "deep",
    seeksHidden === "never" || stamps.isCut ? 0 : allowance - stamps.spent,
  );
  rechecks.left += allowance - stamps.spent - hidden.spent;
  return !stamps.isCut && !hidden.isCut;
}

/** Where the head cannot be read, a recheck would only fail as well. */
function isReadable({ sync, partition, isRefused }: TimelineWork): boolean {
  return !isRefused && !findAside(sync.store.get(partition.id), pageAt(FUTURE));
}

async function sweep(
  { works, seat, rank }: Recheck,
  purpose: "recheck" | "deep",
  allowance: number,
): Promise<{ spent: number; isCut: boolean }> {
  let [pages, loads] = [0, 0];
  // Fetching what a stamp shows to be new is delivery, not searching, so only a deep sweep is charged for it.
  const budget: Budget | undefined =
    purpose === "deep"
      ? {
          // The page that is being worked through is not counted yet.
          isSpent: () => loads > 0 && pages + 1 + loads >= allowance,
          charge(requests) {
            loads += requests;
          },
        }
      : undefined;
  const planOf = (work: TimelineWork, tried?: number): ReturnType<typeof planRecheck> =>
    planRecheck(work.sync.store.get(work.partition.id), purpose, work.rules, tried);
  const line = (allowance > 0 ? works : [])
    .filter(isReadable)
    .flatMap((work) => {
      const read = planOf(work);
      return read ? [{ work, read, tried: -Infinity }] : [];
    })
    .sort((a, b) => a.read.lastRead - b.read.lastRead);

  for (let next = line.shift(); next && pages + loads < allowance; next = line.shift()) {
    const { work, read } = next;
    let scan = startScan(read, work.sync.store.get(work.partition.id), work.rules);
    let outcome: PageOutcome = "more";
    while (
      outcome === "more" &&
      pages + loads < allowance &&
      planOf(work, next.tried)?.lastRead === read.lastRead
    ) {
      const turn = await seat.turn(rank);
      if (!turn) return { spent: pages + loads, isCut: true };
      const { edge } = scan;
      ({ scan, outcome } = await scanOn(work, turn, scan, budget));
      // A listing that cannot seek must page down to the span first, and that must not use up the budget.
      if (scan.edge !== edge || outcome === "batch full") pages++;
      await work.sync.emitter.pause();
    }
    if (outcome === "out of time" || outcome === "batch full") return { spent: pages + loads, isCut: true };
    // The partition's next stalest span takes its place in the line. One that could not be read is passed over.
    const isDone =
      outcome === "more" || (outcome === "end" && planOf(work, next.tried)?.newest !== read.newest);
    const tried = isDone ? next.tried : read.lastRead;
    const further = outcome === "refused" ? undefined : planOf(work, tried);
    if (further)
      line.splice(line.findLastIndex((other) => other.read.lastRead <= further.lastRead) + 1, 0, {
        work,
        read: further,
        tried,
      });
  }
  return { spent: pages + loads, isCut: false };
}
