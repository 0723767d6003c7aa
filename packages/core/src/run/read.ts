import { setMaxListeners } from "node:events";
import { DEFAULT_DOWNLOAD_MB, type SourceSettings } from "../config/settings.ts";
import { ConfigError, messageOf, Outage, TransientError } from "../errors.ts";
import { Downloads } from "../files/downloads.ts";
import { likelyMeant } from "../input/spelling.ts";
import type { JsonObject } from "../json.ts";
import { once } from "../once.ts";
import type { ConfiguredStream } from "../protocol/catalog.ts";
import type { Output } from "../protocol/output.ts";
import { sleep } from "../requests/backoff.ts";
import { now, wallTimeOf } from "../requests/monotonic.ts";
import { asTask, Stopped, type Task } from "../requests/task.ts";
import { toDeclaredTypes } from "../schema/declared-types.ts";
import { toRecordSchema } from "../schema/record.ts";
import { isOwnState, readState } from "../state/format.ts";
import { Memories } from "../state/memories.ts";
import type { StreamState } from "../state/state.ts";
import type { StateStore } from "../state/store.ts";
import type { IncrementalReader, ListReader, Stream } from "../streams/reader.ts";
import type { StreamShape } from "../streams/stream.ts";
import type { SourceContext } from "./context.ts";
import { Emitter } from "./emitter.ts";
import { readIncremental } from "./incremental.ts";
import type { FileSending } from "./item-files.ts";
import { readList } from "./list.ts";
import { MissingParts } from "./parts.ts";
import { Report } from "./report.ts";
import { Scheduler } from "./scheduler.ts";
import type { StreamRun } from "./stream-run.ts";
import type { StreamSync } from "./stream-sync.ts";

export interface Read<Service> extends Pick<StreamRun, "account" | "ifAccountRenamed"> {
  output: Output;
  context: SourceContext;
  service: Service;
  settings: SourceSettings;
  streams: readonly Stream<Service>[];
  catalog: readonly ConfiguredStream[];
  states: ReadonlyMap<string, JsonObject>;
  /** Asks the read to checkpoint and end. */
  stop: AbortSignal;
}

interface Shared extends Pick<StreamRun, "account" | "passStart"> {
  startedAt: number;
  memories: Memories;
  downloads(): Promise<Downloads>;
}

const SET_ASIDE_AFTER_MS = 30_000;
const SET_ASIDE_SOONEST_MS = 5000;

/** Reads the configured streams side by side. Resolves to true if none ended with an error. */
export async function readStreams<Service>(read: Read<Service>): Promise<boolean> {
  const { output, context, catalog, streams, states } = read;
  const rereads = streams.some(
    ({ name, rereads }) => rereads && states.has(name) && context.isSelected(name),
  );
  const shared: Shared = {
    startedAt: now(),
    memories: new Memories(states),
    account: once(read.account),
    downloads: once(async () => new Downloads(read.settings.max_download_mb ?? DEFAULT_DOWNLOAD_MB)),
    passStart: once(async () => {
      if (streams.some(({ name, needsServiceTime }) => needsServiceTime && context.isSelected(name)))
        await context.hearFromService();
      // Edit stamps count whole seconds. Starting on one keeps an edit from lying on both sides of a pass.
      const start = rereads ? Math.ceil(context.localTime() / 1000) * 1000 : context.localTime();
      while (context.localTime() < start) await sleep(start - context.localTime());
      return { at: context.serviceTime(start), aheadMs: context.serviceAheadMs };
    }),
  };
  context.rememberIn(shared.memories);

  const reported = new Set<string>();
  const unique = new Map(catalog.map((configured) => [configured.stream.name, configured]));
  const results = [...unique].map(async ([name, configured]) => {
    output.status(name, "STARTED");
    try {
      output.status(name, await readStream(read, shared, configured));
      return true;
    } catch (error) {
      // One cause, such as a wrong token or an outage, often fails every stream.
      const cause = error instanceof Outage ? "outage" : messageOf(error);
      if (reported.size < reported.add(cause).size) output.error(error, name);
      output.status(name, "INCOMPLETE");
      return false;
    } finally {
      context.streamEnded(name);
    }
  });
  return (await Promise.all(results)).every(Boolean);
}

