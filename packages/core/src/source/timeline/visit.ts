import type { Reading } from "../streams.ts";
import { markPass, passAt } from "./passes.ts";
import { covers, FUTURE, overlap, type Span } from "./ranges.ts";
import type { Plan, Site } from "./site.ts";

export interface Entry<Item> {
  item: Item;
  position: bigint;
  /** How many items at the same position came before it in this scan. */
  placeInTie: number;
}

/** For one scan: decides which items need delivering, and keeps the record that the next scan decides by. */
export class Visit<Service, Part, Item> {
  readonly #site: Site<Service, Part, Item>;
  readonly #plan: Plan;
  readonly #looksDeep: boolean;
  /** Above this, a head reads everything for the first time. */
  readonly #knownTop: bigint;
  readonly #begunTie: Site<Service, Part, Item>["state"]["deepTie"];

  constructor(site: Site<Service, Part, Item>, plan: Plan) {
    const { purpose } = plan;
    this.#site = site;
    this.#plan = plan;
    this.#looksDeep =
      purpose === "deep" ||
      purpose === "gap" ||
      (purpose !== "recheck" && site.stream.looksBackForHidden === true);
    this.#knownTop = site.state.ranges?.[0]?.newest ?? -2n;
    this.#begunTie = purpose === "deep" ? site.state.deepTie : undefined;
  }

  /** Undefined where the item is known to be as it was delivered. */
  readingOf({ item, position, placeInTie }: Entry<Item>): Reading<Service, Part> | undefined {
    const { stream, service, partition, state, fingerprints } = this.#site;
    const asNew = { service, partition, since: undefined, hiddenSince: undefined };
    const version = stream.version?.(item, partition);
    const isSeen = version === undefined ? undefined : fingerprints.has(stream.key?.(item) ?? "", version);
    if (!covers(state.ranges ?? [], position)) return isSeen ? undefined : asNew;

    const since = passAt(state.passes ?? [], position);
    // Another connector left no fingerprints, so the first pass over its range only takes them.
    if (isSeen === false && (since === 0 || since > (state.importedAt ?? 0))) return asNew;
    const wasLookedAt = this.#begunTie?.position === position && placeInTie < this.#begunTie.done;
    if (this.#looksDeep && !wasLookedAt && stream.hidesChanges?.(item)) {
      return { ...asNew, since, hiddenSince: passAt(state.deepPasses ?? [], position) };
    }
    return (stream.changedAt?.(item) ?? -Infinity) >= since ? { ...asNew, since } : undefined;
  }

  /** An item that is not settled may change again under the same version, so it leaves no fingerprint. */
  passed({ item, position, placeInTie }: Entry<Item>, isSettled: boolean): void {
    const { stream, partition, state, fingerprints, passStart } = this.#site;
    const version = stream.version?.(item, partition);
    if (stream.version && (version !== undefined || stream.size?.(item, partition) !== 0)) {
      fingerprints.set(stream.key?.(item) ?? "", isSettled ? version : undefined);
    }
    // A run of ties can be far larger than the recheck budget, so a deep recheck may stop inside one.
    if (this.#plan.purpose !== "deep" || !stream.key) return;
    const begun = this.#begunTie?.position === position ? this.#begunTie : undefined;
    state.deepTie = {
      position,
      done: Math.max(placeInTie + 1, begun?.done ?? 0),
      at: begun?.at ?? passStart,
    };
  }

  /** Records that `span` was read. */
  mark(span: Span): void {
    const { stream, state, passStart } = this.#site;
    const ranges = state.ranges ?? [];
    if (!(stream.changedAt || stream.hidesChanges || stream.version)) return;
    state.passes = markPass(state.passes ?? [], span, passStart, ranges);
    const deep = this.#looksDeep ? span : overlap(span, { newest: FUTURE, oldest: this.#knownTop + 1n });
    if (!stream.hidesChanges || !deep) return;
    state.deepPasses = markPass(state.deepPasses ?? [], deep, this.#begunTie?.at ?? passStart, ranges);
    if (state.deepTie && covers([deep], state.deepTie.position)) state.deepTie = undefined;
  }
}
