import type { Unit } from "../batch.ts";
import { MOST_RESTARTS } from "../list.ts";
import { type Page, type PageRequest, StaleToken } from "../streams.ts";
import { BEGINNING, complete, covers, FUTURE, higher, lower } from "./ranges.ts";
import { boundsOf, type Plan, type Scan, type Site } from "./site.ts";
import { type Entry, Visit } from "./visit.ts";

/** Reads a span of items that have positions, and closes only what a page has proved. */
export class OrderedScan<Service, Part, Item> implements Scan {
  readonly #site: Site<Service, Part, Item>;
  readonly #plan: Plan;
  readonly #visit: Visit<Service, Part, Item>;
  readonly #halts: ((unit: Unit) => boolean) | undefined;
  /** Everything from `#top` down to `#edge` is done. The head has no top until it has seen an item. */
  #top: bigint | undefined;
  #edge: bigint;
  #newestTime = 0;
  #oldestTime = Infinity;
  #continued: PageRequest | undefined;
  readonly #tokens = new Set<string>();
  #restarts = 0;
  #firstPosition: bigint | undefined;
  /** The items already delivered at a position that may have more. */
  #tie: { position: bigint; keys: Set<string> } | undefined;

  constructor(site: Site<Service, Part, Item>, plan: Plan, halts?: (unit: Unit) => boolean) {
    this.#site = site;
    this.#plan = plan;
    this.#visit = new Visit(site, plan);
    this.#halts = halts;
    this.#top = plan.newest === FUTURE && !site.stream.feed?.coversHead ? undefined : plan.newest;
    this.#edge = plan.newest + 1n;
  }

