// One sync of an archive whose lease is held.
import {
  type Archive,
  ArchiveClock,
  ArchiveSync,
  accountOf,
  isIncremental,
  type Lease,
  labelOf,
  partsWorthMerging,
  type RunNotes,
  updateSchemas,
} from "@gapless/archive";
import { booleanIn, messageOf } from "@gapless/core";
import type { Connection } from "../connection/file.ts";
import { cureFor, damageByStream } from "../damage.ts";
import { isInterrupted } from "../interrupt.ts";
import { duration } from "../terminal.ts";
import { type Checkpoints, rangeCheckpoints } from "./checkpoints.ts";
import { ForeignCheckpoints } from "./foreign-checkpoints.ts";
import { applyKeep } from "./keep.ts";
import type { Limits, Prepared } from "./prepare.ts";
import type { Showing } from "./progress.ts";
import { Report } from "./report.ts";
import { Staging } from "./staging.ts";
import type { Summary } from "./summary.ts";
import { transfer } from "./transfer.ts";

export interface SyncOptions extends Limits, Showing {
  reread?: boolean;
}

interface Held {
  file: string;
  connection: Connection;
  prepared: Prepared;
  archive: Archive;
  lease: Lease;
  notes: RunNotes;
  /** Its reason is an error, unless the user asked for the stop. */
  stop: AbortController;
  startedAt: Date;
}

/** Machines' clocks differ by this much without being wrong. */
const USUAL_SKEW_MS = 60_000;

export async function runSync(held: Held, options: SyncOptions): Promise<Summary> {
  const { connection, prepared, archive, notes, startedAt } = held;
  const report = new Report(prepared.selection.streams.map(labelOf), options);
  try {
    // The sync that held the lease may have rotated a token since the file was read.
    await connection.secrets.reload();
    prepared.runner.configure(connection.config());
    const checkpoints = checkpointsOf(archive, prepared, report);
    const writing = await read(held, checkpoints, report, options.reread ?? false);

    const outcome = (): Summary["outcome"] =>
      report.errors.length > 0 ? "failed" : isInterrupted() ? "interrupted" : "succeeded";
    const failed = (error: unknown): void => report.fail(messageOf(error));
    const results = [...report.streams.values()].map(({ name, status, stored }) => ({
      name,
      status: status === "complete" ? status : "incomplete",
      records: stored,
    }));
    checkpoints.close?.(results, outcome() === "succeeded");
    archive.state.content.last_sync = { started_at: startedAt.toISOString(), outcome: outcome() };
    await writing?.save().catch(failed);
    const { errors, warnings, streamErrors } = report;
    const records = results.reduce((sum, result) => sum + result.records, 0);
    const losses = options.reread ? [] : damageByStream(writing?.damage ?? []);
    const damage = writing && losses.map((loss) => `${loss} "gapless verify" gives the cure.`);
    await notes.end({ outcome: outcome(), records, errors, streamErrors, damage }).catch(failed);
    const parts = partsWorthMerging(archive);
    return {
      outcome: outcome(),
      to: archive.store.address(""),
      seconds: (Date.now() - startedAt.getTime()) / 1000,
      streams: results.map((result) => ({ ...result, ...checkpoints.leftToRead(result.name) })),
      warnings,
      errors,
      ...(parts > 0 && { parts_to_compact: parts }),
    };
  } finally {
    report.progress.end();
  }
}

/** Gives undefined if nothing was written, as when the source is signed in to another account than the archive's. */
async function read(
  { file, connection, prepared, archive, lease, notes, stop }: Held,
  checkpoints: Checkpoints,
  report: Report,
  isReread: boolean,
): Promise<ArchiveSync | undefined> {
  const { store, destination, state, schemas } = archive;
  const { streams, withFiles } = prepared.selection;
  const clock = new ArchiveClock(state, notes.hasLastDied);
  if (clock.shiftMs > USUAL_SKEW_MS)
    report.warn(
      `The archive has times that lie ${duration(clock.shiftMs)} ahead of this machine's clock, so one of the two was wrong. This sync's records are dated after them, so that they count as the later ones.`,
    );
  for (const { stream, change } of updateSchemas(schemas, streams, destination.config, clock.startedAt)) {
    // The two places share no records, so what one has is no history for the other.
    if (isIncremental(stream) && checkpoints.forget(stream))
      report.warn(
        `The stream "${labelOf(stream)}" has changed ${change}, so its history is read again. What was stored before stays where it is.`,
      );
  }
  const environment = await applyKeep(connection, archive);
  const resumed = checkpoints.resume(isReread);
  const sendsFiles =
    withFiles.length > 0 || booleanIn(String(connection.config().use_file_transfer)) === true;
  const reread = isReread ? checkpoints : undefined;
  const writing = await ArchiveSync.open(archive, lease, clock, { streams, sendsFiles, reread });
  if (stop.signal.aborted) return undefined;

  let hasBegun = false;
  async function begin(): Promise<void> {
    await writing.begin();
    hasBegun = true;
    const next = isReread
      ? "This sync reads again what the service still has."
      : cureFor(writing.damage, file);
    for (const loss of damageByStream(writing.damage)) report.warn(`${loss} ${next}`);
  }
  const staging = sendsFiles ? await Staging.open(store, destination) : undefined;
  try {
    const from = { state: resumed, account: accountOf(state) };
    await transfer({
      ...prepared,
      destination,
      from,
      environment,
      staging,
      writing,
      lease,
      begin,
      checkpoints,
      report,
      stop,
    });
  } finally {
    staging?.close();
  }
  return hasBegun ? writing : undefined;
}

function checkpointsOf({ state }: Archive, { runner, selection }: Prepared, report: Report): Checkpoints {
  if (!runner.isForeign) return rangeCheckpoints(state, selection.streams);
  state.content.foreign ??= { streams: [] };
  return new ForeignCheckpoints(state.content.foreign, selection, runner.known, (text) => report.warn(text));
}
