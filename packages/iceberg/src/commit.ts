// Changes a table in spite of other writers and of lost replies, and never twice.
import { randomBytes } from "node:crypto";
import { backoffDelay, patienceMs, sleep, TransientError } from "@gapless/core";
import { Draft } from "./draft.ts";
import { snapshotWithId } from "./metadata/metadata.ts";
import { MissingFile } from "./stores.ts";
import type { Table } from "./table.ts";

/** However short the patience. A conflict shows that the catalog works, so it gets more. */
const FEWEST_TRIES = { conflict: 30, unknown: 3 };
const FIRST_CONFLICT_DELAY_MS = 20;
const LONGEST_CONFLICT_DELAY_MS = 2000;

export function newSnapshotId(): bigint {
  return randomBytes(8).readBigUInt64LE() >> 1n;
}

/**
 * `prepare` fills a draft from the table as it is, and runs again whenever that has changed. It may leave the
 * draft empty. Every try has the same snapshot id, by which a try that seemed to fail is found if it landed.
 */
export async function commit(
  table: Table,
  prepare: (draft: Draft) => Promise<void> | void,
  snapshotId: bigint = newSnapshotId(),
): Promise<void> {
  const deadline = performance.now() + patienceMs();
  const failures = { conflict: 0, unknown: 0 };
  for (;;) {
    const draft = new Draft(table, snapshotId);
    const failure = await attempt(draft, prepare);
    if (!failure) break;
    const count = ++failures[failure.is];
    await sleep(
      failure.is === "conflict" ? conflictDelay(count) : Math.min(backoffDelay(count), patienceMs()),
    );
    await table.reload();
    if (snapshotWithId(table.metadata, snapshotId)) break;
    // A try whose outcome is unknown may yet land, and then needs its files.
    if (failure.is === "conflict") await draft.discard();
    if (count >= FEWEST_TRIES[failure.is] && performance.now() > deadline) {
      throw new TransientError(
        `A commit to the table ${table.name} kept failing (${failure.cause}). No state was acknowledged for it; run again later.`,
      );
    }
  }
  table.isChanged ||= snapshotWithId(table.metadata, snapshotId) !== undefined;
}

async function attempt(
  draft: Draft,
  prepare: (draft: Draft) => Promise<void> | void,
): Promise<{ is: "conflict" | "unknown"; cause: string } | undefined> {
  const { table, base } = draft;
  try {
    await prepare(draft);
  } catch (error) {
    if (!(error instanceof MissingFile)) throw error;
    await table.reload();
    if (table.metadata["last-updated-ms"] === base["last-updated-ms"]) throw error;
    return { is: "conflict", cause: error.message };
  }
  const outcome = draft.updates.length > 0 ? await table.tryCommit(draft.updates) : undefined;
  return outcome?.is === "committed" ? undefined : outcome;
}

function conflictDelay(conflicts: number): number {
  return Math.random() * Math.min(LONGEST_CONFLICT_DELAY_MS, FIRST_CONFLICT_DELAY_MS * 2 ** conflicts);
}
