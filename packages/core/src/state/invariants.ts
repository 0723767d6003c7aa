import type { Passes } from "../ranges/passes.ts";
import type { PartitionState } from "./state.ts";

/** The first rule that a partition's state breaks, if any. */
export function brokenInvariant({
  ranges = [],
  passes,
  deepPasses,
  windows = [],
  aside = [],
}: PartitionState): string | undefined {
  if ([...ranges, ...windows].some(({ newest, oldest }) => oldest > newest))
    return "a span's ends are the wrong way round";
  if (ranges.some((range, index) => index > 0 && range.newest + 1n >= (ranges[index - 1]?.oldest ?? 0n)))
    return "its ranges touch or are out of order";
  if (!isOrdered(passes) || !isOrdered(deepPasses)) return "its passes are out of order";
  if (aside.some(({ kind, span }) => !span && (kind === "item" || kind === "page")))
    return "something is set aside without its position";
  return undefined;
}

function isOrdered(passes: Passes = []): boolean {
  return passes.every((step, index) => index === 0 || step.oldest < (passes[index - 1]?.oldest ?? 0n));
}
