import type { PartitionCoverage, Period, StreamCoverage } from "@gapless/archive";
import { clip, counted, fit, paint, printable } from "../terminal.ts";
import { day, minute } from "./times.ts";

const [SYNCED, GAP, EMPTY, AGED_OUT] = ["█", "░", "·", "×"];
const NAME_WIDTH = 18;
const NOTE_WIDTH = 26;
const MOST_BARS = 50;
const BARS_BEFORE_A_SUM = 20;
const MOST_GAPS_SHOWN = 5;
const MOST_TELLING_FIRST: PartitionCoverage["status"][] = [
  "backfilling",
  "not started",
  "complete",
  "refused",
];
// Where history goes back to is not known until it is read, so the chart leaves it some room.
const SHARE_FOR_UNKNOWN_PAST = 0.15;

export function legend(hasAgedOut = false): string {
  const aged = hasAgedOut ? `   ${AGED_OUT} aged out` : "";
  return paint("dim", `${SYNCED} synced   ${GAP} still to fetch   ${EMPTY} nothing there${aged}`);
}

/** A bar for each partition, on one axis of time, with its gaps' dates below it. */
export function chart(
  { name, partitions, agedOutBefore, unreadable }: StreamCoverage,
  columns: number,
): string[] {
  if (partitions.length === 0)
    return [`${paint("bold", printable(name))}  ${paint("dim", unreadable ?? "read whole on every sync")}`];
  const width = Math.max(10, Math.min(60, columns - NAME_WIDTH - NOTE_WIDTH - 6));
  const { shown, others } = chosenFrom(partitions);
  const times = shown
    .flatMap(({ synced, gaps }) => [...synced, ...gaps])
    .flatMap(({ from, to }) => [from, to])
    .concat(agedOutBefore ?? null)
    .filter((time) => time !== null)
    .sort((a, b) => a - b);
  const [first = 0, last = 0] = [times[0], times.at(-1)];
  const hasUnknownPast = shown.some(({ gaps }) => gaps.some(({ from }) => from === null));
  const hasAgedOut = agedOutBefore !== undefined;
  const margin = hasUnknownPast || hasAgedOut ? Math.ceil(width * SHARE_FOR_UNKNOWN_PAST) : 0;
  const cellOf = (time: number): number =>
    margin +
    Math.min(width - margin - 1, Math.floor(((time - first) / (last - first || 1)) * (width - margin)));

  const complete = partitions.filter(({ status }) => status === "complete").length;
  const isUndated = shown.some(({ synced }) => synced[0]?.from === null);
  const axis =
    times.length > 0 && width >= 26
      ? " ".repeat(margin) + (isUndated ? "" : day(first)).padEnd(width - margin - 10) + day(last)
      : "";
  const tally = `${complete.toLocaleString("en-US")} of ${partitions.length.toLocaleString("en-US")} complete`;
  return [
    `${paint("bold", fit(printable(name), NAME_WIDTH + 2))} ${paint("dim", `${axis.padEnd(width)}  ${tally}`)}`,
    ...shown.flatMap((partition) => [
      `  ${fit(printable(partition.name), NAME_WIDTH)} ${bar(partition, width, cellOf, hasAgedOut ? margin : 0)}  ${noteOf(partition)}`,
      ...gapLines(partition).map((line) => paint("dim", clip(" ".repeat(NAME_WIDTH + 3) + line, columns))),
    ]),
    ...sumOf(others),
  ];
}

/** Of too many to draw, those that are still being read come first. The refused are named below the chart. */
function chosenFrom(partitions: PartitionCoverage[]): Record<"shown" | "others", PartitionCoverage[]> {
  if (partitions.length <= MOST_BARS) return { shown: partitions, others: [] };
  const rank = ({ status }: PartitionCoverage): number => MOST_TELLING_FIRST.indexOf(status);
  const sorted = partitions.toSorted((a, b) => rank(a) - rank(b));
  return { shown: sorted.slice(0, BARS_BEFORE_A_SUM), others: sorted.slice(BARS_BEFORE_A_SUM) };
}

function sumOf(others: PartitionCoverage[]): string[] {
  const counts = Array.from(
    Map.groupBy(others, ({ status }) => status),
    ([status, { length }]) => `${length.toLocaleString("en-US")} ${status}`,
  );
  return counts.length > 0 ? [`  and, as --json lists: ${counts.join(", ")}`] : [];
}

function gapLines({ gaps }: PartitionCoverage): string[] {
  const dated = gaps.filter(({ from, to }) => from !== null && to !== null);
  const older = dated.length - MOST_GAPS_SHOWN;
  const lines = dated.slice(-MOST_GAPS_SHOWN).map((gap) => `gap ${datesOf(gap)}`);
  return older > 0 ? [counted(older, "older gap"), ...lines] : lines;
}

function bar(
  { synced, gaps, hasFeed }: PartitionCoverage,
  width: number,
  cellOf: (time: number) => number,
  agedCells: number,
): string {
  const cells: string[] = Array(width).fill(hasFeed && synced.length === 0 ? SYNCED : EMPTY);
  const fill = ({ from, to }: Period, mark: string): void => {
    cells.fill(mark, from === null ? 0 : cellOf(from), to === null ? width : cellOf(to) + 1);
  };
  for (const gap of gaps) fill(gap, GAP);
  for (const range of synced) fill(range, SYNCED);
  // However short, a gap between two ranges must show.
  for (const { from, to } of gaps) if (from !== null && to !== null) cells[cellOf((from + to) / 2)] = GAP;
  return cells
    .fill(AGED_OUT, 0, agedCells)
    .join("")
    .replace(/(.)\1*/gu, (run, mark) =>
      paint(mark === SYNCED ? "green" : mark === GAP ? "yellow" : "dim", run),
    );
}

function noteOf({ status, synced: [oldest], isUnlisted }: PartitionCoverage): string {
  if (status === "refused") return paint("red", "refused by the service");
  if (isUnlisted) return paint("dim", "no longer read");
  if (!oldest) return status === "complete" ? "up to date" : paint("yellow", status);
  const from = oldest.from === null ? "the start" : day(oldest.from);
  return status === "complete" ? `complete from ${from}` : paint("yellow", `back to ${from}`);
}

function datesOf({ from, to }: Period): string {
  const isOneDay = day(from ?? 0) === day(to ?? 0);
  return [from, to].map((time) => (isOneDay ? minute(time ?? 0) : day(time ?? 0))).join(" to ");
}
