import type { Readable } from "node:stream";
import { messageOf } from "@gapless/core";
import { LineTooLong, MAX_LINE_MB, wholeLines } from "@gapless/core/destination";
import type { Connector, Ending } from "../connectors.ts";
import { duration } from "../terminal.ts";
import type { Relay } from "./relay.ts";

export interface PipeOptions {
  relay: Relay;
  /** How long the source may send no record and no state. */
  silenceMs: number | undefined;
  /** It is called at most once, and not before the source has sent a record or a state, or has succeeded. */
  startDestination(): Promise<Connector>;
  /** Resolves when there is room for more lines. */
  room(): Promise<void>;
  fromDestination(line: Buffer): void;
  /** The source cannot be read any further. */
  abandon(reason: string): void;
  /** Tells whether the source has read all that it was asked for. */
  hasSucceeded(ending: Ending): boolean;
  /** Gives the destination's last lines. */
  closing(): Promise<string>;
}

const NEWLINE = 0x0a;

/** Feeds the source's records and states to the destination. Gives its ending, if it was started. */
export async function pipe(source: Connector, options: PipeOptions): Promise<Ending | undefined> {
  const { relay, silenceMs, abandon } = options;
  const watch = (): NodeJS.Timeout | undefined => {
    if (!silenceMs) return undefined;
    const reason = `The source sent no record or state for ${duration(silenceMs)}, and was stopped. If it needs longer, raise GAPLESS_SILENCE_SECONDS.`;
    return setTimeout(abandon, silenceMs, reason);
  };
  let silence = watch();
  let started: Connector | undefined;
  let listening: Promise<void> | undefined;

  async function start(): Promise<Connector> {
    const destination = await options.startDestination();
    listening = eachLine(destination.stdout, options.fromDestination).catch((error: unknown) =>
      abandon(reasonOf(error)),
    );
    destination.stdin.write(relay.opening());
    return destination;
  }

  async function forward(lines: Buffer): Promise<void> {
    const runs: Buffer[] = [];
    let kept = 0;
    for (let start = 0; start < lines.length; ) {
      const end = lines.indexOf(NEWLINE, start) + 1;
      if (!relay.passes(lines.subarray(start, end))) {
        if (start > kept) runs.push(lines.subarray(kept, start));
        kept = end;
      }
      start = end;
    }
    const last = kept < lines.length ? lines.subarray(kept) : runs.pop();
    if (!last) return;
    clearTimeout(silence);
    started ??= await start();
    const destination = started;
    for (const run of runs) destination.stdin.write(run);
    // The callback also runs when the destination has died.
    await new Promise((resolve) => destination.stdin.write(last, resolve));
    await options.room();
    silence = watch();
  }

  source.stdin.end();
  try {
    for await (const lines of wholeLines(source.stdout)) {
      if (lines.at(-1) === NEWLINE) await forward(lines);
      // A last line that a dying source cut short is dropped, so the destination can still store what came before.
      else if ((await source.ended).code === 0) await forward(Buffer.concat([lines, Buffer.of(NEWLINE)]));
    }
  } catch (error) {
    relay.cutShort();
    abandon(reasonOf(error));
  }
  const ending = await source.ended;
  clearTimeout(silence);
  if (options.hasSucceeded(ending)) started ??= await start();
  started?.stdin.end(await options.closing());
  await listening;
  return started?.ended;
}

/** A last line that is cut short is dropped. */
async function eachLine(output: Readable, hear: (line: Buffer) => void): Promise<void> {
  for await (const lines of wholeLines(output)) {
    for (let start = 0, end = lines.indexOf(NEWLINE); end >= 0; end = lines.indexOf(NEWLINE, start)) {
      hear(lines.subarray(start, end));
      start = end + 1;
    }
  }
}

function reasonOf(error: unknown): string {
  return error instanceof LineTooLong
    ? `The source printed a line of over ${MAX_LINE_MB} MB, which is the limit. Leave its stream out.`
    : messageOf(error);
}
