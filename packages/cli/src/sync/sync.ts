// Holds the archive's lease around a sync, and sees that its history tells of every one that fails.
import {
  AnothersArchive,
  type Archive,
  type Lease,
  openArchive,
  openState,
  type RunNotes,
  startRun,
  takeLease,
} from "@gapless/archive";
import { messageOf } from "@gapless/core";
import type { ObjectStore } from "@gapless/storage";
import { type Connection, readConnection } from "../connection/file.ts";
import { tellWarning } from "../each-file.ts";
import { onInterrupt } from "../interrupt.ts";
import { claim, type Prepared, prepare } from "./prepare.ts";
import { runSync, type SyncOptions } from "./run.ts";
import type { Summary } from "./summary.ts";

export async function sync(file: string, options: SyncOptions): Promise<Summary> {
  const startedAt = new Date();
  const connection = await readConnection(file);
  const store = await connection.destination.open();
  const prepared = await prepare(connection, store, options).catch(async (error: unknown) => {
    await noteEarlyFailure(connection, store, startedAt, error).catch(() => {});
    throw error;
  });

  const lease = await takeLease(store, "sync");
  const stop = new AbortController();
  lease.lost.addEventListener("abort", () => stop.abort(lease.lost.reason));
  const stopListening = onInterrupt(() => stop.abort("interrupted"));
  let notes: RunNotes | undefined;
  try {
    const { archive, unerased } = await openWithoutErased(connection, store, lease, prepared);
    for (const warning of unerased) tellWarning(warning, options.label ?? "");
    notes = await startRun(store, lease, startedAt);
    const summary = await runSync(
      { file, connection, prepared, archive, lease, notes, stop, startedAt },
      options,
    );
    return { ...summary, warnings: [...unerased, ...summary.warnings] };
  } catch (error) {
    if (!(error instanceof AnothersArchive))
      await noteFailure(store, lease, startedAt, error, notes).catch(() => {});
    throw error;
  } finally {
    await lease.release();
    stopListening();
  }
}

/** Finishes an erasure that was killed. One that fails must not stop the archive: `status --check` raises the alert. */
async function openWithoutErased(
  connection: Connection,
  store: ObjectStore,
  lease: Lease,
  prepared: Prepared,
): Promise<{ archive: Archive; unerased: string[] }> {
  async function open(): Promise<Archive> {
    const archive = await openArchive(store, connection);
    claim(archive, prepared);
    return archive;
  }
  const archive = await open();
  if (!archive.erasures.content.unfinished) return { archive, unerased: [] };
  const { finishErasure } = await import("../erasing/erase.ts");
  try {
    return { archive, unerased: await finishErasure(connection, archive, lease) };
  } catch (error) {
    await lease.prove();
    const failure = `An erasure could not be finished, and the next sync tries again. ${messageOf(error)}`;
    return { archive: await open(), unerased: [failure] };
  }
}

/** A secret that is no longer set fails a sync before it takes the lease, and must still raise the alert. */
async function noteEarlyFailure(
  { source }: Connection,
  store: ObjectStore,
  startedAt: Date,
  error: unknown,
): Promise<void> {
  if (!(await openState(store, source)).isStored) return;
  const lease = await takeLease(store, "sync");
  await noteFailure(store, lease, startedAt, error).finally(() => lease.release());
}

async function noteFailure(
  store: ObjectStore,
  lease: Lease,
  startedAt: Date,
  error: unknown,
  begun?: RunNotes,
): Promise<void> {
  await lease.prove();
  const notes = begun ?? (await startRun(store, lease, startedAt));
  await notes.end({ outcome: "failed", records: 0, errors: [messageOf(error)] });
}
