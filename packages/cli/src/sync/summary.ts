import { counted, duration, paint, printable } from "../terminal.ts";
import type { LeftToRead, StreamResult } from "./checkpoints.ts";

export interface Summary {
  outcome: "succeeded" | "failed" | "interrupted";
  to: string;
  seconds: number;
  streams: (StreamResult & LeftToRead)[];
  warnings: string[];
  errors: string[];
  /** It is missing until compaction would pay. */
  parts_to_compact?: number;
}

export const EXIT_CODES: Record<Summary["outcome"], number> = { succeeded: 0, failed: 1, interrupted: 130 };

/** What was left unread, other than by a limit on the batch or the time, which leaves only gaps. */
export function leftUnread({ streams }: Summary): string[] {
  return streams.flatMap(({ name, status, set_aside }) => {
    if (set_aside)
      return `The stream "${name}" has left ${counted(set_aside, "thing")} unread, which "gapless status" names.`;
    return status === "complete" ? [] : `The stream "${name}" was read only in part.`;
  });
}

export function summaryText({ outcome, to, seconds, streams, parts_to_compact: parts }: Summary): string {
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
    ...(parts
      ? [
          `The archive has gained ${counted(parts, "part")}. "gapless compact" merges them, for faster queries.`,
        ]
      : []),
  ].join("\n");
}
