import type { ErasurePlan } from "@gapless/archive";
import { counted, printable } from "../terminal.ts";

/** A line for each stream that has something to erase. */
export function countLines({ streams }: Pick<ErasurePlan, "streams">, mentionsGo = false): string[] {
  const width = Math.max(...streams.map(({ name }) => printable(name).length));
  return streams.map(({ name, records, cleared, files, mentions, snapshots }) => {
    const things = [
      records > 0 && counted(records, "record"),
      files > 0 && counted(files, "file"),
      cleared > 0 && `a part of ${counted(cleared, "other record")}`,
      mentions > 0 && mentionsGo && counted(mentions, "mention"),
      snapshots > 0 && `the table's ${counted(snapshots, "earlier snapshot")}`,
    ].filter(Boolean);
    const staying = mentions > 0 && !mentionsGo ? `; ${counted(mentions, "mention")} left` : "";
    return `  ${printable(name).padEnd(width)}  ${things.join(", ") || "nothing"}${staying}`;
  });
}
