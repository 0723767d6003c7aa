// What a calendar's changes and listings mean for its rows. Each method brings `progress` up to the rows that it gives.
import { deletedNow } from "@gapless/core";
import type { Event } from "../calendar-api.ts";
import { positionOf } from "../events/listing.ts";
import type { Row as EventRow } from "../events/reader.ts";
import { seriesOf } from "./delivered.ts";
import { timeInId } from "./ids.ts";
import type { Progress } from "./progress.ts";
import { timeAt } from "./windows.ts";

export type Row = EventRow & { series_key: string; _gapless_replaces_series_key?: true };

export function rowOf(calendar: string, event: Event, series: string = seriesOf(event) ?? event.id): Row {
  return {
    calendar_id: calendar,
    ...event,
    series_key: `${calendar} ${series}`,
    _ab_cdc_updated_at: new Date().toISOString(),
  };
}

export function takesPlace(event: Event, horizon: number): boolean {
  return event.status !== "cancelled" && !(timeAt(positionOf(event)) >= horizon);
}

/** A sync that died may have stored rows that its state never knew. The mark has readers drop those too. */
function replacingEarlier(rows: Row[]): Row[] {
  return rows[0] ? rows.with(0, { ...rows[0], _gapless_replaces_series_key: true }) : rows;
}

export class Rows {
  readonly #calendar: string;
  readonly #progress: Progress;
  /** With access to free and busy times alone, a series may look like a single event. */
  readonly #hidesRules: boolean;
  /** Under `keep`, earlier rows are erased, so state need not remember them. */
  readonly #keptFrom: number;

  constructor(calendar: string, progress: Progress, hidesRules: boolean, keptFrom = -Infinity) {
    this.#keptFrom = keptFrom;
    this.#calendar = calendar;
    this.#progress = progress;
    this.#hidesRules = hidesRules;
  }

  /** A changed series only becomes due. A single event or an exception is its own row, and takes no request. */
  ofChanges(events: readonly Event[]): Row[] {
    const bySeries = Map.groupBy(events, seriesOf);
    const rows = (bySeries.get(undefined) ?? []).flatMap((event) => this.#ofEventOrSeries(event));
    return rows.concat(
      [...bySeries].flatMap(([series, own]) => (series ? this.#ofExceptions(series, own) : [])),
    );
  }

  ofListed(events: readonly Event[]): Row[] {
    const { delivered, events: token } = this.#progress;
    // Without a token this is a full refresh, which has no earlier rows.
    const met = token ? events.flatMap((event) => this.#meet(seriesOf(event))) : [];
    delivered.add(events);
    return [...met, ...events.map((event) => rowOf(this.#calendar, event))];
  }

  /** `listed` is all that the series has from the start date on, or undefined where it is gone. */
  ofSeries(series: string, listed: readonly Event[] | undefined): Row[] {
    const { delivered, due, horizon, outdated, startDate = -Infinity } = this.#progress;
    const held = (listed ?? []).filter((event) => event.id !== series && takesPlace(event, horizon));
    const ids = new Set(held.map(({ id }) => id));
    const unlisted = delivered.idsOf(series).filter((id) => !ids.has(id) && !(timeInId(id) < this.#keptFrom));
    const isUnread = (id: string): boolean => listed !== undefined && timeInId(id) < startDate;
    const unread = unlisted.filter(isUnread);
    const lost = unlisted.filter((id) => !isUnread(id));
    const isSingle = this.#hidesRules && listed !== undefined && held.length === 0;
    if (this.#hidesRules && held.length > 0) lost.push(series);

    due.delete(series);
    if (!listed || (isSingle && unread.length === 0)) delivered.forget(series);
    else delivered.set(series, [...ids, ...unread]);
    if (unread.length > 0 && !outdated.includes(series)) outdated.push(series);
    const rows = [
      ...held.map((event) => rowOf(this.#calendar, event, series)),
      ...lost.map((id) => this.#deletion(id, series)),
    ];
    return held.length > 0 && unread.length === 0 ? replacingEarlier(rows) : rows;
  }

  #ofEventOrSeries(event: Event): Row[] {
    const { due, delivered, horizon } = this.#progress;
    const { id } = event;
    const isLiving = event.status !== "cancelled";
    if (isLiving && (event.recurrence || this.#hidesRules)) {
      due.set(id, { id, failures: due.get(id)?.failures });
      if (event.recurrence) return this.#meet(id);
    } else if (delivered.has(id)) {
      due.set(id, { id, isGone: true });
    }
    // One beyond the horizon may have been moved there, and state does not know.
    const row = takesPlace(event, horizon) ? rowOf(this.#calendar, event) : this.#deletion(id);
    return isLiving ? [row] : replacingEarlier([row]);
  }

  #ofExceptions(series: string, events: readonly Event[]): Row[] {
    const { due, delivered, horizon } = this.#progress;
    const held = events.filter((event) => takesPlace(event, horizon));
    const dropped = new Set(events.filter((event) => !takesPlace(event, horizon)).map(({ id }) => id));
    const left = delivered.idsOf(series).filter((id) => !dropped.has(id));
    if (delivered.has(series)) delivered.set(series, left);
    // An expansion that is due brings the others, unless it keeps failing.
    const isCovered = due.has(series) && !due.get(series)?.failures;
    return this.ofListed(isCovered ? [] : held).concat([...dropped].map((id) => this.#deletion(id, series)));
  }

  /** A new series may have been a single event until now, with a row under its own id. */
  #meet(series: string | undefined): Row[] {
    return series && this.#progress.delivered.meet(series) ? [this.#deletion(series)] : [];
  }

  #deletion(id: string, series = id): Row {
    return { calendar_id: this.#calendar, id, series_key: `${this.#calendar} ${series}`, ...deletedNow() };
  }
}
