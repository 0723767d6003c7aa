import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import type { ConnectorProcess } from "../connectors.ts";
import { type Message, parseMessage } from "../messages.ts";

export interface PipeEvents {
  record(stream: string): void;
  fromSource(message: Message): void;
  fromDestination(message: Message): void;
  /** A connector ended badly. It may already have said why. */
  failed(side: "source" | "destination", detail: string): void;
}

const NEWLINE = 0x0a;
const QUOTE = 0x22;
const RECORD_START = Buffer.from('{"type":"RECORD","record":{"stream":"');

/** Feeds the source's records and states to the destination. Resolves when both have ended. */
export async function pipe(
  source: ConnectorProcess,
  destination: ConnectorProcess,
  events: PipeEvents,
): Promise<void> {
  const completions: Buffer[] = [];

  /** Returns false for a line that must not reach the destination. */
  function inspect(line: Buffer): boolean {
    // Records pass unparsed, as bytes, so that they cost little and keep every digit.
    if (line.length > RECORD_START.length && RECORD_START.compare(line, 0, RECORD_START.length) === 0) {
      events.record(line.toString("utf8", RECORD_START.length, line.indexOf(QUOTE, RECORD_START.length)));
      return true;
    }
    const message = parseMessage(String(line));
    if (!message) return false;
    if (message.record) events.record(message.record.stream);
    else events.fromSource(message);
    const status = message.trace?.stream_status?.status;
    // COMPLETE lets the destination delete older files, so it waits until the whole source has succeeded.
    if (status === "COMPLETE") completions.push(Buffer.from(line));
    return status ? status !== "COMPLETE" : message.type === "RECORD" || message.type === "STATE";
  }

  async function ending(side: "source" | "destination", child: ConnectorProcess): Promise<boolean> {
    const [stderr] = await Promise.all([text(child.stderr), once(child, "close")]);
    if (child.exitCode !== 0) events.failed(side, stderr.trim().slice(-500) || (child.signalCode ?? ""));
    return child.exitCode === 0;
  }

  source.stdin.end();
  createInterface({ input: destination.stdout }).on("line", (line) => {
    const message = parseMessage(line);
    if (message) events.fromDestination(message);
  });
  const sourceEnded = ending("source", source);
  const destinationEnded = ending("destination", destination).finally(() => source.kill("SIGTERM"));

  for await (const lines of wholeLines(source.stdout)) {
    let kept = 0;
    for (let start = 0; start < lines.length; ) {
      const end = lines.indexOf(NEWLINE, start) + 1;
      if (!inspect(lines.subarray(start, end))) {
        destination.stdin.write(lines.subarray(kept, start));
        kept = end;
      }
      start = end;
    }
    // The callback also runs when the destination has died.
    await new Promise((resolve) => destination.stdin.write(lines.subarray(kept), resolve));
  }
  destination.stdin.end((await sourceEnded) ? Buffer.concat(completions) : "");
  await destinationEnded;
}

/** A last line that a dying source cut short is dropped, so the destination can still store what came before. */
async function* wholeLines(stream: Readable): AsyncGenerator<Buffer> {
  let pending: Buffer[] = [];
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      yield Buffer.concat([...pending, chunk.subarray(0, end)]);
      pending = [];
    }
    pending.push(chunk.subarray(end));
  }
}
