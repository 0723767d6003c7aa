// One run of the source into the destination.
import { type Destination, writesTables } from "@gapless/archive";
import { type JsonObject, messageOf } from "@gapless/core";
import { lastWords } from "../ask.ts";
import { type Connector, type Ending, installedProgram, startConnector } from "../connectors.ts";
import { type Message, parseMessage } from "../messages.ts";
import type { SourceRunner } from "../source/runner.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { ForeignLog } from "./foreign-log.ts";
import { pipe } from "./pipe.ts";
import { Relay } from "./relay.ts";
import type { Report } from "./report.ts";
import type { Staging } from "./staging.ts";
import { configuredCatalog, type Selection } from "./streams.ts";

export interface Transfer {
  runner: SourceRunner;
  destination: Destination;
  selection: Selection;
  /** Config fields for this run only. */
  limits: JsonObject;
  /** Absent where no stream sends files. */
  staging: Staging | undefined;
  state: unknown;
  /** Gets each state that the destination has acknowledged. */
  keep: Checkpoints["keep"];
  report: Report;
  /** Its reason is an error, unless the user asked for the stop. */
  stop: AbortController;
}

/** How long a foreign source has to end once it is told to. */
const GRACE_MS = 10_000;

export async function transfer(run: Transfer): Promise<void> {
  const { runner, destination, selection, limits, staging, report, stop } = run;
  const mask = (text: string): string => runner.known.mask(text);
  const catalog = configuredCatalog(selection, writesTables(destination));
  const writer = startConnector(
    installedProgram(destination.connector),
    "write",
    {
      config: destination.config,
      catalog,
    },
    staging?.environment,
  );
  const reader = runner.read(limits, { catalog, state: run.state }, staging?.environment);
  const log = runner.isForeign ? new ForeignLog() : undefined;
  const source = { isStopped: false, hasReportedError: false, hasFailed: false };

  const stopSource = (): void => {
    source.isStopped = true;
    end(reader, runner.isForeign);
  };
  stop.signal.addEventListener("abort", () => {
    const { reason } = stop.signal;
    if (reason instanceof Error) report.fail(reason.message);
    else report.progress.say("Stopping, and keeping what was read. Press Ctrl-C again to quit at once.");
    stopSource();
  });
  void writer.ended.then(stopSource);

  function hear(message: Message): void {
    try {
      runner.saveChanged(message, limits);
    } catch (error) {
      report.fail(messageOf(error));
    }
    if (message.trace?.error) {
      // A source that was told to stop reports that as an error.
      if (source.isStopped) return;
      source.hasReportedError = true;
    }
    if (log && !message.trace?.stream_status) log.hear(message);
    else report.hear(message, mask);
  }

  function explain(side: string, { code, how, stderr }: Ending, logged?: string): void {
    if (code === 0 || report.errors.length > 0) return;
    const detail = [how, lastWords(mask(logged ?? stderr))].filter(Boolean).join(": ");
    report.fail(`The ${side} ended without warning (${detail}). Run again to go on.`);
  }

  const relay = new Relay({ selection, isForeign: runner.isForeign, staging, report, hear });
  await pipe(reader, writer, {
    relay,
    silenceMs: runner.silenceMs,
    abandon: (reason) => stop.abort(new Error(reason)),
    hasSucceeded(ending) {
      // A source that was stopped may end with 0, however little it has read.
      source.hasFailed = ending.code !== 0 || source.isStopped || source.hasReportedError;
      log?.release(report, mask, source.hasFailed);
      if (!source.isStopped) explain("source", ending, log?.lastError);
      return !source.hasFailed;
    },
    fromDestination(line) {
      const message = parseMessage(line);
      // After a failed source the destination warns of each list that it did not overwrite, which is as intended.
      if (message && !(message.log && source.hasFailed)) report.hear(message);
      if (message?.type !== "STATE") return;
      relay.acknowledged();
      run.keep(message, line);
    },
  });
  const ending = await writer.ended;
  if (ending.code === 0) relay.allStored();
  explain("destination", ending);
}

function end(source: Connector, mayIgnoreIt: boolean): void {
  source.kill("SIGTERM");
  if (mayIgnoreIt) setTimeout(() => source.kill("SIGKILL"), GRACE_MS).unref();
}
