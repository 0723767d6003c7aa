import { createInterface } from "node:readline";
import { LineTooLong, MAX_LINE_MB, wholeLines } from "@gapless/core/destination";
import type { Connector, Ending } from "../connectors.ts";
import { duration } from "../terminal.ts";
import type { Relay } from "./relay.ts";

export interface PipeOptions {
  relay: Relay;
  /** How long the source may send no record and no state. */
  silenceMs: number | undefined;
  fromDestination(line: string): void;
  /** The source cannot be read any further. */
  abandon(reason: string): void;
  /** Tells whether the source has read all that it was asked for. */
  hasSucceeded(ending: Ending): boolean;
}

const NEWLINE = 0x0a;

/** Feeds the source's records and states to the destination. Resolves when both have ended. */
export async function pipe(source: Connector, destination: Connector, options: PipeOptions): Promise<void> {
  const { relay, silenceMs, abandon } = options;
  const watch = (): NodeJS.Timeout | undefined => {
    if (!silenceMs) return undefined;
    const reason = `The source sent no record or state for ${duration(silenceMs)}, and was stopped. If it needs longer, raise GAPLESS_SILENCE_SECONDS.`;
    return setTimeout(abandon, silenceMs, reason);
  };
  let silence = watch();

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
    for (const run of runs) destination.stdin.write(run);
    // The callback also runs when the destination has died.
    await new Promise((resolve) => destination.stdin.write(last, resolve));
    silence = watch();
  }

  source.stdin.end();
  createInterface({ input: destination.stdout }).on("line", options.fromDestination);
  destination.stdin.write(relay.opening());
  try {
    for await (const lines of wholeLines(source.stdout)) {
      if (lines.at(-1) === NEWLINE) await forward(lines);
      // A last line that a dying source cut short is dropped, so the destination can still store what came before.
      else if ((await source.ended).code === 0) await forward(Buffer.concat([lines, Buffer.of(NEWLINE)]));
    }
  } catch (error) {
    if (!(error instanceof LineTooLong)) throw error;
    abandon(`The source printed a line of over ${MAX_LINE_MB} MB, which is the limit. Leave its stream out.`);
  }
  const ending = await source.ended;
  clearTimeout(silence);
  destination.stdin.end(options.hasSucceeded(ending) ? relay.closing() : "");
  await destination.ended;
}
