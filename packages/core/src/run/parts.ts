// A part is what a stream's partitions or records come from: a server, a user, a parent of a list.
import { failureOf, findAside, labelOf, MOST_ASIDE } from "../plan/aside.ts";
import type { Aside, StreamState } from "../state/state.ts";
import type { Named } from "../streams/stream.ts";
import type { StreamSync } from "./stream-sync.ts";
import type { Trouble } from "./trouble.ts";

export const WHOLE_STREAM: Named = { id: "", name: "the whole stream" };

/** The parts that one stream has to do without in one sync. Each sync tries them all, so none is carried over. */
export class MissingParts {
  readonly #sync: StreamSync;
  readonly #saved: Pick<StreamState, "aside">;
  readonly #aside = new Map<string, Aside>();
  #hasMissed = false;

  constructor(sync: StreamSync, saved: Pick<StreamState, "aside"> | undefined) {
    this.#sync = sync;
    this.#saved = saved ?? {};
  }

  get aside(): Aside[] | undefined {
    return this.#aside.size > 0 ? [...this.#aside.values()] : undefined;
  }

  /** Something is missing other than by a refusal. */
  get hasMissed(): boolean {
    return this.#hasMissed;
  }

  hasFailedBefore({ id }: Named): boolean {
    return this.#sync.report.expectsFailure("", { kind: "part", key: this.#keyOf(id) });
  }

  add(part: Named, trouble: Trouble): void {
    const thing = { kind: "part", key: this.#keyOf(part.id), name: labelOf(part) } as const;
    const isKept = this.#aside.size < MOST_ASIDE || this.#aside.has(thing.key);
    this.#sync.report.hear(thing.name, trouble, isKept);
    this.#hasMissed ||= trouble.kind !== "failed" || !trouble.isRefusal;
    if (trouble.kind !== "failed" || !isKept) return;
    const at = Date.now();
    this.#aside.set(thing.key, {
      ...thing,
      failure: failureOf(trouble, findAside(this.#saved, thing)?.failure, at),
      triedAt: at,
    });
  }

  /** As state holds it, or a part that names an erased person would be news in every sync. */
  #keyOf(id: string): string {
    return this.#sync.erasure?.mask(id) ?? id;
  }
}
