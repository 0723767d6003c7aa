// One run of the source into the destination.

import { type ArchiveSync, type Destination, type Lease, writesTables } from "@gapless/archive";
import { messageOf } from "@gapless/core";
import { lastWords } from "../ask.ts";
import { type Connector, type Ending, installedProgram, startConnector } from "../connectors.ts";
import { type Message, parseMessage } from "../messages.ts";
import type { Checkpoints } from "./checkpoints.ts";
import { handErasedOver } from "./erased.ts";
import { ForeignLog } from "./foreign-log.ts";
import { pipe } from "./pipe.ts";
import type { Prepared } from "./prepare.ts";
import { Relay } from "./relay.ts";
import type { Report } from "./report.ts";
import type { Staging } from "./staging.ts";
import { configuredCatalog } from "./streams.ts";

export interface Transfer extends Prepared {
  destination: Destination;
  /** What the source goes on from, and the account that the archive belongs to. */
  from: { state: unknown; account: string };
  /** For the source. */
  environment: Record<string, string>;
  /** Absent where no stream sends files. */
  staging: Staging | undefined;
  writing: ArchiveSync;
  lease: Lease;
  /** Comes before the first write. */
  begin(): Promise<void>;
  checkpoints: Checkpoints;
  report: Report;
  /** Its reason is an error, unless the user asked for the stop. */
  stop: AbortController;
}

/** How long a foreign source has to end once it is told to. */
const GRACE_MS = 10_000;
/** How our destinations begin one. It can have megabytes, so it is not parsed to find that out. */
const STATE_START = '{"type":"STATE"';

export async function transfer(run: Transfer): Promise<void> {
  const erased = handErasedOver(run.runner, run.writing.erased);
  try {
    await copy({ ...run, environment: { ...run.environment, ...erased.environment } });
  } finally {
    erased.remove();
  }
}

async function copy(run: Transfer): Promise<void> {
  const { runner, destination, selection, limits, from, staging, writing, report, stop } = run;
  const mask = (text: string): string => runner.known.mask(text);
  const failed = (error: unknown): string => {
    report.fail(messageOf(error));
    return "";
  };
  const to = writesTables(destination) ? "tables" : "files";
  // A source on our core sends nothing for another account, so writing waits for it. Any other cannot tell.
  if (runner.isForeign) await run.begin().catch(failed);
  if (report.errors.length > 0) return;
  const reader = runner.read(
    limits,
    { catalog: configuredCatalog(selection, to, "source"), state: from.state },
    { ...run.environment, ...staging?.environment, GAPLESS_ACCOUNT: from.account },
  );
  const log = runner.isForeign ? new ForeignLog() : undefined;
  const source = { isStopped: false, hasReportedError: false, hasFailed: false };

  const stopSource = (): void => {
    source.isStopped = true;
    end(reader, runner.isForeign);
  };
  const onStop = (): void => {
    const { reason } = stop.signal;
    if (reason instanceof Error) report.fail(reason.message);
    else report.progress.say("Stopping, and keeping what was read. Press Ctrl-C again to quit at once.");
    stopSource();
  };
  if (stop.signal.aborted) onStop();
  else stop.signal.addEventListener("abort", onStop);

  function hear(message: Message): void {
    if (message.log?.erased_items) writing.noteErased(message.log.erased_items);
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
    // A foreign source may also call a stream complete on its way out.
    if (log && source.isStopped && message.trace?.stream_status) return;
    if (log && !message.trace?.stream_status) log.hear(message);
    else report.hear(message, mask);
  }

  function explain(side: string, { code, how, stderr }: Ending, logged?: string): void {
    if (code === 0 || report.errors.length > 0) return;
    const detail = [how, lastWords(mask(logged ?? stderr))].filter(Boolean).join(": ");
    report.fail(`The ${side} ended without warning (${detail}). Run again to go on.`);
  }

  async function startDestination(): Promise<Connector> {
    if (!runner.isForeign) await run.begin();
    const files = { config: destination.config, catalog: configuredCatalog(selection, to) };
    const environment = { ...staging?.environment, ...writing.environment };
    const writer = startConnector(installedProgram(destination.connector), "write", files, environment);
    void writer.ended.then(stopSource);
    return writer;
  }

  /** The streams that were read to their end. A failure that none of the others accounts for may concern any of them. */
  function wholeStreams(): Set<string> {
    const complete = report.completeStreams;
    const isUnexplained = source.hasFailed && runner.isForeign && complete.length === report.streams.size;
    return new Set(isUnexplained || relay.hasLostRecord ? [] : complete);
  }

  const relay = new Relay({ selection, isForeign: runner.isForeign, staging, report, writing, hear });

  function acknowledged(state: Buffer): void {
    relay.acknowledged();
    run.checkpoints.keep(state);
    // A failed save is tried again with the next state, and reported by the last.
    writing.save().catch(() => {});
  }

  const ending = await pipe(reader, {
    relay,
    silenceMs: runner.silenceMs,
    startDestination,
    room: () => writing.drain(),
    abandon(reason) {
      report.fail(reason);
      stopSource();
    },
    hasSucceeded(ending) {
      // A source that was stopped may end with 0, however little it has read.
      source.hasFailed = ending.code !== 0 || source.isStopped || source.hasReportedError;
      log?.release(report, mask, source.hasFailed);
      if (!source.isStopped) explain("source", ending, log?.lastError);
      if (!source.hasFailed) report.completeTheRest();
      return !source.hasFailed;
    },
    closing: () => run.lease.prove().then(() => relay.closing(wholeStreams()), failed),
    fromDestination(line) {
      if (line.toString("utf8", 0, STATE_START.length) === STATE_START) return acknowledged(line);
      const message = parseMessage(String(line));
      if (message?.log?.receipt) writing.received(message.log.receipt);
      // After a failed source the destination warns of each table that it did not overwrite, which is as intended.
      else if (message && !(message.log && source.hasFailed)) report.hear(message);
    },
  });
  if (ending) explain("destination", ending);
  if (ending?.code !== 0) return;
  relay.allStored();
  const whole = wholeStreams();
  await writing.end(whole).catch(failed);
  // A table's destination says this itself.
  const partial = [...report.streams.keys()].filter((name) => writing.isList(name) && !whole.has(name));
  for (const name of to === "files" && !source.hasFailed ? partial : [])
    report.warn(`The list "${name}" was read only in part, so its last whole copy stays beside this one.`);
}

function end(source: Connector, mayIgnoreIt: boolean): void {
  source.kill("SIGTERM");
  if (mayIgnoreIt) setTimeout(() => source.kill("SIGKILL"), GRACE_MS).unref();
}
