import type { Change } from "@gapless/core/destination";

type Loss = Omit<Change, "field">;
/** `loss` is missing where no column falls short of the value. */
type Listener = (text: string, loss: Loss | undefined) => void;

const NO_CHANGES: readonly Change[] = [];
const NULLED: Loss = { change: "NULLED", reason: "DESTINATION_TYPECAST_ERROR" };
const TRUNCATED: Loss = { change: "TRUNCATED", reason: "DESTINATION_FIELD_SIZE_LIMITATION" };
/** Each takes some hundred bytes of memory, for as few as two of input. */
const MOST_KEPT = 1000;
const NEEDS_ESCAPE = /[.\\\p{Surrogate}]/u;

/** A backslash keeps the key `a.b` apart from `b` inside `a`, and spells out a lone surrogate. */
export function pathStep(step: string | number): string | number {
  if (typeof step === "number" || !NEEDS_ESCAPE.test(step)) return step;
  return step
    .replace(/[.\\]/g, "\\$&")
    .replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
}

/** Takes a dotted path apart again. */
export function stepsOf(path: string): string[] {
  const steps = [""];
  for (const [piece] of path.matchAll(/\\u[0-9a-f]{4}|\\.|\.|[^.\\]+/gs)) {
    if (piece === ".") steps.push("");
    else if (!piece.startsWith("\\")) steps.push(steps.pop() + piece);
    else steps.push(steps.pop() + (piece.length > 2 ? JSON.parse(`"${piece}"`) : piece.slice(1)));
  }
  return steps;
}

/**
 * What one record holds that its columns do not hold as it was sent: the content of
 * `_airbyte_additional_properties`. Where that is too much to keep, the record is read again to list it.
 */
export class Leftovers {
  /** The keys and indexes that lead to the value being read. */
  readonly path: (string | number)[] = [];
  /** JSON text by dotted path. */
  texts: Map<string, string> | undefined;
  changes = NO_CHANGES;
  #ownChanges: Change[] | undefined;
  #count = 0;
  #listener: Listener | undefined;

  startRecord(earlierChanges: readonly Change[]): void {
    this.texts = undefined;
    this.changes = earlierChanges;
    this.#ownChanges = undefined;
    this.#count = 0;
  }

  /** Whether `texts` and `changes` lack some. */
  get isIncomplete(): boolean {
    return this.#count > MOST_KEPT;
  }

  undeclared(key: string, text: string): void {
    this.path.push(key);
    this.#note(text, undefined);
    this.path.pop();
  }

  /** The column holds the whole value, as another type or in another spelling. */
  converted(text: string): void {
    this.#note(text, undefined);
  }

  /** The value is not of its column's type, which holds null instead. */
  misfit(text: string): void {
    this.#note(text, NULLED);
  }

  /** The column holds the nearest value that it can. */
  inexact(text: string): void {
    this.#note(text, TRUNCATED);
  }

  /** Gives each leftover that `readAgain` comes upon, and keeps none. */
  replayTexts(readAgain: () => void, visit: (path: string, text: string) => void): void {
    this.#replay(readAgain, (text) => visit(this.#dottedPath(), text));
  }

  replayChanges(readAgain: () => void, visit: (change: Change) => void): void {
    this.#replay(
      readAgain,
      (_, loss) => loss && visit({ field: this.#dottedPath(), change: loss.change, reason: loss.reason }),
    );
  }

  #replay(readAgain: () => void, listener: Listener): void {
    this.#listener = listener;
    readAgain();
    this.#listener = undefined;
  }

  #note(text: string, loss: Loss | undefined): void {
    if (this.#listener) {
      this.#listener(text, loss);
    } else if (++this.#count <= MOST_KEPT) {
      const field = this.#dottedPath();
      this.texts ??= new Map();
      this.texts.set(field, text);
      if (!loss) return;
      this.#ownChanges ??= [...this.changes];
      this.#ownChanges.push({ field, ...loss });
      this.changes = this.#ownChanges;
    }
  }

  #dottedPath(): string {
    return this.path.map(pathStep).join(".");
  }
}
