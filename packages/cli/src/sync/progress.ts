import { clip, counted, duration, fit, paint, printable, tell, wrap } from "../terminal.ts";

export interface StreamProgress {
  name: string;
  read: number;
  /** Records that the destination has acknowledged. */
  stored: number;
  status: "waiting" | "running" | "complete" | "incomplete";
  startedAt: number;
  endedAt?: number;
  /** Why nothing arrives just now. The next record clears it. */
  wait?: { reason: string; until?: number } | undefined;
}

export interface Showing {
  /** Leaves out the lines of progress where there is no terminal. */
  isQuiet?: boolean;
  /** Starts each line, where several syncs share the terminal. They then draw no table. */
  label?: string;
}

const REDRAW_MS = 200;
const PLAIN_EVERY_MS = 30_000;

/** Shows a sync on stderr: a live table on a terminal, plain lines anywhere else. */
export class Progress {
  readonly #streams: StreamProgress[];
  readonly #isLive: boolean;
  readonly #label: string;
  readonly #timer: NodeJS.Timeout;
  readonly #isQuiet: boolean;
  #drawnLines = 0;

  constructor(streams: StreamProgress[], { isQuiet = false, label = "" }: Showing) {
    this.#isLive = process.stderr.isTTY === true && process.env.TERM !== "dumb" && !label;
    this.#label = label;
    this.#isQuiet = isQuiet;
    this.#streams = streams;
    this.#timer = this.#isLive
      ? setInterval(() => this.#draw(), REDRAW_MS)
      : setInterval(() => {
          for (const stream of streams) if (stream.status === "running") this.changed(stream);
        }, PLAIN_EVERY_MS);
  }

  /** A line that stays. */
  say(text: string): void {
    this.#erase();
    tell(wrap(this.#label + text));
  }

  changed(stream: StreamProgress): void {
    if (!this.#isLive && !this.#isQuiet)
      tell(
        `${this.#label}${printable(stream.name)}: ${counted(stream.read, "record")}, ${activityOf(stream)}`,
      );
  }

  end(): void {
    clearInterval(this.#timer);
    this.#erase();
  }

  #draw(): void {
    const { columns, rows } = process.stderr;
    const nameWidth = Math.max(...this.#streams.map(({ name }) => printable(name).length));
    // Lines that wrap or scroll away could not be erased.
    const lines = this.#streams.slice(0, Math.max(1, (rows || 24) - 2)).map((stream) => {
      const seconds = ((stream.endedAt ?? Date.now()) - stream.startedAt) / 1000;
      const rate = `${Math.round(stream.read / Math.max(seconds, 0.1)).toLocaleString("en-US")}/s`;
      const numbers = `${stream.read.toLocaleString("en-US").padStart(10)} ${rate.padStart(9)}`;
      const line = clip(
        `  ${fit(printable(stream.name), nameWidth)} ${numbers}  ${activityOf(stream)}`,
        (columns || 80) - 1,
      );
      const style = stream.wait ? "yellow" : stream.status === "running" ? "cyan" : "dim";
      return `${paint(style, line, process.stderr)}\n`;
    });
    process.stderr.write(this.#eraser() + lines.join(""));
    this.#drawnLines = lines.length;
  }

  #erase(): void {
    process.stderr.write(this.#eraser());
    this.#drawnLines = 0;
  }

  #eraser(): string {
    // The return also takes away the ^C that the terminal echoes.
    return this.#drawnLines > 0 ? `\r\x1b[${this.#drawnLines}A\x1b[J` : "";
  }
}

function activityOf({ status, wait }: StreamProgress): string {
  if (status === "complete" || status === "incomplete") return status === "complete" ? "done" : "stopped";
  if (!wait || (wait.until ?? Infinity) < Date.now()) return status === "running" ? "reading" : "starting";
  return printable(wait.until ? `${wait.reason}, ${duration(wait.until - Date.now())} left` : wait.reason);
}