async function readStream<Service>(
  read: Read<Service>,
  shared: Shared,
  configured: ConfiguredStream,
): Promise<"COMPLETE" | "INCOMPLETE"> {
  const { output, context, stop } = read;
  const { name, open, record, sendsFiles } = findStream(read.streams, configured.stream.name);
  context.erasure?.declarationOf(name);
  const files = sendsFiles ? await fileSending(read, shared, configured) : undefined;
  const reader = open(read.service);
  const isRefresh = reader.kind === "list" || configured.sync_mode === "full_refresh";
  const saved = read.states.get(name);
  const own = ownState(name, saved, isRefresh);
  context.expectFailureOf(own?.aside ?? []);
  const ended = new AbortController();
  const end = (cause?: unknown): void => ended.abort(new Stopped("", { cause }));
  const sync = syncOf(read, {
    name,
    record,
    reader,
    own,
    files,
    isRefresh,
    startedAt: shared.startedAt,
    end,
  });
  const { emitter, report, scheduler } = sync;
  let store: StateStore | undefined;
  const run: StreamRun = {
    ...shared,
    ifAccountRenamed: read.ifAccountRenamed,
    sync,
    context,
    own,
    foreign: own || isRefresh ? undefined : saved,
    missing: new MissingParts(sync, own),
    refresh: isRefresh ? refreshOf(configured) : undefined,
    track(tracked) {
      store = tracked;
      emitter.track(() => {
        const state = { ...tracked.snapshot(), memory: shared.memories.copyFor(name) };
        return context.erasure?.stateWithout(state) ?? state;
      });
    },
  };

  const signal = AbortSignal.any([stop, ended.signal]);
  setMaxListeners(0, signal);
  const onStop = (): void => scheduler.fail(stop.reason);
  stop.addEventListener("abort", onStop);
  const failure = await asTask({ signal, ...announcements(output, name, emitter) }, () =>
    reader.kind === "list" ? readList(run, reader) : readIncremental(run, reader),
  ).catch((error: unknown) => ({ error }));
  stop.removeEventListener("abort", onStop);
  end();
  const said = store && report.close(store);
  // COMPLETE would let a partial result replace a whole one.
  const isIncomplete = isRefresh && (!said?.isWhole || run.missing.hasMissed);
  if (isIncomplete) store?.updateHeader({ isIncomplete });
  emitter.checkpoint(true);

  if (said?.error && (failure || stop.aborted)) output.error(said.error, name);
  if (stop.aborted)
    throw new TransientError("The sync was asked to stop. Progress is kept; run again to go on.");
  // A request that two streams share ends when either of them fails.
  if (failure) throw (failure.error instanceof Stopped && failure.error.cause) || failure.error;
  if (said?.error) throw said.error;
  return isIncomplete ? "INCOMPLETE" : "COMPLETE";
}

async function fileSending<Service>(
  { settings, output, context }: Read<Service>,
  shared: Shared,
  { stream: { name }, include_files }: ConfiguredStream,
): Promise<FileSending> {
  const isAsked = include_files || settings.use_file_transfer;
  if (!isAsked)
    output.log("INFO", `${name}: files are listed and not stored. To store them, set use_file_transfer.`);
  return {
    stream: name,
    downloads: isAsked ? await shared.downloads() : undefined,
    mask: (text) => output.secrets.mask(text),
    erasure: context.erasure,
  };
}

/** A full refresh needs nothing of its state, so one that it cannot read does it no harm. */
function ownState(name: string, saved: JsonObject | undefined, isRefresh: boolean): StreamState | undefined {
  try {
    return saved && isOwnState(saved) ? readState(name, saved) : undefined;
  } catch (error) {
    if (isRefresh) return undefined;
    throw error;
  }
}

function refreshOf({
  sync_id,
  generation_id,
  destination_sync_mode,
}: ConfiguredStream): StreamRun["refresh"] {
  return { id: `${sync_id ?? ""}/${generation_id ?? ""}`, mayResume: destination_sync_mode !== "overwrite" };
}

interface Opening extends Pick<StreamShape, "name" | "record"> {
  reader: ListReader | IncrementalReader;
  own: StreamState | undefined;
  files: FileSending | undefined;
  isRefresh: boolean;
  startedAt: number;
  end(cause: unknown): void;
}

function syncOf<Service>(
  { output, context, settings }: Read<Service>,
  { name, record, reader, own, files, isRefresh, startedAt, end }: Opening,
): StreamSync {
  const limitMs = isRefresh ? Infinity : (settings.max_minutes_per_sync ?? Infinity) * 60_000;
  const batchSize = isRefresh ? Infinity : (settings.max_records_per_sync ?? Infinity);
  const mostRecordsInPage = reader.kind === "list" ? Infinity : reader.mostRecordsInPage;
  const warn = (message: string): void => context.warn(message);
  return {
    name,
    settings,
    files,
    emitter: new Emitter(output, name, toDeclaredTypes(toRecordSchema(record))),
    scheduler: new Scheduler({ startedAt, limitMs, mostRecordsInPage }, batchSize, end),
    report: new Report(name, own, warn),
    // Under a short time limit, a lasting failure must still be recognised within one sync.
    retryMs: Math.min(SET_ASIDE_AFTER_MS, Math.max(SET_ASIDE_SOONEST_MS, limitMs / 2)),
    warn,
    mask: (text) => output.mask(text),
    erasure: context.erasure,
    judge: (error) => context.judge(error, startedAt + limitMs),
  };
}

function announcements(output: Output, name: string, emitter: Emitter): Pick<Task, "onLongWait" | "onRetry"> {
  let announcedUntil = 0;
  return {
    onLongWait(until) {
      if (until <= announcedUntil) return;
      announcedUntil = until;
      emitter.checkpointBeforeWait(until);
      output.status(name, "RUNNING", [
        { type: "RATE_LIMITED", rate_limited: { quota_reset: wallTimeOf(until) } },
      ]);
    },
    onRetry: (why) => output.log("INFO", `${name}: ${why}`),
  };
}

function findStream<Service>(streams: readonly Stream<Service>[], name: string): Stream<Service> {
  const stream = streams.find((candidate) => candidate.name === name);
  if (stream) return stream;
  const names = streams.map((candidate) => candidate.name);
  const meant = likelyMeant(name, names);
  throw new ConfigError(
    `There is no stream "${name}". ${meant ? `Did you mean "${meant}"?` : `Choose from: ${names.join(", ")}.`}`,
  );
}
