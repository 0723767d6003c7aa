import { type ForeignStream, isInTable, openSchemas, openState, writesTables } from "@gapless/archive";
import { readConnection } from "../connection/file.ts";
import { paint, printable } from "../terminal.ts";
import { chart, legend, minute, setAsideLines } from "./chart.ts";
import { describeStream, type Period, type StreamCoverage } from "./coverage.ts";
import { foreignJson, foreignLines } from "./foreign.ts";
import { readTablesStatus, type TablesStatus, tableLines } from "./tables.ts";

export interface Status extends TablesStatus {
  source: string;
  to: string;
  last_sync: { started_at: string; outcome: string } | null;
  streams: StreamCoverage[];
  /** In place of `streams`, for a source whose state only that source can read. */
  foreignStreams?: ForeignStream[];
}

/** Reads only the archive: it needs no access to the source. */
export async function readStatus(file: string): Promise<Status> {
  const connection = await readConnection(file);
  const store = await connection.destination.open();
  const { source, states, foreign, last_sync = null } = (await openState(store, connection.source)).content;
  const destination = connection.destinationFor(source);
  const streams = Object.entries(states)
    .map(([name, state]) => describeStream(name, state, !connection.source.isBuiltIn))
    .sort(
      (a, b) =>
        Number(a.partitions.length > 0) - Number(b.partitions.length > 0) || a.name.localeCompare(b.name),
    );
  const status = {
    source,
    to: store.address(""),
    last_sync,
    streams,
    ...(foreign && { foreignStreams: foreign.streams }),
  };
  if (!writesTables(destination)) return status;
  const inTables = (await openSchemas(store)).content.streams.filter(isInTable).map(({ stream }) => stream);
  return { ...status, ...(await readTablesStatus(destination, inTables)) };
}

export function statusText(status: Status, columns: number): string {
  const { source, to, last_sync, streams, foreignStreams } = status;
  const heading = `${paint("bold", printable(source))} → ${printable(to)}`;
  if (streams.length === 0 && !foreignStreams)
    return `${heading}\nNothing is synced yet. Run "gapless sync" with the same file.`;
  const last =
    last_sync && `Last sync ${minute(Date.parse(last_sync.started_at))} UTC: ${printable(last_sync.outcome)}`;
  const charts = streams.flatMap((stream, index) => [
    ...(index === 0 || stream.partitions.length > 0 ? [""] : []),
    ...chart(stream, columns),
    ...setAsideLines(stream.setAside),
  ]);
  return [
    heading,
    ...(last ? [paint("dim", last)] : []),
    ...(foreignStreams ? foreignLines(foreignStreams) : [...charts, "", legend()]),
    ...tableLines(status),
  ].join("\n");
}

export function statusJson({ foreignStreams, ...status }: Status): object {
  if (foreignStreams) return { ...status, streams: foreignStreams.map(foreignJson) };
  const dated = ({ from, to }: Period): object => ({
    from: from === null ? null : new Date(from),
    to: to === null ? null : new Date(to),
  });
  return {
    ...status,
    streams: status.streams.map(({ name, partitions, setAside, unreadable }) => ({
      name,
      unreadable,
      ...(setAside.length > 0 && {
        set_aside: setAside.map((each) => ({ ...each, since: new Date(each.since) })),
      }),
      partitions: partitions.map(({ synced, gaps, hasFeed, ...partition }) => ({
        ...partition,
        has_feed: hasFeed,
        synced: synced.map(dated),
        gaps: gaps.map(dated),
      })),
    })),
  };
}
