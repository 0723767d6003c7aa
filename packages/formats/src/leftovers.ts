import type { Change } from "@gapless/core/destination";

const NO_CHANGES: readonly Change[] = [];

/** A backslash keeps the key `a.b` apart from `b` inside `a`, and spells out a lone surrogate. */
function pathStep(step: string | number): string {
  return String(step)
    .replace(/[.\\]/g, "\\$&")
    .replace(/\p{Surrogate}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
}

/** What one record holds that its columns cannot: the content of `_airbyte_additional_properties`. */
export class Leftovers {
  /** The keys and indexes that lead to the value being read. */
  readonly path: (string | number)[] = [];
  /** JSON text by dotted path. */
  texts: Map<string, string> | undefined;
  changes = NO_CHANGES;
  #ownChanges: Change[] | undefined;

  startRecord(earlierChanges: readonly Change[]): void {
    this.texts = undefined;
    this.changes = earlierChanges;
    this.#ownChanges = undefined;
  }

  undeclared(key: string, text: string): void {
    this.#keep([...this.path, key], text);
  }

  /** The value is not of its column's type, which holds null instead. */
  misfit(text: string): void {
    this.#note(text, "NULLED", "DESTINATION_TYPECAST_ERROR");
  }

  /** The column holds the nearest value that it can. */
  inexact(text: string): void {
    this.#note(text, "TRUNCATED", "DESTINATION_FIELD_SIZE_LIMITATION");
  }

  toJson(): string {
    return JSON.stringify(Object.fromEntries(this.texts ?? []));
  }

  #note(text: string, change: string, reason: string): void {
    this.#ownChanges ??= [...this.changes];
    this.#ownChanges.push({ field: this.#keep(this.path, text), change, reason });
    this.changes = this.#ownChanges;
  }

  #keep(path: readonly (string | number)[], text: string): string {
    const dotted = path.map(pathStep).join(".");
    this.texts ??= new Map();
    this.texts.set(dotted, text);
    return dotted;
  }
}
