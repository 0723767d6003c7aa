import {
  describeStream,
  type ForeignStream,
  hasUnfinishedErasure,
  isInTable,
  openSchemas,
  openState,
  type PartitionCoverage,
  type Period,
  type Runs,
  readRuns,
  type StreamCoverage,
  stateIn,
  unreadIn,
  writesTables,
} from "@gapless/archive";
import { FILE_STREAM } from "@gapless/core";
import { readConnection } from "../connection/file.ts";
import { paint, printable } from "../terminal.ts";
import { chart, legend } from "./chart.ts";
import { foreignJson, foreignLines } from "./foreign.ts";
import { failureLines, runLines, runsJson } from "./runs.ts";
import { readTablesStatus, type TablesStatus, tableLines } from "./tables.ts";
import { minute } from "./times.ts";
import { unreadLines } from "./unread.ts";

export interface Status extends TablesStatus {
  source: string;
  to: string;
  history: Runs;
  streams: StreamCoverage[];
  /** Those that the connection file has ceased to name, so that no sync tries what they have set aside. */
  deselected: string[];
  /** The connection's `keep`, and its limit at present. */
  keep?: { age: string; from: number };
  /** An erasure was cut short, and waits for the next command that writes. */
  hasUnfinishedErasure: boolean;
  /** In place of `streams`, for a source whose state only that source can read. */
  foreignStreams?: ForeignStream[];
}

export const UNFINISHED_ERASURE =
  'An erasure was cut short. The next "gapless sync" or "gapless compact" finishes it.';

/** Reads only the archive: it needs no access to the source. */
export async function readStatus(file: string): Promise<Status> {
  const connection = await readConnection(file);
  const store = await connection.destination.open();
  const history = await readRuns(store);
  const { source, states, foreign } = (await openState(store, connection.source)).content;
  const destination = connection.destinationFor(source);
  const keep = connection.keep && { age: connection.keep.age, from: connection.keep.limitAt(Date.now()) };
  const stateless = history.failed_streams.filter(({ name }) => !foreign && !Object.hasOwn(states, name));
  const streams = [
    ...Object.entries(states).map(([name, state]) =>
      describeStream(name, stateIn(state), !connection.source.isBuiltIn, keep?.from),
    ),
    ...stateless.map(({ name }) => ({ name, partitions: [], setAside: [] })),
  ].sort(
    (a, b) =>
      Number(a.partitions.length > 0) - Number(b.partitions.length > 0) || a.name.localeCompare(b.name),
  );
  const isSelected = (name: string): boolean =>
    !connection.streams || connection.streams.includes(name) || (connection.files && name === FILE_STREAM);
  const status = {
    source,
    to: store.address(""),
    history,
    streams,
    deselected: streams.map(({ name }) => name).filter((name) => !isSelected(name)),
    hasUnfinishedErasure: await hasUnfinishedErasure(store),
    ...(keep && { keep }),
    ...(foreign && { foreignStreams: foreign.streams }),
  };
  if (!writesTables(destination)) return status;
  const inTables = (await openSchemas(store)).content.streams.filter(isInTable).map(({ stream }) => stream);
  return { ...status, ...(await readTablesStatus(destination, inTables)) };
}

export function statusText(status: Status, columns: number): string {
  const { source, to, history, streams, keep, foreignStreams } = status;
  const heading = [`${paint("bold", printable(source))} → ${printable(to)}`, ...runLines(history)];
  if (keep) heading.push(`Keeps ${keep.age}: what is from before ${minute(keep.from)} UTC has aged out.`);
  if (status.hasUnfinishedErasure) heading.push(paint("yellow", UNFINISHED_ERASURE));
  const hasAgedOut = streams.some(({ agedOutBefore }) => agedOutBefore !== undefined);
  if (streams.length === 0 && !foreignStreams)
    return [...heading, 'Nothing is synced yet. Run "gapless sync" with the same file.'].join("\n");
  const failureOf = (stream: string): string[] =>
    history.failed_streams.filter(({ name }) => name === stream).flatMap(failureLines);
  const charts = streams.flatMap((stream, index) => [
    ...(index === 0 || stream.partitions.length > 0 ? [""] : []),
    // A stream that has failed before its first state cannot be told from a list.
    ...(stream.partitions.length === 0 && failureOf(stream.name).length > 0
      ? [paint("bold", printable(stream.name))]
      : chart(stream, columns)),
    ...failureOf(stream.name),
    ...unreadLines(unreadIn(stream)),
  ]);
  return [
    ...heading,
    ...(foreignStreams ? foreignLines(foreignStreams, failureOf) : [...charts, "", legend(hasAgedOut)]),
    ...tableLines(status),
  ].join("\n");
}

export function statusJson({
  source,
  to,
  history,
  streams,
  keep,
  hasUnfinishedErasure: isUnfinished,
  foreignStreams,
  tables,
  tables_error,
}: Status): object {
  const failureOf = (stream: string): object | undefined => {
    const failure = history.failed_streams.find(({ name }) => name === stream);
    return failure && { error: failure.error, failing_since: failure.since };
  };
  return {
    source,
    to,
    ...runsJson(history),
    keep: keep && { age: keep.age, from: new Date(keep.from) },
    unfinished_erasure: isUnfinished || undefined,
    streams:
      foreignStreams?.map((stream) => ({ ...foreignJson(stream), ...failureOf(stream.name) })) ??
      streams.map(({ name, partitions, setAside, agedOutBefore, unreadable }) => ({
        name,
        unreadable,
        aged_out_before: agedOutBefore === undefined ? undefined : new Date(agedOutBefore),
        ...failureOf(name),
        ...(setAside.length > 0 && {
          set_aside: setAside.map((each) => ({ ...each, since: new Date(each.since) })),
        }),
        partitions: partitions.map(partitionJson),
      })),
    tables,
    tables_error,
  };
}

function partitionJson({
  id,
  name,
  status,
  synced,
  gaps,
  hasFeed,
  refusal,
  isUnlisted,
}: PartitionCoverage): object {
  return {
    id,
    name,
    status,
    cause: refusal?.cause,
    since: refusal && new Date(refusal.since),
    unlisted: isUnlisted,
    has_feed: hasFeed,
    synced: synced.map(periodJson),
    gaps: gaps.map(periodJson),
  };
}

function periodJson({ from, to }: Period): object {
  return { from: from === null ? null : new Date(from), to: to === null ? null : new Date(to) };
}
