// Google lists events in no useful order, and a page token has no promised life. So a batch is cut
// by position: the whole listing is read, 2,500 events a request, and its newest events are given.
// Without a batch limit nothing has to be cut, and pages are passed on as they come.
// Where the sync token does not work, the whole listing is compared with what was delivered.
import {
  type Change,
  type ChangePage,
  deletedNow,
  isObject,
  type KeptChange,
  StaleToken,
} from "@gapless/core";
import { keptIn } from "@gapless/core/keeping";
import { type Event, type Item, SyncTokenExpired } from "../calendar-api.ts";
import type { Calendar } from "../choice.ts";
import type { Config } from "../config.ts";
import { type Cursor, type Remainder, readCursor, writeCursor } from "./cursor.ts";
import { Digests } from "./digests.ts";
import { type Listing, Listings, positionOf } from "./listing.ts";
import { Cancellations, completed, isCancelledOccurrence } from "./occurrences.ts";

export type Row = Item & { calendar_id: string; _ab_cdc_updated_at: string };

/** Their digests take 420 KB of state. */
const MOST_EVENTS_COMPARED = 20_000;
/** Google's calendars of holidays and birthdays, which may refuse every sync token. */
const GENERATED = "@group.v.calendar.google.com";

/** Reads one calendar's events in one run. */
export class EventReader {
  readonly #id: string;
  readonly #listings: Listings;
  /** Under `keep` events leave the listing as they age, which cannot be told from a deletion. */
  readonly #losesOldEvents: boolean;
  readonly #warn: (message: string) => void;
  /** Of the listing that is being passed on page by page, if this run has read it from its first page. */
  #cancellations: Cancellations | undefined;
  readonly #pageTokens = new Set<string>();

  constructor(calendar: Calendar, config: Config, warn: (message: string) => void) {
    this.#id = calendar.id;
    this.#listings = new Listings(calendar, config.start_date);
    this.#losesOldEvents = keptIn(config) !== undefined;
    this.#warn = warn;
  }

