// What can be said of a source whose state only that source can read. The state is never shown: it may hold a token.
import type { ForeignStream } from "../archive.ts";
import { counted, paint, printable } from "../terminal.ts";
import { minute } from "./chart.ts";

export function foreignLines(streams: readonly ForeignStream[]): string[] {
  const width = Math.max(...streams.map(({ name }) => printable(name).length));
  const lines = streams.flatMap(({ name, sync_mode, has_state, status, records, completed_at }) => {
    const incremental = has_state
      ? "goes on from its saved state"
      : "has no state, so it starts from the beginning";
    const last = `${counted(records, "record")} in its last sync`;
    const completed = completed_at
      ? `read to its end at ${minute(Date.parse(completed_at))} UTC`
      : "never read to its end";
    return [
      `${paint("bold", printable(name).padEnd(width))}  ${sync_mode === "incremental" ? incremental : "read whole on every sync"}`,
      `  ${status === "complete" ? last : paint("yellow", `${last}, which stopped early`)}; ${completed}`,
    ];
  });
  return [
    "",
    ...lines,
    "",
    paint("dim", "Only this source can read its state, so dates and gaps are not known."),
  ];
}

export function foreignJson({ completed_at, ...stream }: ForeignStream): object {
  return { ...stream, completed_at: completed_at ?? null, partitions: [] };
}
