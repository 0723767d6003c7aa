// Which periods of a conversation are not synced.
import type { StreamCoverage } from "@gapless/archive";
import type { Gap, Period } from "./answers.ts";

const startOf = ({ from }: Period): number => from ?? -Infinity;
const endOf = ({ to }: Period): number => to ?? Infinity;

/** `streams` are those that hold its entries. Any that does not know the partition says nothing of it. */
export function gapsOf(
  streams: readonly StreamCoverage[],
  partition: string,
): { gaps: Gap[]; refusal: string | undefined } {
  const covered = streams.flatMap(({ name, partitions }) => {
    const found = partitions.find(({ id }) => id === partition);
    return found ? { ...found, stream: name } : [];
  });
  const inAll = covered.length > 0 ? covered.map(({ gaps }) => gaps).reduce(overlaps) : [];
  const isSaid = (gap: Period): boolean =>
    inAll.some((whole) => startOf(whole) <= startOf(gap) && endOf(whole) >= endOf(gap));
  const inSome = covered.flatMap(({ stream, gaps }) =>
    gaps.filter((gap) => !isSaid(gap)).map((gap) => ({ ...gap, stream })),
  );
  return { gaps: [...inAll, ...inSome], refusal: covered.find(({ refusal }) => refusal)?.refusal?.cause };
}

function overlaps(some: Period[], others: Period[]): Period[] {
  return some
    .flatMap((one) =>
      others.map((other) => ({
        from: startOf(one) > startOf(other) ? one.from : other.from,
        to: endOf(one) < endOf(other) ? one.to : other.to,
      })),
    )
    .filter((period) => startOf(period) <= endOf(period));
}
