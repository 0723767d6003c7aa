// What can be said of a source whose state only that source can read. The state is never shown: it may hold a token.
import type { ForeignStream } from "@gapless/archive";
import { counted, paint, printable } from "../terminal.ts";
import { minute } from "./times.ts";

export function foreignLines(
  streams: readonly ForeignStream[],
  failureOf: (stream: string) => string[],
): string[] {
  const width = Math.max(...streams.map(({ name }) => printable(name).length));
  const lines = streams.flatMap((stream) => [
    `${paint("bold", printable(stream.name).padEnd(width))}  ${nextSyncOf(stream)}`,
    `  ${lastSyncOf(stream)}`,
    ...failureOf(stream.name),
  ]);
  return [
    "",
    ...lines,
    "",
    paint("dim", "Only this source can read its state, so dates and gaps are not known."),
  ];
}

function nextSyncOf({ sync_mode, has_state }: ForeignStream): string {
  if (sync_mode !== "incremental") return "read whole on every sync";
  return has_state ? "goes on from its saved state" : "has no state, so it starts from the beginning";
}

function lastSyncOf({ status, records, completed_at }: ForeignStream): string {
  const stored = `${counted(records, "record")} in its last sync`;
  const trouble =
    status === "started" ? "its last sync is running, or died" : `${stored}, which stopped early`;
  const success = completed_at ? `last success ${minute(Date.parse(completed_at))} UTC` : "no success yet";
  return `${status === "complete" ? stored : paint("yellow", trouble)}; ${success}`;
}

export function foreignJson({ completed_at, ...stream }: ForeignStream): object {
  return { ...stream, completed_at: completed_at ?? null, partitions: [] };
}
