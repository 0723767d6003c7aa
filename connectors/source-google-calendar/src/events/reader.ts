// Google lists events in no useful order, and a page token has no promised life. So a batch is cut
// by position: the whole listing is read, 2,500 events a request, and its newest events are given.
// Without a batch limit nothing has to be cut, and pages are passed on as they come.
import {
  type Change,
  type ChangePage,
  deletedNow,
  isObject,
  PageSize,
  RequestFailed,
  StaleToken,
} from "@gapless/core";
import type { Event, EventQuery, Item, Page } from "../calendar-api.ts";
import type { Calendar } from "../choice.ts";
import { type Cursor, type Remainder, writeCursor } from "./cursor.ts";

type Row = Item & { calendar_id: string; _ab_cdc_updated_at: string };

interface Listing {
  /** Newest first. */
  events: Event[];
  hasMore: boolean;
  nextSyncToken: string | undefined;
}

const MOST_EVENTS_IN_A_PAGE = 2500;
const MOST_RESTARTS = 3;

/** Unique within a calendar, and in order of start. A deletion has no start, and comes last. */
function positionOf({ id, start, originalStartTime }: Event): string {
  const time = start ?? originalStartTime;
  const instant = new Date(isObject(time) ? String(time.dateTime ?? time.date) : Number.NaN);
  return `${Number.isNaN(instant.getTime()) ? "" : instant.toISOString()} ${id}`;
}

/** Reads one calendar's events in one run. */
export class EventReader {
  readonly #calendar: Calendar;
  readonly #timeMin: string | undefined;
  readonly #warn: (message: string) => void;
  readonly #deleted = new Set<unknown>();
  readonly #size = new PageSize(MOST_EVENTS_IN_A_PAGE);
  readonly #pageTokens = new Set<string>();

  constructor(calendar: Calendar, startDate: number | undefined, warn: (message: string) => void) {
    this.#calendar = calendar;
    this.#timeMin = startDate === undefined ? undefined : new Date(startDate).toISOString();
    this.#warn = warn;
  }

  async changes(cursor: Cursor, limit: number): Promise<ChangePage<Row>> {
    if (limit === Infinity && !cursor.remainders) {
      try {
        return await this.#nextPage(cursor);
      } catch (error) {
        if (!(error instanceof StaleToken)) throw error;
      }
    }
    return this.#newestFirst(cursor, limit);
  }

  async #nextPage({ sync, page: pageToken }: Cursor): Promise<ChangePage<Row>> {
    const page = await this.#fetch(sync, pageToken, this.#pageTokens);
    const next = page.nextPageToken
      ? { sync, page: page.nextPageToken }
      : { sync: page.nextSyncToken ?? sync };
    const changes = page.items.map((event) => this.#change(event));
    return { changes, token: writeCursor(next), more: Boolean(page.nextPageToken) };
  }

  /** Fresh changes come first, then whatever earlier batches left. */
  async #newestFirst(cursor: Cursor, limit: number): Promise<ChangePage<Row>> {
    let { sync, remainders = [] } = cursor;
    const changes: Change<Row>[] = [];
    const given = new Set<string>();
    const give = (listing: Listing, since: string | undefined): void => {
      const later = remainders;
      for (const [index, event] of listing.events.entries()) {
        const isLast = index === listing.events.length - 1 && !listing.hasMore;
        remainders = isLast ? later : [{ since, below: positionOf(event) }, ...later];
        changes.push(this.#change(event, writeCursor({ sync, remainders })));
        given.add(event.id);
      }
    };

    if (sync !== undefined || remainders.length === 0) {
      const since = sync;
      const fresh = await this.#list({ since }, limit, given);
      sync = fresh.nextSyncToken ?? since;
      give(fresh, since);
    }
    while (changes.length < limit && remainders[0]) {
      const remainder = remainders[0];
      remainders = remainders.slice(1);
      give(await this.#list(remainder, limit - changes.length, given), remainder.since);
    }
    return { changes, token: writeCursor({ sync, remainders }), more: remainders.length > 0 };
  }

  async #list({ since, below }: Partial<Remainder>, limit: number, given: Set<string>): Promise<Listing> {
    const wanted = (event: Event): boolean =>
      !given.has(event.id) && (below === undefined || positionOf(event) < below);
    for (let restarts = 0; restarts <= MOST_RESTARTS; restarts++) {
      try {
        return await this.#walk(since, wanted, limit);
      } catch (error) {
        if (!(error instanceof StaleToken)) throw error;
      }
    }
    throw new RequestFailed(
      `Google keeps refusing or repeating its page tokens for ${this.#calendar.id}. Run again later.`,
    );
  }

  /** Holds only the newest `limit` events at a time. */
  async #walk(since: string | undefined, wanted: (event: Event) => boolean, limit: number): Promise<Listing> {
    const tokens = new Set<string>();
    let kept: [position: string, event: Event][] = [];
    let hasMore = false;
    for (let pageToken: string | undefined; ; ) {
      const page = await this.#fetch(since, pageToken, tokens);
      const found = page.items.filter(wanted).map((event): [string, Event] => [positionOf(event), event]);
      kept = [...new Map([...kept, ...found])].sort(([a], [b]) => (a < b ? 1 : -1));
      hasMore ||= kept.length > limit;
      kept = kept.slice(0, limit);
      if (!page.nextPageToken) {
        return {
          events: kept.map(([, event]) => event),
          hasMore,
          nextSyncToken: page.nextSyncToken ?? undefined,
        };
      }
      pageToken = page.nextPageToken;
    }
  }

  async #fetch(
    syncToken: string | undefined,
    pageToken: string | undefined,
    tokens: Set<string>,
  ): Promise<Page<Event>> {
    const { id, api } = this.#calendar;
    const query: EventQuery = syncToken ? { syncToken, pageToken } : { timeMin: this.#timeMin, pageToken };
    const page = await api.events(id, query, this.#size);
    if (page.nextPageToken && tokens.size === tokens.add(page.nextPageToken).size) throw new StaleToken();
    if (!page.nextPageToken && !page.nextSyncToken) {
      this.#warn(`Google gave no sync token for ${id}, so the next sync reads these events again.`);
    }
    for (const event of page.items) {
      if (event.status === "cancelled" && !event.recurringEventId) this.#deleted.add(event.id);
    }
    return page;
  }

  /** A cancelled occurrence is part of its series' meaning, and is kept for as long as the series lives. */
  #change(event: Event, token?: string): Change<Row> {
    const isDeletion = event.status === "cancelled" && this.#deleted.has(event.recurringEventId ?? event.id);
    const stamps = isDeletion ? deletedNow() : { _ab_cdc_updated_at: new Date().toISOString() };
    return { records: () => [{ calendar_id: this.#calendar.id, ...event, ...stamps }], token };
  }
}