  get mustGoOn(): boolean {
    const isInTie = this.#tie !== undefined && this.#tie.position < this.#edge;
    return isInTie && (this.#site.batch.room <= 0 || this.#tie?.position === this.#firstPosition);
  }

  /** It goes down as the scan gets on. */
  get edge(): bigint {
    return this.#edge;
  }

  async step(): Promise<boolean> {
    const { batch, warn, state } = this.#site;
    const { purpose } = this.#plan;
    const isRecheck = purpose === "recheck" || purpose === "deep";
    const request = this.#continued ?? {
      ...boundsOf({ newest: this.#edge - 1n, oldest: this.#plan.oldest }),
      limit: Math.max(1, batch.room),
      token: undefined,
      whole: false,
      isRecheck,
      bookmark: state.bookmarks?.[purpose],
    };
    const page = await this.#fetch(request);
    if (!page) return true;
    const edgeBefore = this.#edge;
    const { entries, reached, cutAt } = this.#sort(page);
    this.#top ??= this.#firstTop(entries, reached);
    this.#firstPosition ??= entries[0]?.position;
    // A page that opens below a run of ties shows that the run is over.
    if (this.#tie && entries[0] && entries[0].position < this.#tie.position) this.#edge = this.#tie.position;
    state.ranges ??= [];
    if (page.bookmark !== undefined) this.#keepBookmark(page.bookmark);
    if (page.leftOpen) {
      warn(page.leftOpen.warning);
      this.#commit();
      this.#top = lower(this.#top ?? FUTURE, page.leftOpen.downTo - 1n);
    }

    const units = entries.map((entry, index) => this.#unit(entry, entries[index + 1]));
    if (!(await batch.deliver({ units, commit: () => this.#commit(), halts: this.#halts }))) return false;
    if (reached !== undefined) this.#edge = lower(this.#edge, reached);
    if (cutAt !== undefined) this.#oldestTime = cutAt;
    this.#commit();
    if (this.#edge <= this.#plan.oldest || cutAt !== undefined) {
      if (!page.leftOpen) this.#keepBookmark(undefined);
      return false;
    }

    const isNewToken = Boolean(page.token) && !this.#tokens.has(page.token ?? "");
    if (page.token) this.#tokens.add(page.token);
    else this.#tokens.clear();
    this.#continued = isNewToken ? { ...request, token: page.token ?? undefined } : undefined;
    if (!page.stuck && (isNewToken || this.#edge < edgeBefore)) return true;
    if (isRecheck) {
      // What cannot be reached would stay the stalest, and hold up the rotation for good.
      this.#visit.mark(this.#plan);
      return false;
    }
    warn(
      page.stuck ??
        `${this.#site.stream.name}: the service gave no way to go further back in ${state.name ?? state.id}. The gap stays open for the next sync.`,
    );
    return false;
  }

  #keepBookmark(bookmark: string | undefined): void {
    const { state } = this.#site;
    // A head's unfinished part is the next run's gap.
    const slot = this.#plan.purpose === "head" ? "gap" : this.#plan.purpose;
    if (bookmark === undefined && (this.#plan.purpose === "head" || !state.bookmarks)) return;
    const kept = Object.entries({ ...state.bookmarks, [slot]: bookmark }).filter(
      ([, value]) => value !== undefined,
    );
    state.bookmarks = kept.length > 0 ? Object.fromEntries(kept) : undefined;
  }

  /** Undefined where a token was refused, and the page must be asked for by position. */
  async #fetch(request: PageRequest): Promise<Page<Item> | undefined> {
    const { stream, service, partition } = this.#site;
    try {
      return await stream.page(service, partition, request);
    } catch (error) {
      if (!(error instanceof StaleToken)) throw error;
      this.#continued = undefined;
      this.#tokens.clear();
      if (++this.#restarts <= MOST_RESTARTS) return undefined;
      return { items: [], stuck: `${error.message}. The gap stays open for the next sync.` };
    }
  }

  /** The page's new entries, newest first, and how far down the page proves that they are all there is. */
  #sort(page: Page<Item>): { entries: Entry<Item>[]; reached: bigint | undefined; cutAt?: number } {
    const { stream, state } = this.#site;
    const { oldest, newNotBefore, knownNotBefore } = this.#plan;
    const sorted = page.items
      .map((item) => ({ item, position: stream.position?.(item) ?? 0n, placeInTie: 0 }))
      .filter(({ position }) => position < this.#edge)
      .sort((a, b) => (a.position < b.position ? 1 : a.position > b.position ? -1 : 0));
    const entries: Entry<Item>[] = [];
    for (const entry of sorted) {
      if (entry.position < oldest) return { entries, reached: oldest };
      const time = stream.clock ? undefined : stream.time?.(entry.item);
      if (time !== undefined) {
        const notBefore = covers(state.ranges ?? [], entry.position) ? knownNotBefore : newNotBefore;
        if (time < (notBefore ?? -Infinity)) return { entries, reached: entry.position + 1n, cutAt: time };
      }
      const isRepeat = stream.key
        ? this.#tie?.position === entry.position && this.#tie.keys.has(stream.key(entry.item))
        : entries.at(-1)?.position === entry.position;
      if (isRepeat) continue;
      const previous = entries.at(-1);
      if (previous?.position === entry.position) entry.placeInTie = previous.placeInTie + 1;
      else if (this.#tie?.position === entry.position) entry.placeInTie = this.#tie.keys.size;
      entries.push(entry);
    }
    if (page.end) return { entries, reached: oldest };
    return { entries, reached: page.reached === undefined ? undefined : higher(page.reached, oldest) };
  }

  /** The top of a range is the newest position seen, never the local clock. */
  #firstTop(entries: Entry<Item>[], reached: bigint | undefined): bigint | undefined {
    if (!entries[0] && reached === undefined) return undefined;
    const known = this.#site.state.ranges?.[0]?.newest;
    const seen = entries[0]?.position ?? known;
    return seen === undefined ? undefined : higher(seen, known ?? seen);
  }

  #unit(entry: Entry<Item>, next: Entry<Item> | undefined): Unit {
    const { stream, partition, warn } = this.#site;
    const { item, position } = entry;
    const reading = this.#visit.readingOf(entry);
    const isSettled = position <= this.#settledTop();
    const passed = (): void => {
      if (stream.key) {
        if (this.#tie?.position !== position) this.#tie = { position, keys: new Set() };
        this.#tie.keys.add(stream.key(item));
      }
      const mayHaveMore = stream.key !== undefined && (next?.position ?? position) === position;
      this.#edge = mayHaveMore ? position + 1n : position;
      this.#oldestTime = stream.time?.(item) ?? stream.clock?.timeOf(position) ?? 0;
      this.#newestTime ||= this.#oldestTime;
    };
    return {
      size: reading ? (stream.size?.(item, partition) ?? 1) : 0,
      isTied: entry.placeInTie > 0,
      isLocal: !stream.size,
      isFree: !isSettled,
      load: () => (reading ? stream.records(item, reading) : []),
      done: () => {
        passed();
        this.#visit.passed(entry, isSettled);
      },
      refused: (refusal) => {
        warn(refusal.message);
        this.#commit();
        this.#top = position - 1n;
        this.#newestTime = 0;
        passed();
      },
    };
  }

  #settledTop(): bigint {
    const { stream, passStart } = this.#site;
    return stream.clock && stream.settleMs
      ? stream.clock.positionAt(passStart - stream.settleMs) - 1n
      : FUTURE;
  }

  #commit(): void {
    if (this.#top === undefined) return;
    const { stream, state, passStart } = this.#site;
    const span = { newest: lower(this.#top, this.#settledTop()), oldest: this.#edge };
    if (span.oldest > span.newest + 1n) return;
    const { clock } = stream;
    state.ranges = complete(state.ranges ?? [], {
      ...span,
      newestTime: span.newest === FUTURE ? passStart : (clock?.timeOf(span.newest) ?? this.#newestTime),
      oldestTime: clock && span.oldest !== BEGINNING ? clock.timeOf(span.oldest) : this.#oldestTime,
    });
    if (span.oldest <= span.newest) this.#visit.mark(span);
  }
}
