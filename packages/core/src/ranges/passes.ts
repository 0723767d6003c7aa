import { BEGINNING, FUTURE, overlap, type Span } from "./ranges.ts";

/**
 * When each position was last read, as steps from newest to oldest: a step holds from its `oldest`
 * up to the step before it. Comparing an item's change stamp with this needs no state per item.
 */
export type Passes = readonly Step[];

export interface Step {
  oldest: bigint;
  /** Epoch milliseconds, by the service's clock. */
  at: number;
}

/** The time of a pass that proves nothing. Its span is due to be read again. */
export const NEVER_READ = 0;

const MOST_STEPS = 8;

export function passAt(passes: Passes, position: bigint): number {
  return passes.find((step) => step.oldest <= position)?.at ?? NEVER_READ;
}

/** Each step as the span that it holds for. */
export function spansOf(passes: Passes): (Span & Step)[] {
  return passes.map((step, index) => ({ ...step, newest: (passes[index - 1]?.oldest ?? FUTURE + 1n) - 1n }));
}

/** Records a pass over `span`. Steps outside every range say nothing, and are dropped. */
export function markPass(passes: Passes, span: Span, at: number, ranges: readonly Span[]): Passes {
  const before = spansOf(passes);
  const within = (bounds: Span): (Span & Step)[] =>
    before.flatMap((step) => {
      const part = overlap(step, bounds);
      return part ? [{ ...part, at: step.at }] : [];
    });
  const steps = [
    ...within({ newest: FUTURE, oldest: span.newest + 1n }),
    { ...span, at },
    ...within({ newest: span.oldest - 1n, oldest: BEGINNING }),
  ];
  return tidy(steps.filter((step) => ranges.some((range) => overlap(range, step))));
}

/** A feed that was drained without a break vouches for whatever was up to date at its previous drain. */
export function advancePasses(passes: Passes, previousDrain: number, at: number): Passes {
  return tidy(passes.map((step) => (step.at >= previousDrain ? { ...step, at } : step)));
}

function tidy(untidy: Passes): Passes {
  const steps = untidy
    .filter((step, index) => step.at !== untidy[index + 1]?.at)
    .map(({ oldest, at }, index, { length }) => ({ oldest: index === length - 1 ? BEGINNING : oldest, at }));
  return steps.length > MOST_STEPS ? tidy(mergeClosest(steps)) : steps;
}

/** Keeping the earlier time can repeat an edit but never lose one. The stalest step is spared, or rechecking would start over. */
function mergeClosest(steps: Passes): Passes {
  const stalest = Math.min(...steps.map((step) => step.at));
  const distances = steps.map((step, index) => {
    const next = steps[index + 1];
    if (!next) return Infinity;
    return Math.min(step.at, next.at) === stalest ? Number.MAX_VALUE : Math.abs(step.at - next.at);
  });
  const first = distances.indexOf(Math.min(...distances));
  const at = Math.min(...steps.slice(first, first + 2).map((step) => step.at));
  return steps.map((step, index) => (index === first || index === first + 1 ? { ...step, at } : step));
}