  async changes(token: string | undefined, limit: number): Promise<ChangePage<Row> | { expired: string }> {
    const cursor = readCursor(token);
    const isTokenless =
      token === undefined ? this.#id.endsWith(GENERATED) : !(cursor.sync || cursor.page || cursor.remainders);
    const compared = isTokenless ? await this.#compare(cursor, limit) : undefined;
    try {
      return compared ?? (await this.#follow(cursor, limit));
    } catch (error) {
      if (!(error instanceof SyncTokenExpired)) throw error;
    }
    const expired = `Google's sync token for ${this.#id} has expired, so that calendar is read again. Deletions since the last sync may be missing.`;
    if (cursor.delivered === undefined) this.#warn(expired);
    return (await this.#compare(cursor, limit)) ?? { expired };
  }

  async retry({ note: iCalUID }: KeptChange): Promise<Row[]> {
    const { events, cancellations } = await this.#listings.withUid(iCalUID);
    return events.map((event) => this.#row(event, cancellations));
  }

  async #follow(cursor: Cursor, limit: number): Promise<ChangePage<Row>> {
    if (limit === Infinity && !cursor.remainders) {
      try {
        return await this.#nextPage(cursor);
      } catch (error) {
        if (!(error instanceof StaleToken)) throw error;
      }
    }
    return this.#newestFirst(cursor, limit);
  }

  /** Cancelled occurrences wait for the last page, since only the whole listing tells whether their series lives. */
  async #nextPage({ sync, page: pageToken, holdsOccurrences }: Cursor): Promise<ChangePage<Row>> {
    const { items, odd, nextPageToken, nextSyncToken } = await this.#listings.page(sync, pageToken);
    if (nextPageToken && this.#pageTokens.size === this.#pageTokens.add(nextPageToken).size)
      throw new StaleToken();
    if (!pageToken) this.#cancellations = new Cancellations();
    this.#cancellations?.add(items);
    const others = items.filter((event) => !isCancelledOccurrence(event));
    const holds = holdsOccurrences || others.length < items.length || undefined;
    const changes = [...oddChanges(odd), ...this.#changes(others, new Cancellations())];
    if (nextPageToken)
      return {
        changes,
        token: writeCursor({ sync, page: nextPageToken, holdsOccurrences: holds }),
        more: true,
      };

    const cancellations =
      holds && (this.#cancellations ?? (await this.#listings.whole(sync, { limit: 0 })).cancellations);
    return {
      changes: cancellations
        ? changes.concat(this.#changes(cancellations.occurrences, cancellations))
        : changes,
      token: writeCursor({ sync: this.#tokenAfter(sync, nextSyncToken, !pageToken && items.length === 0) }),
      more: false,
    };
  }

  /** Fresh changes come first, then whatever earlier batches left. */
  async #newestFirst(cursor: Cursor, limit: number): Promise<ChangePage<Row>> {
    let { sync, remainders = [] } = cursor;
    const changes: Change<Row>[] = [];
    const given = new Set<string>();
    const list = ({ since, below }: Partial<Remainder>): Promise<Listing> =>
      this.#listings.whole(since, {
        wanted: (event) => !given.has(event.id) && (below === undefined || positionOf(event) < below),
        limit: limit - given.size,
      });
    const give = ({ events, hasMore, cancellations }: Listing, since: string | undefined): void => {
      const later = remainders;
      for (const [index, event] of events.entries()) {
        const isLast = index === events.length - 1 && !hasMore;
        remainders = isLast ? later : [{ since, below: positionOf(event) }, ...later];
        changes.push({
          records: () => [this.#row(event, cancellations)],
          token: writeCursor({ sync, remainders }),
        });
        given.add(event.id);
      }
    };

    if (sync !== undefined || remainders.length === 0) {
      const since = sync;
      const fresh = await list({ since });
      sync = this.#tokenAfter(since, fresh.nextSyncToken, fresh.events.length === 0);
      changes.push(...oddChanges(fresh.odd));
      give(fresh, since);
    }
    while (given.size < limit && remainders[0]) {
      const remainder = remainders[0];
      remainders = remainders.slice(1);
      give(await list(remainder), remainder.since);
    }
    return { changes, token: writeCursor({ sync, remainders }), more: remainders.length > 0 };
  }

  /** Gives the newest events that were not delivered as they are now, or nothing for a calendar that is too large. */
  async #compare(cursor: Cursor, limit: number): Promise<ChangePage<Row> | undefined> {
    const listing = await this.#listings.whole(undefined, {
      limit: MOST_EVENTS_COMPARED,
      stopsWhenOver: true,
    });
    if (listing.hasMore) return undefined;
    const [before, after] = [new Digests(cursor.delivered), new Digests()];
    const missing = before.countMissingFrom(listing.events);
    if (missing > 0 && !this.#losesOldEvents) {
      this.#warn(
        `Google no longer lists ${missing} of the events of ${this.#id}, and has no sync token to tell why. They stay in the archive, although they may have been deleted.`,
      );
    }
    const changed = listing.events.filter((event) => !before.has(event));
    const postponed = new Set(changed.slice(limit));
    for (const event of listing.events) if (!postponed.has(event)) after.add(event);
    const more = postponed.size > 0;
    return {
      changes: [...oddChanges(listing.odd), ...this.#changes(changed.slice(0, limit), listing.cancellations)],
      token: writeCursor({ sync: more ? undefined : listing.nextSyncToken, delivered: after.toString() }),
      more,
    };
  }

  #tokenAfter(
    since: string | undefined,
    next: string | null | undefined,
    wasEmpty: boolean,
  ): string | undefined {
    if (next || wasEmpty) return next || since;
    this.#warn(`Google gave no sync token for ${this.#id}, so the next sync reads that calendar again.`);
    return undefined;
  }

  #changes(events: readonly Event[], cancellations: Cancellations): Change<Row>[] {
    return events.map((event) => ({ records: () => [this.#row(event, cancellations)] }));
  }

  #row(event: Event, cancellations: Cancellations): Row {
    const stamps = cancellations.isDeletion(event)
      ? deletedNow()
      : { _ab_cdc_updated_at: new Date().toISOString() };
    return { calendar_id: this.#id, ...completed(event), ...stamps };
  }
}

/** An entry without an id can be no record. It is set aside, so that the token may go past it. */
export function oddChanges(odd: Listing["odd"]): Change<never>[] {
  const byUid = new Map(
    odd.map(({ entry, attempt }) => {
      const iCalUID = isObject(entry) && typeof entry.iCalUID === "string" ? entry.iCalUID : undefined;
      return [iCalUID, attempt.error];
    }),
  );
  return [...byUid].map(([iCalUID, error]) => ({
    records: () => Promise.reject(error),
    kept: {
      key: `without an id ${iCalUID ?? ""}`,
      name: `an event without an id${iCalUID ? ` (iCalUID ${iCalUID})` : ""}`,
      note: iCalUID,
    },
  }));
}
