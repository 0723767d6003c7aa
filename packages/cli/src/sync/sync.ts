import { forgetHistory, type JsonObject, messageOf } from "@gapless/core";
import { openState, recordSchemas, type SavedState } from "../archive.ts";
import { writesTables } from "../connection/destination.ts";
import { type Connection, readConnection } from "../connection/file.ts";
import { startConnector } from "../connectors.ts";
import { type CatalogStream, isIncremental } from "../messages.ts";
import { describeStream } from "../status/coverage.ts";
import { takeLock } from "./lock.ts";
import { pipe } from "./pipe.ts";
import { Report } from "./report.ts";
import { configuredCatalog, discover, selectStreams } from "./streams.ts";

export interface SyncOptions {
  maxRecords?: number;
  maxMinutes?: number;
  reread?: boolean;
  /** Leaves out the lines of progress where there is no terminal. */
  isQuiet?: boolean;
}

export interface Summary {
  outcome: "succeeded" | "failed" | "interrupted";
  to: string;
  seconds: number;
  streams: { name: string; status: string; records: number; gaps: number | null; set_aside?: number }[];
  warnings: string[];
  errors: string[];
}

// Under an older Node the launcher passes on a Ctrl-C that this process has already had.
const SAME_INTERRUPT_MS = 500;

export async function sync(file: string, options: SyncOptions): Promise<Summary> {
  const startedAt = new Date();
  const connection = await readConnection(file);
  const { source, destination, secrets } = connection;
  const [all, store] = await Promise.all([discover(source, connection.config()), destination.open()]);
  const streams = selectStreams(source, all, connection.streams);

  const stop = new AbortController();
  let interruptedAt: number | undefined;
  const interrupt = (): void => {
    if (Date.now() - (interruptedAt ?? Infinity) > SAME_INTERRUPT_MS) process.exit(130);
    interruptedAt ??= Date.now();
    stop.abort("interrupted");
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const signal of signals) process.removeAllListeners(signal).on(signal, interrupt);

  const lock = await takeLock(store, (error) => stop.abort(error));
  const report = new Report(
    streams.map(({ name }) => name),
    options.isQuiet ?? false,
  );
  try {
    const state = await openState(store, source);
    await recordSchemas(store, streams, destination.config, (moved) => startAfresh(moved, state, report));
    // The sync that held the lock may have rotated a token since the file was read.
    await secrets.reload();
    await transfer({ connection, streams, state, report, options, stop });
    const outcome = report.errors.length > 0 ? "failed" : interruptedAt ? "interrupted" : "succeeded";
    state.content.last_sync = { started_at: startedAt.toISOString(), outcome };
    await state.save().catch((error: unknown) => report.fail(messageOf(error)));
    return {
      outcome: report.errors.length > 0 ? "failed" : outcome,
      to: store.address(""),
      seconds: (Date.now() - startedAt.getTime()) / 1000,
      streams: [...report.streams.values()].map(({ name, status, stored }) => ({
        name,
        status: status === "complete" ? status : "incomplete",
        records: stored,
        ...leftToRead(name, state.content.states[name]),
      })),
      warnings: report.warnings,
      errors: report.errors,
    };
  } finally {
    report.progress.end();
    await lock.release();
    for (const signal of signals) process.off(signal, interrupt);
  }
}

/** A table and a stream's files share no records, so what one has is no history for the other. */
async function startAfresh(stream: CatalogStream, state: SavedState, report: Report): Promise<void> {
  const [{ name }, { states }] = [stream, state.content];
  if (!isIncremental(stream) || !states[name]) return;
  states[name] = forgetHistory(name, states[name]);
  await state.save();
  const message = `The stream "${name}" has changed between files and a table, so its history is read again. What was stored before stays where it is.`;
  report.hear({ type: "LOG", log: { level: "WARN", message } });
}

interface Transfer {
  connection: Connection;
  streams: CatalogStream[];
  state: SavedState;
  report: Report;
  options: SyncOptions;
  stop: AbortController;
}

async function transfer({ connection, streams, state, report, options, stop }: Transfer): Promise<void> {
  const { secrets, destination } = connection;
  const { states } = state.content;
  // A list's state only says what is set aside, so that its failure is an error once.
  const resumed = streams.flatMap(({ name }) => {
    const saved = states[name];
    const stream_state = saved && options.reread ? forgetHistory(name, saved) : saved;
    return stream_state ? [{ type: "STREAM", stream: { stream_descriptor: { name }, stream_state } }] : [];
  });
  const limits = {
    ...(options.maxRecords && { max_records_per_sync: options.maxRecords }),
    ...(options.maxMinutes && { max_minutes_per_sync: options.maxMinutes }),
  };
  const config = { ...secrets.withRotated(connection.config()), ...limits };
  const catalog = configuredCatalog(streams, writesTables(destination));
  if (stop.signal.aborted) return;

  const writer = startConnector(destination.connector, "write", { config: destination.config, catalog });
  const reader = startConnector(`source-${connection.source}`, "read", { config, catalog, state: resumed });
  stop.signal.addEventListener("abort", () => {
    const { reason } = stop.signal;
    if (reason instanceof Error) report.fail(reason.message);
    else report.progress.say("Stopping, and keeping what was read. Press Ctrl-C again to quit at once.");
    reader.kill("SIGTERM");
  });
  let hasDestinationFailed = false;

  await pipe(reader, writer, {
    record: (stream) => report.record(stream),
    fromSource(message) {
      // A source that was told to stop reports that as an error.
      if (!(message.trace?.error && (stop.signal.aborted || hasDestinationFailed))) report.hear(message);
      if (!message.control) return;
      try {
        secrets.saveRotated({ ...connection.config(), ...limits }, message.control.connectorConfig.config);
      } catch (error) {
        report.fail(`${messageOf(error)} The service has replaced its token, so authorise again as well.`);
      }
    },
    fromDestination(message) {
      // After a failed source the destination warns of each list that it did not overwrite, which is as intended.
      if (!(message.log && (reader.exitCode || reader.signalCode))) report.hear(message);
      if (!message.state) return;
      const { stream_descriptor, stream_state } = message.state.stream;
      const stream = report.streams.get(stream_descriptor.name);
      if (stream) stream.stored += message.state.destinationStats?.recordCount ?? 0;
      states[stream_descriptor.name] = stream_state;
      // A failed save is tried again with the next state, and reported by the last.
      state.save().catch(() => {});
    },
    failed(side, detail) {
      hasDestinationFailed ||= side === "destination";
      const isExplained = report.errors.length > 0 || (side === "source" && stop.signal.aborted);
      if (!isExplained) report.fail(`The ${side} ended without warning (${detail}). Run again to go on.`);
    },
  });
}

function leftToRead(
  name: string,
  state: JsonObject | undefined,
): { gaps: number | null; set_aside?: number } {
  const { partitions = [], setAside = [] } = state ? describeStream(name, state) : {};
  const gaps =
    partitions.length > 0 ? partitions.reduce((sum, partition) => sum + partition.gaps.length, 0) : null;
  return setAside.length > 0 ? { gaps, set_aside: setAside.length } : { gaps };
}
