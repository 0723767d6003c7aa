import type { Message } from "../messages.ts";
import { paint, printable } from "../terminal.ts";
import { Progress, type StreamProgress } from "./progress.ts";

/** Gathers what the connectors say during a sync, and shows it as it comes. */
export class Report {
  readonly streams: ReadonlyMap<string, StreamProgress>;
  readonly warnings: string[] = [];
  readonly errors: string[] = [];
  readonly progress: Progress;

  constructor(names: string[], isQuiet: boolean) {
    const streams = names.map(
      (name): StreamProgress => ({ name, read: 0, stored: 0, status: "waiting", startedAt: Date.now() }),
    );
    this.streams = new Map(streams.map((stream) => [stream.name, stream]));
    this.progress = new Progress(streams, isQuiet);
  }

  record(name: string): void {
    const stream = this.streams.get(name);
    if (!stream) return;
    stream.read++;
    stream.wait = undefined;
  }

  hear({ log, trace }: Message): void {
    if (log?.level === "WARN") {
      this.warnings.push(log.message);
      this.progress.say(`${paint("yellow", "warning:", process.stderr)} ${printable(log.message)}`);
    }
    // A source notes each retry as "<stream>: <why>".
    const [, retrying = "", reason = ""] = (log?.level === "INFO" && /^(\w+): (.*)/.exec(log.message)) || [];
    this.#update(retrying, { wait: { reason } });
    if (trace?.error) this.fail(trace.error.message, trace.error.stack_trace);
    if (!trace?.stream_status) return;

    const { stream_descriptor, status, reasons } = trace.stream_status;
    const until = reasons?.[0]?.rate_limited?.quota_reset;
    if (until) this.#update(stream_descriptor.name, { wait: { reason: "rate limited", until } });
    else if (status === "STARTED")
      this.#update(stream_descriptor.name, { status: "running", startedAt: Date.now() });
    else if (status !== "RUNNING") {
      const ended = status === "COMPLETE" ? "complete" : "incomplete";
      this.#update(stream_descriptor.name, { status: ended, endedAt: Date.now(), wait: undefined });
    }
  }

  fail(message: string, stack?: string): void {
    if (this.errors.includes(message)) return;
    this.errors.push(message);
    this.progress.say(`${paint("red", "error:", process.stderr)} ${printable(message)}`);
    for (const line of stack?.split("\n") ?? []) this.progress.say(printable(line));
  }

  #update(name: string, changes: Partial<StreamProgress>): void {
    const stream = this.streams.get(name);
    if (!stream) return;
    Object.assign(stream, changes);
    if (changes.status !== "running") this.progress.changed(stream);
  }
}
