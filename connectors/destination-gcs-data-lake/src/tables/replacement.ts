// Decides whether a run replaces a table's rows, and what it keeps of a replacement that was cut short.
import type { ConfiguredStream } from "@gapless/core";
import { headOf, type Metadata, numberProperty, type Snapshot, snapshotsInOrder } from "@gapless/iceberg";
import { jobOf } from "@gapless/sink";
import { STAGING } from "../config.ts";
import { ownerOf } from "./names.ts";

/** Of the main branch as a table property, and of a refresh in its snapshots' summaries. */
const GENERATION = "gapless.generation";
/** In the summary of a snapshot from which a retry of this job may go on. */
const KEPT_FOR_JOB = "gapless.kept-for-job";
const JOB = "gapless.job";

export type Plan =
  | { replaces: true; start: Snapshot | undefined }
  /** `unpublished` holds records of this generation whose states were acknowledged. */
  | { replaces: false; unpublished: Snapshot | undefined; keepsUnknownRows: boolean };

export function planOf(stream: ConfiguredStream, table: Metadata, hasRows: boolean): Plan {
  const job = jobOf(stream);
  if (stream.destination_sync_mode === "overwrite") {
    const kept = snapshotsInOrder(table).filter(({ summary }) => job && summary?.[KEPT_FOR_JOB] === job);
    return { replaces: true, start: kept.at(-1) };
  }
  const staged = headOf(table, STAGING);
  const isOfThisGeneration = staged?.summary?.[GENERATION] === String(stream.generation_id);
  const unpublished = isOfThisGeneration ? staged : undefined;
  const minimum = stream.minimum_generation_id ?? 0;
  const stored = numberProperty(table, GENERATION);
  // Rows that a pipe wrote belong to no generation, so no refresh can speak for them.
  const isUnknown = stored === undefined && hasRows && ownerOf(table) !== undefined;
  const isRefresh = stored === undefined ? minimum > 0 && job !== undefined : stored < minimum;
  if (isRefresh && !isUnknown) return { replaces: true, start: unpublished };
  return { replaces: false, unpublished, keepsUnknownRows: isRefresh };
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
