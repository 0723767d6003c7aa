import { counted, duration, paint, printable } from "../terminal.ts";
import type { Summary } from "./sync.ts";

export const EXIT_CODES: Record<Summary["outcome"], number> = { succeeded: 0, failed: 1, interrupted: 130 };

export function summaryText({ outcome, to, seconds, streams }: Summary): string {
  const nameWidth = Math.max(...streams.map(({ name }) => printable(name).length));
  const lines = streams.map(({ name, status, records, gaps, set_aside }) => {
    const left = gaps ? `${counted(gaps, "gap")} left` : gaps === 0 && !set_aside ? "no gaps" : "";
    const aside = set_aside && paint("yellow", `${set_aside} set aside`);
    const early = status !== "complete" && !aside && paint("yellow", "stopped early");
    const note = [early, aside, left].filter(Boolean).join(", ");
    return `  ${printable(name).padEnd(nameWidth)} ${records.toLocaleString("en-US").padStart(10)}  ${note}`.trimEnd();
  });
  const total = counted(
    streams.reduce((sum, { records }) => sum + records, 0),
    "record",
  );
  const verdict = {
    succeeded: paint("green", "Synced"),
    failed: paint("red", "Failed after storing"),
    interrupted: paint("yellow", "Stopped after storing"),
  }[outcome];
  const hasMore = outcome !== "succeeded" || streams.some(({ gaps }) => gaps);
  return [
    `${verdict} ${total} in ${duration(seconds * 1000)} to ${printable(to)}`,
    ...lines,
    ...(hasMore ? [paint("dim", "The next sync goes on from here.")] : []),
  ].join("\n");
}
