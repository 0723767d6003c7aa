import {
  claimArchive,
  expectNoLease,
  isIncremental,
  labelOf,
  openSchemas,
  openState,
  recordSchemas,
  type SavedState,
  startRun,
  takeLease,
} from "@gapless/archive";
import { booleanIn, ConfigError, type JsonObject, messageOf, propertiesOf } from "@gapless/core";
import { readConnection } from "../connection/file.ts";
import type { Message } from "../messages.ts";
import { SourceRunner } from "../source/runner.ts";
import { type Checkpoints, type LeftToRead, rangeCheckpoints, type StreamResult } from "./checkpoints.ts";
import { ForeignCheckpoints } from "./foreign-checkpoints.ts";
import { Report } from "./report.ts";
import { Staging } from "./staging.ts";
import { expectHistoryKept, type Selection, selectFiles, selectStreams } from "./streams.ts";
import { transfer } from "./transfer.ts";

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
  streams: (StreamResult & LeftToRead)[];
  warnings: string[];
  errors: string[];
}

// Under an older Node the launcher passes on a Ctrl-C that this process has already had.
const SAME_INTERRUPT_MS = 500;

export async function sync(file: string, options: SyncOptions): Promise<Summary> {
  const startedAt = new Date();
  const connection = await readConnection(file);
  const { source, secrets } = connection;
  const config = connection.config();
  const runner = await SourceRunner.open(source, connection);
  runner.configure(config);
  const limits = limitsFor(runner, options);
  const store = await connection.destination.open();
  // A foreign source may sign in to list its streams, and so replace the token that a running sync uses.
  if (runner.isForeign) await expectNoLease(store);
  const catalog = await runner.discover();
  const selection = selectFiles(
    runner,
    selectStreams(source.name, catalog, connection.streams),
    connection.files,
  );

  const stop = new AbortController();
  let interruptedAt: number | undefined;
  const interrupt = (): void => {
    if (Date.now() - (interruptedAt ?? Infinity) > SAME_INTERRUPT_MS) process.exit(130);
    interruptedAt ??= Date.now();
    stop.abort("interrupted");
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const signal of signals) process.removeAllListeners(signal).on(signal, interrupt);

  const lock = await takeLease(store, "sync");
  lock.lost.addEventListener("abort", () => stop.abort(lock.lost.reason));
  const report = new Report(selection.streams.map(labelOf), options.isQuiet ?? false);
  let staging: Staging | undefined;
  try {
    const state = await openState(store, source);
    if (!source.isBuiltIn) {
      const archived = (await openSchemas(store)).content.streams.map(({ stream }) => stream);
      claimArchive(store, state, runner, catalog.streams, archived);
      expectHistoryKept(selection.streams, archived);
    }
    const endRun = await startRun(store, lock, startedAt);
    const destination = connection.destinationFor(state.content.source);
    // The sync that held the lock may have rotated a token since the file was read.
    await secrets.reload();
    runner.configure(connection.config());
    const checkpoints = checkpointsOf(state, runner, selection, report);
    await recordSchemas(store, selection.streams, destination.config, async (stream, change) => {
      // The two places share no records, so what one has is no history for the other.
      if (!(isIncremental(stream) && checkpoints.forget(stream))) return;
      await state.save();
      report.warn(
        `The stream "${labelOf(stream)}" has changed ${change}, so its history is read again. What was stored before stays where it is.`,
      );
    });
    const resumed = checkpoints.resume(options.reread ?? false);
    await state.save();
    const keep = (message: Message, line: string): void => {
      checkpoints.keep(message, line);
      // A failed save is tried again with the next state, and reported by the last.
      state.save().catch(() => {});
    };
    const sendsFiles = selection.withFiles.length > 0 || booleanIn(String(config.use_file_transfer));
    staging = sendsFiles ? await Staging.open(store, destination) : undefined;
    if (!stop.signal.aborted)
      await transfer({ runner, destination, selection, limits, staging, state: resumed, keep, report, stop });

    const outcome = report.errors.length > 0 ? "failed" : interruptedAt ? "interrupted" : "succeeded";
    const results = [...report.streams.values()].map(({ name, status, stored }) => ({
      name,
      status: status === "complete" ? status : "incomplete",
      records: stored,
    }));
    checkpoints.close?.(results, outcome === "succeeded");
    state.content.last_sync = { started_at: startedAt.toISOString(), outcome };
    await state.save().catch((error: unknown) => report.fail(messageOf(error)));
    const records = results.reduce((sum, { records }) => sum + records, 0);
    await endRun({ outcome, records, errors: report.errors, streamErrors: report.streamErrors }).catch(
      (error: unknown) => report.fail(messageOf(error)),
    );
    return {
      outcome: report.errors.length > 0 ? "failed" : outcome,
      to: store.address(""),
      seconds: (Date.now() - startedAt.getTime()) / 1000,
      streams: results.map((result) => ({ ...result, ...checkpoints.leftToRead(result.name) })),
      warnings: report.warnings,
      errors: report.errors,
    };
  } finally {
    report.progress.end();
    staging?.close();
    await lock.release();
    for (const signal of signals) process.off(signal, interrupt);
  }
}

/** Only the source can end a batch at a place from which it can go on, so one that has no such field is not run. */
function limitsFor({ source, spec }: SourceRunner, { maxRecords, maxMinutes }: SyncOptions): JsonObject {
  const asked = [
    { flag: "--max-records", field: "max_records_per_sync", value: maxRecords },
    { flag: "--max-minutes", field: "max_minutes_per_sync", value: maxMinutes },
  ].filter(({ value }) => value);
  const unknown = asked.find(({ field }) => !propertiesOf(spec).some(([name]) => name === field));
  if (!unknown) return Object.fromEntries(asked.map(({ field, value }) => [field, value]));
  throw new ConfigError(
    `${source.name} cannot keep to ${unknown.flag}, because its spec has no field ${unknown.field}. Leave the flag out. Ctrl-C or SIGTERM stops a sync and keeps the source's last checkpoint.`,
  );
}

function checkpointsOf(
  state: SavedState,
  runner: SourceRunner,
  selection: Selection,
  report: Report,
): Checkpoints {
  if (!runner.isForeign) return rangeCheckpoints(state, selection.streams);
  state.content.foreign ??= { streams: [] };
  return new ForeignCheckpoints(state.content.foreign, selection, runner.known, (text) => report.warn(text));
}
