// Decides whether a run replaces a table's rows, and what it keeps of a replacement that was cut short.
import type { ConfiguredStream } from "@gapless/core";
import { headOf, type Metadata, numberProperty, type Snapshot, snapshotsInOrder } from "@gapless/iceberg";
import { jobOf } from "@gapless/sink";
import { STAGING } from "../config.ts";

/** Of the main branch as a table property, and of a refresh in its snapshots' summaries. */
const GENERATION = "gapless.generation";
/** In the summary of a snapshot from which a retry of this job may go on. */
const KEPT_FOR_JOB = "gapless.kept-for-job";
const JOB = "gapless.job";

export type Plan =
  | { replaces: true; start: Snapshot | undefined }
  /** `unpublished` holds records of this generation whose states were acknowledged. */
  | { replaces: false; unpublished: Snapshot | undefined };

export function planOf(stream: ConfiguredStream, table: Metadata): Plan {
  const job = jobOf(stream);
  const generation = String(stream.generation_id);
  // Another run may have taken the staging branch away, so the snapshots themselves are searched.
  const lastWith = (mark: string, value: string | undefined): Snapshot | undefined =>
    snapshotsInOrder(table).findLast(({ summary }) => value !== undefined && summary?.[mark] === value);
  if (stream.destination_sync_mode === "overwrite")
    return { replaces: true, start: lastWith(KEPT_FOR_JOB, job) };
  // Rows without a generation count as the first, but PyAirbyte's constant ids are no reason to remove them.
  const stored = numberProperty(table, GENERATION) ?? (job ? 0 : Infinity);
  if (stored < (stream.minimum_generation_id ?? 0))
    return { replaces: true, start: lastWith(GENERATION, generation) };
  const staged = headOf(table, STAGING);
  return { replaces: false, unpublished: staged?.summary?.[GENERATION] === generation ? staged : undefined };
}

/** `resumable` is false where no state will ever cover the records that the snapshot adds. */
export function stagingSummary(stream: ConfiguredStream, resumable: boolean): Record<string, string> {
  const job = jobOf(stream);
  const marks =
    stream.destination_sync_mode === "overwrite"
      ? job && resumable && { [KEPT_FOR_JOB]: job }
      : generationProperty(stream);
  return { ...(job && { [JOB]: job }), ...marks };
}

export function generationProperty({ generation_id }: ConfiguredStream): Record<string, string> {
  return generation_id == null ? {} : { [GENERATION]: String(generation_id) };
}
