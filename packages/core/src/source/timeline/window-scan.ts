import { SystemError } from "../../errors.ts";
import type { Unit } from "../batch.ts";
import { BEGINNING, complete, FUTURE, higher, type Span } from "./ranges.ts";
import { boundsOf, type Scan, type Site } from "./site.ts";

/**
 * Reads a span whose listing gives no positions, a whole window of time at a step. Within a window
 * items go in the order of their keys, so one key says how far it got.
 */
export class WindowScan<Service, Part, Item> implements Scan {
  readonly mustGoOn = false;
  readonly #site: Site<Service, Part, Item>;
  readonly #oldest: bigint;
  readonly #after: string | undefined;
  #newest: bigint;

  constructor(site: Site<Service, Part, Item>, span: Span & { after?: string }) {
    this.#site = site;
    this.#newest = span.newest;
    this.#oldest = span.oldest;
    this.#after = span.after;
  }

  async step(): Promise<boolean> {
    const { stream, service, partition, state, batch, warn } = this.#site;
    const newest = this.#newest;
    const whole = this.#after !== undefined;
    const bounds = boundsOf({ newest, oldest: this.#oldest });
    const page = await stream.page(service, partition, {
      ...bounds,
      limit: batch.room,
      token: undefined,
      whole,
      isRecheck: false,
      bookmark: undefined,
    });
    if (page.stuck) {
      warn(page.stuck);
      return false;
    }
    const oldest = page.end || whole ? this.#oldest : higher(page.reached ?? newest + 1n, this.#oldest);
    if (oldest > newest)
      throw new SystemError(`${stream.name}: a page covered no window. Please report this.`);
    state.ranges ??= [];

    let after = this.#after;
    const byKey = new Map(page.items.map((item) => [stream.key?.(item) ?? "", item]));
    const units = [...byKey]
      .filter(([key]) => after === undefined || key < after)
      .sort(([a], [b]) => (a < b ? 1 : -1))
      .map(
        ([key, item]): Unit => ({
          size: Math.max(1, stream.size?.(item, partition) ?? 1),
          isTied: false,
          load: () => stream.records(item, { service, partition, since: undefined, hiddenSince: undefined }),
          done: () => {
            after = key;
          },
        }),
      );
    if (!(await batch.deliver({ units, commit: () => this.#remember({ newest, oldest }, after) })))
      return false;
    this.#close({ newest, oldest });
    this.#newest = oldest - 1n;
    return oldest > this.#oldest;
  }

  #remember(window: Span, after: string | undefined): void {
    const { state } = this.#site;
    const windows = (state.windows ?? []).filter((begun) => begun.newest !== window.newest);
    if (after !== undefined) windows.push({ ...window, after });
    state.windows = windows.length > 0 ? windows : undefined;
  }

  #close(window: Span): void {
    const { stream, state, passStart } = this.#site;
    const timeOf = (position: bigint): number =>
      position === FUTURE ? passStart : (stream.clock?.timeOf(position) ?? 0);
    this.#remember(window, undefined);
    state.ranges = complete(state.ranges ?? [], {
      ...window,
      newestTime: timeOf(window.newest),
      oldestTime: timeOf(window.oldest === BEGINNING ? window.newest : window.oldest),
    });
  }
}
