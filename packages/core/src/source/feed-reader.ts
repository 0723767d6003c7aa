import { TransientError } from "../errors.ts";
import type { Batch, Unit } from "./batch.ts";
import { MOST_RESTARTS } from "./list.ts";
import type { PartitionState } from "./state/format.ts";
import type { ChangeFeed } from "./streams.ts";
import { covers } from "./timeline/ranges.ts";

export interface FeedSite<Service, Part> {
  service: Service;
  partition: Part;
  state: PartitionState;
  batch: Batch;
  passStart: number;
  warn(message: string): void;
}

/** What a timeline does about its feed. Each is given the time of the last complete drain. */
export interface FeedEvents {
  expired?(drainedAt: number): void;
  drained?(drainedAt: number): void;
}

/** Reads one partition's change feed, and keeps its token. */
export class FeedReader<Service, Part> {
  readonly #feed: ChangeFeed<Service, unknown, Part>;
  readonly #site: FeedSite<Service, Part>;
  readonly #events: FeedEvents;
  #expiries = 0;

  constructor(
    feed: ChangeFeed<Service, unknown, Part>,
    site: FeedSite<Service, Part>,
    events: FeedEvents = {},
  ) {
    this.#feed = feed;
    this.#site = site;
    this.#events = events;
  }

  /** Reads one page. Resolves to true if there is more. */
  async step(): Promise<boolean> {
    const { service, partition, state, batch, passStart } = this.#site;
    if (!state.feed && this.#feed.start) {
      const token = await this.#feed.start(service, partition);
      if (token !== undefined) state.feed = { token, at: passStart };
      return false;
    }

    const { token: asked, at } = state.feed ?? {};
    const page = await this.#feed.changes(service, partition, {
      token: asked,
      limit: batch.room,
      drainedAt: at,
      isSynced: (position) => covers(state.ranges ?? [], position),
    });
    if ("expired" in page) return this.#expire(page.expired);

    const lists = this.#feed.start ? undefined : true;
    let token = asked;
    const units = page.changes.map(
      (change, index): Unit => ({
        size: change.size ?? 1,
        isTied: page.changes[index - 1]?.token === undefined,
        load: change.records,
        done: () => {
          token = change.token ?? token;
        },
      }),
    );
    const commit = (): void => {
      if (token !== undefined) state.feed = { token, at, lists };
    };
    if (!(await batch.deliver({ units, commit }))) return true;
    state.feed = { token: page.token, at: page.more ? at : passStart, lists };
    if (page.more && page.token === asked) {
      throw new TransientError(
        `The change feed of ${state.name ?? state.id} does not advance. Run again later.`,
      );
    }
    if (!page.more && at !== undefined) this.#events.drained?.(at);
    return page.more;
  }

  #expire(warning: string): boolean {
    const { state, warn } = this.#site;
    if (++this.#expiries > MOST_RESTARTS) {
      throw new TransientError(
        `The service keeps refusing its own change token for ${state.name ?? state.id}. Run again later.`,
      );
    }
    warn(warning);
    this.#events.expired?.(state.feed?.at ?? 0);
    state.feed = undefined;
    return true;
  }
}
