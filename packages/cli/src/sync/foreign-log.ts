import { lastWords } from "../ask.ts";
import { errorIn, type Message } from "../messages.ts";
import { counted } from "../terminal.ts";
import type { Report } from "./report.ts";

const MOST_KEPT = 20;
const LONGEST_MESSAGE = 2000;

/** The first few different messages, each with its stack trace, and a count of the rest. */
class Excerpt {
  readonly kept = new Map<string, string>();
  leftOut = 0;

  add(message: string, stack = ""): void {
    if (this.kept.has(message)) return;
    if (this.kept.size < MOST_KEPT) this.kept.set(message, stack);
    else this.leftOut++;
  }
}

/**
 * Holds a foreign source's warnings and errors until it has ended. It may print a new token before the
 * message that tells us of it, and only then can that be masked.
 */
export class ForeignLog {
  /** The last line that it logged as an error. */
  lastError: string | undefined;
  readonly #warnings = new Excerpt();
  readonly #loggedErrors = new Excerpt();
  readonly #errors = new Excerpt();

  hear({ log, trace }: Message): void {
    if (log?.level === "WARN" || log?.level === "WARNING") this.#warnings.add(log.message);
    if (log?.level === "ERROR" || log?.level === "FATAL") {
      this.#loggedErrors.add(log.message);
      this.lastError = log.message;
    }
    const error = errorIn(trace);
    if (error) this.#errors.add(error, trace?.error?.stack_trace);
  }

  /** A source that has failed logs its error too, so logged errors are shown only for one that went on. */
  release(report: Report, mask: (text: string) => string, hasFailed: boolean): void {
    const shown = (text: string): string => mask(text).slice(0, LONGEST_MESSAGE);
    for (const message of this.#warnings.kept.keys()) report.warn(shown(message));
    if (!hasFailed)
      for (const message of this.#loggedErrors.kept.keys()) report.warn(lastWords(mask(message)));
    for (const [message, stack] of this.#errors.kept) report.fail(shown(message), shown(stack));
    const leftOut =
      this.#warnings.leftOut + this.#errors.leftOut + (hasFailed ? 0 : this.#loggedErrors.leftOut);
    if (leftOut > 0) report.warn(`The source printed ${counted(leftOut, "further message")} of this kind.`);
  }
}
