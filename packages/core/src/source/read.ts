import { setMaxListeners } from "node:events";
import { ConfigError, messageOf, TransientError } from "../errors.ts";
import { likelyMeant } from "../input/spelling.ts";
import type { JsonObject } from "../json.ts";
import { once } from "../once.ts";
import type { ConfiguredStream } from "../protocol/catalog.ts";
import type { Output } from "../protocol/output.ts";
import { sleep } from "../requests/backoff.ts";
import { asTask, OutOfTime } from "../requests/task.ts";
import type { SourceContext } from "./context.ts";
import { Emitter } from "./emitter.ts";
import type { Stream, StreamRun } from "./run.ts";
import type { SourceSettings } from "./settings.ts";

export interface Read<Service> {
  output: Output;
  context: SourceContext;
  service: Service;
  settings: SourceSettings;
  streams: readonly Stream<Service>[];
  catalog: readonly ConfiguredStream[];
  states: ReadonlyMap<string, JsonObject>;
  account(): Promise<string | undefined>;
  /** Asks the read to checkpoint and end. */
  stop: AbortSignal;
}

type SharedRun<Service> = Omit<StreamRun<Service>, "emitter" | "saved" | "refresh" | "abandon">;

/** Reads the configured streams side by side. Resolves to true if every one succeeded. */
export async function readStreams<Service>(read: Read<Service>): Promise<boolean> {
  const { output, context, catalog, streams, states } = read;
  const rereads = streams.some(
    ({ name, rereads }) => rereads && states.has(name) && context.isSelected(name),
  );
  const shared: SharedRun<Service> = {
    service: read.service,
    settings: read.settings,
    startedAt: Date.now(),
    account: once(read.account),
    warn: (message) => context.warn(message),
    passStart: once(async () => {
      // Edit stamps count whole seconds. Starting on one keeps an edit from lying on both sides of a pass.
      const start = rereads ? Math.ceil(Date.now() / 1000) * 1000 : Date.now();
      while (Date.now() < start) await sleep(start - Date.now());
      return context.serviceTime(start);
    }),
  };

  const reported = new Set<string>();
  const unique = new Map(catalog.map((configured) => [configured.stream.name, configured]));
  const results = [...unique].map(async ([name, configured]) => {
    output.status(name, "STARTED");
    try {
      await readStream(read, shared, configured);
      output.status(name, "COMPLETE");
      return true;
    } catch (error) {
      // One cause, such as a wrong token, often fails every stream.
      if (reported.size < reported.add(messageOf(error)).size) output.error(error, name);
      output.status(name, "INCOMPLETE");
      return false;
    }
  });
  return (await Promise.all(results)).every(Boolean);
}

async function readStream<Service>(
  { output, streams, states, stop }: Read<Service>,
  shared: SharedRun<Service>,
  configured: ConfiguredStream,
): Promise<void> {
  const stream = findStream(streams, configured.stream.name);
  const emitter = new Emitter(output, stream.name);
  const failed = new AbortController();
  const signal = AbortSignal.any([stop, failed.signal]);
  setMaxListeners(0, signal);
  let announcedUntil = 0;
  const onLongWait = (until: number): void => {
    if (until <= announcedUntil) return;
    announcedUntil = until;
    emitter.checkpoint();
    output.status(stream.name, "RUNNING", [
      { type: "RATE_LIMITED", rate_limited: { quota_reset: Math.ceil(until) } },
    ]);
  };
  const onRetry = (why: string): void => output.log("INFO", `${stream.name}: ${why}`);
  const refresh = {
    id: `${configured.sync_id ?? ""}/${configured.generation_id ?? ""}`,
    mayResume: configured.destination_sync_mode !== "overwrite",
  };
  const run: StreamRun<Service> = {
    ...shared,
    emitter,
    saved: states.get(stream.name),
    refresh: configured.sync_mode === "full_refresh" ? refresh : undefined,
    abandon: () => failed.abort(new OutOfTime()),
  };

  try {
    await asTask({ signal, onLongWait, onRetry }, () => stream.read(run));
  } catch (error) {
    if (!(error instanceof OutOfTime && stop.aborted)) throw error;
  } finally {
    run.abandon();
    emitter.checkpoint(true);
  }
  if (stop.aborted)
    throw new TransientError("The sync was asked to stop. Progress is kept; run again to go on.");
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
