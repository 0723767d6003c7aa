import { labelOf } from "@gapless/archive";
import { errorIn, type Message } from "../messages.ts";
import { paint, printable } from "../terminal.ts";
import { Progress, type Showing, type StreamProgress } from "./progress.ts";

/** Gathers what the connectors say during a sync, and shows it as it comes. */
export class Report {
  readonly streams: ReadonlyMap<string, StreamProgress>;
  readonly warnings: string[] = [];
  readonly errors: string[] = [];
  readonly progress: Progress;
  readonly #ownErrors = new Map<string, string>();

  constructor(names: string[], showing: Showing) {
    const streams = names.map(
      (name): StreamProgress => ({ name, read: 0, stored: 0, status: "waiting", startedAt: Date.now() }),
    );
    this.streams = new Map(streams.map((stream) => [stream.name, stream]));
    this.progress = new Progress(streams, showing);
  }

  /** By stream. One cause often fails several streams, and is reported only for the first. */
  get streamErrors(): Map<string, string> {
    const errors = [...this.streams.values()].flatMap(({ name, status }) => {
      const error = this.#ownErrors.get(name) ?? (status === "complete" ? undefined : this.errors[0]);
      return error === undefined ? [] : [[name, error] as const];
    });
    return new Map(errors);
  }

  /** The streams that the source has called complete, and given no error for. */
  get completeStreams(): string[] {
    return [...this.streams.values()]
      .filter(({ name, status }) => status === "complete" && !this.#ownErrors.has(name))
      .map(({ name }) => name);
  }

  /** Counts a record that was read. It gives false for a stream that is not selected. */
  record(name: string): boolean {
    const stream = this.streams.get(name);
    if (!stream) return false;
    if (stream.status === "waiting") this.#update(name, { status: "running", startedAt: Date.now() });
    stream.read++;
    stream.wait = undefined;
    return true;
  }

  stored(name: string, count: number): void {
    const stream = this.streams.get(name);
    if (stream) stream.stored += count;
  }

  /** For a source that has succeeded. Old ones send no status. */
  completeTheRest(): void {
    for (const { name, status } of this.streams.values())
      if (status === "waiting" || status === "running") this.#end(name, "complete");
  }

  hear({ log, trace }: Message, mask = (text: string): string => text): void {
    if (log?.level === "WARN") this.warn(mask(log.message));
    // A source notes each retry as "<stream>: <why>".
    const [, retrying = "", reason = ""] = (log?.level === "INFO" && /^(\w+): (.*)/.exec(log.message)) || [];
    if (retrying) this.#update(retrying, { wait: { reason: mask(reason) } });
    const error = errorIn(trace);
    if (error) this.fail(mask(error), mask(trace?.error?.stack_trace ?? ""));
    if (error && trace?.error?.stream_descriptor) {
      const name = labelOf(trace.error.stream_descriptor);
      this.#ownErrors.set(name, this.#ownErrors.get(name) ?? mask(error));
    }
    if (!trace?.stream_status) return;

    const { stream_descriptor, status, reasons } = trace.stream_status;
    const name = labelOf(stream_descriptor);
    const until = reasons?.[0]?.rate_limited?.quota_reset;
    if (until) this.#update(name, { wait: { reason: "rate limited", until } });
    else if (status === "STARTED") this.#update(name, { status: "running", startedAt: Date.now() });
    else if (status === "COMPLETE") this.#end(name, "complete");
    else if (status === "INCOMPLETE") this.#end(name, "incomplete");
  }

  warn(message: string): void {
    this.warnings.push(message);
    this.progress.say(`${paint("yellow", "warning:", process.stderr)} ${printable(message)}`);
  }

  fail(message: string, stack = ""): void {
    if (this.errors.includes(message)) return;
    this.errors.push(message);
    this.progress.say(`${paint("red", "error:", process.stderr)} ${printable(message)}`);
    for (const line of stack.split("\n").filter(Boolean)) this.progress.say(printable(line));
  }

  #end(name: string, status: "complete" | "incomplete"): void {
    this.#update(name, { status, endedAt: Date.now(), wait: undefined });
  }

  #update(name: string, changes: Partial<StreamProgress>): void {
    const stream = this.streams.get(name);
    if (!stream) return;
    Object.assign(stream, changes);
    if (changes.status !== "running") this.progress.changed(stream);
  }
}
