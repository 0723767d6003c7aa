// The times of the things that other streams' records are parts of, such as a mail, a page or a series.
import { type Path, textsAt } from "@gapless/core/erasing";
import { type Digest, rowDigest } from "../digest-table.ts";
import { TimeTable } from "./time-table.ts";
import { NO_TIME } from "./times.ts";

type Keys = Record<string, Path[]>;

export class Things {
  readonly #wanted: ReadonlySet<string>;
  readonly #times = new TimeTable();
  /** Of each one's current version: when it was synced, and how long it lasts for being that. */
  readonly #syncedAt = new TimeTable();
  readonly #lasts = new TimeTable();

  /** Only the `wanted` kinds are remembered. */
  constructor(wanted: ReadonlySet<string>) {
    this.#wanted = wanted;
  }

  wantsAny(keys: Keys = {}): boolean {
    return Object.keys(keys).some((kind) => this.#wanted.has(kind));
  }

  note(value: unknown, keys: Keys, time: number): void {
    if (time === NO_TIME) return;
    for (const key of this.#keysIn(value, keys)) this.#times.keepLatest(key, time);
  }

  noteVersion(value: unknown, keys: Keys, { syncedAt, lasts }: { syncedAt: number; lasts: number }): void {
    for (const key of this.#keysIn(value, keys)) {
      const known = this.#syncedAt.get(key) ?? NO_TIME;
      if (syncedAt === known) this.#lasts.keepLatest(key, lasts);
      if (syncedAt <= known) continue;
      this.#syncedAt.set(key, syncedAt);
      this.#lasts.set(key, lasts);
    }
  }

  /** Of those that the archive holds. */
  timesOf(value: unknown, keys: Keys): number[] {
    return this.#keysIn(value, keys)
      .map((key) => Math.max(this.#times.get(key) ?? NO_TIME, this.#lasts.get(key) ?? NO_TIME))
      .filter((time) => time !== NO_TIME);
  }

  #keysIn(value: unknown, keys: Keys): Digest[] {
    return Object.entries(keys).flatMap(([kind, paths]) => {
      const parts = this.#wanted.has(kind) ? textsAt(value, paths) : [];
      return parts.length === paths.length ? [rowDigest(JSON.stringify([kind, parts]))] : [];
    });
  }
}
