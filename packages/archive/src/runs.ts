// The bounded history of an archive's syncs, from which `status` tells whether it needs someone.
import type { ObjectStore } from "@gapless/storage";
import * as z from "zod";
import { Document } from "./document.ts";
import { heldLease, type Lease } from "./lease.ts";
import { readLastSync } from "./state.ts";

const MOST_RUNS = 100;
const MOST_ERRORS = 5;
const LONGEST_ERROR = 1000;

const ERASED_ERROR = 'The text of this error was removed by "gapless forget".';

const Run = z.object({
  /** That of its lease. */
  id: z.string(),
  started_at: z.string(),
  ended_at: z.string().optional(),
  outcome: z.enum(["running", "died", "succeeded", "failed", "interrupted"]),
  records: z.number().optional(),
  errors: z.array(z.string()),
});
export type Run = z.output<typeof Run>;

const Runs = z.object({
  format_version: z.literal(1),
  /** Oldest first. */
  runs: z.array(Run),
  /** When the last sync that succeeded ended. It and the last error outlast their runs. */
  last_success: z.string().optional(),
  last_error: z.object({ at: z.string(), message: z.string() }).optional(),
  /** Those of the latest sync that ended, each with the time since when it has failed. */
  failed_streams: z.array(z.object({ name: z.string(), error: z.string(), since: z.string() })),
  /** A sentence for each stream whose files the latest sync missed. */
  damage: z.array(z.string()).optional(),
});
export type Runs = z.output<typeof Runs>;

export interface RunResult {
  outcome: "succeeded" | "failed" | "interrupted";
  records: number;
  errors: readonly string[];
  /** By stream. It is missing for a sync that failed before it read anything. */
  streamErrors?: ReadonlyMap<string, string>;
  /** It is missing for a sync that did not look. */
  damage?: readonly string[] | undefined;
}

/** It writes nothing. A run is "running" only while it holds the lease, and else has died. */
export async function readRuns(store: ObjectStore): Promise<Runs> {
  const { content } = await openRuns(store);
  const last = content.runs.at(-1);
  if (last?.outcome !== "running" || (await heldLease(store)) === last.id) return content;
  // It may have ended between the two looks.
  const again = (await openRuns(store)).content;
  markDead(again.runs.filter(({ id }) => id === last.id));
  return again;
}

export interface RunNotes {
  /** Whether the sync before this one never ended. */
  hasLastDied: boolean;
  end(result: RunResult): Promise<void>;
}

/** Notes that a sync has begun. */
export async function startRun(store: ObjectStore, { id }: Lease, startedAt: Date): Promise<RunNotes> {
  const document = await openRuns(store);
  const { content } = document;
  const run: Run = { id, started_at: startedAt.toISOString(), outcome: "running", errors: [] };
  markDead(content.runs);
  const hasLastDied = content.runs.findLast(({ outcome }) => outcome !== "failed")?.outcome === "died";
  content.runs = [...content.runs, run].slice(-MOST_RUNS);
  await document.save();

  const end: RunNotes["end"] = ({ outcome, records, errors, streamErrors, damage }) => {
    const at = new Date().toISOString();
    Object.assign(run, {
      ended_at: at,
      outcome,
      records,
      errors: errors.slice(0, MOST_ERRORS).map(shortened),
    });
    if (outcome === "succeeded") content.last_success = at;
    if (run.errors[0]) content.last_error = { at, message: run.errors[0] };
    const since = new Map(content.failed_streams.map((stream) => [stream.name, stream.since]));
    if (streamErrors)
      content.failed_streams = Array.from(streamErrors, ([name, error]) => ({
        name,
        error: shortened(error),
        since: since.get(name) ?? at,
      }));
    if (damage) content.damage = damage.map(shortened);
    return document.save();
  };
  return { hasLastDied, end };
}

/** An error can name anyone or anything, such as a chat or a file. What failed, and when, stays. */
export async function eraseErrorTexts(store: ObjectStore): Promise<void> {
  const document = await openRuns(store);
  if (!document.isStored) return;
  const { content } = document;
  for (const run of content.runs) run.errors = run.errors.map(() => ERASED_ERROR);
  for (const stream of content.failed_streams) stream.error = ERASED_ERROR;
  if (content.last_error) content.last_error.message = ERASED_ERROR;
  content.damage &&= content.damage.map(() => 'Some files were missing. "gapless verify" names them.');
  await document.save();
}

function shortened(error: string): string {
  return error.slice(0, LONGEST_ERROR).toWellFormed();
}

function markDead(runs: readonly Run[]): void {
  for (const run of runs) if (run.outcome === "running") run.outcome = "died";
}

async function openRuns(store: ObjectStore): Promise<Document<Runs>> {
  const kind = {
    key: "_gapless/runs.json",
    shape: Runs,
    ifDeleted: "Only the history of runs is lost by that.",
  };
  const document = await Document.open(store, kind, { format_version: 1, runs: [], failed_streams: [] });
  // The first release kept only its last sync, beside the state.
  const last = document.content.runs.length === 0 ? await readLastSync(store) : undefined;
  const run = last && Run.safeParse({ ...last, id: "", errors: [] }).data;
  if (run) document.content.runs.push(run);
  if (run?.outcome === "succeeded") document.content.last_success = run.started_at;
  return document;
}
