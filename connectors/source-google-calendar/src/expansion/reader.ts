// Google expands the series, so that no rule is read otherwise than in its own calendar. A sync token
// allows no horizon, so it follows the series themselves, and one that changes is expanded again.
// Time that has not been read yet, be it history or what the horizon has reached, is a gap.
import type { Change, ChangePage, ChangeRequest, KeptChange } from "@gapless/core";
import { keptIn } from "@gapless/core/keeping";
import type { Event } from "../calendar-api.ts";
import type { Client } from "../client.ts";
import { Listings } from "../events/listing.ts";
import type { WatchedCalendar } from "../events/partitions.ts";
import { EventReader, oddChanges } from "../events/reader.ts";
import { seriesOf } from "./delivered.ts";
import {
  DAY_MS,
  type Due,
  type Gap,
  horizonAt,
  type Progress,
  readProgress,
  writeProgress,
} from "./progress.ts";
import { type Row, Rows, rowOf, takesPlace } from "./rows.ts";
import { readWindow } from "./windows.ts";

type Step = () => Promise<Change<Row>[]>;

const SERIES = "series ";

/** Reads one calendar's occurrences in one run. */
export class OccurrenceReader {
  readonly #calendar: WatchedCalendar;
  readonly #client: Client;
  readonly #listings: Listings;
  readonly #events: EventReader;
  /** The series whose expansion has failed in this run. */
  readonly #failed = new Set<string>();
  #due: Progress["due"] | undefined;
  #feed: "unread" | "begun" | "drained" = "unread";
  #mayMissDeletions = false;

  constructor(calendar: WatchedCalendar, client: Client) {
    this.#calendar = calendar;
    this.#client = client;
    this.#listings = new Listings(calendar, client.config.start_date);
    this.#events = new EventReader(calendar, client.config, (message) => {
      // It warns only where it has no working token.
      this.#mayMissDeletions = true;
      client.context.warn(message);
    });
  }

  /** Takes steps until one gives something, so that every page gets somewhere. */
  async changes({ token, limit, now, startDate, isRefresh }: ChangeRequest): Promise<ChangePage<Row>> {
    const horizon = horizonAt(now, this.#client.config.occurrence_horizon_days);
    const progress = readProgress(token, { horizon, startDate, access: this.#calendar.access });
    this.#due = progress.due;
    if (isRefresh) this.#feed = "drained";
    let changes: Change<Row>[] = [];
    let step = this.#nextStep(progress, limit);
    for (; step && changes.length === 0; step = this.#nextStep(progress, limit)) changes = await step();
    return { changes, token: writeProgress(progress), more: step !== undefined };
  }

  async retry({ key, note }: KeptChange): Promise<Row[]> {
    const { config, context } = this.#client;
    const horizon = horizonAt(context.serviceTime(), config.occurrence_horizon_days);
    if (key.startsWith(SERIES)) {
      // It stays due in the token, so the feed brings its rows. This only finds out whether it still fails.
      const id = key.slice(SERIES.length);
      if (this.#due?.get(id)?.failures) await this.#occurrencesOf(id, horizon);
      return [];
    }
    const { events } = await this.#listings.expanded(config.start_date, horizon + DAY_MS).withUid(note);
    return events
      .filter((event) => takesPlace(event, horizon))
      .map((event) => rowOf(this.#calendar.id, event));
  }

  #nextStep(progress: Progress, limit: number): Step | undefined {
    const { id: calendar, entry } = this.#calendar;
    const keptFrom = keptIn(this.#client.config)?.from;
    const rows = new Rows(calendar, progress, entry.accessRole === "freeBusyReader", keptFrom);
    const follow: Step = () =>
      progress.events ? this.#follow(progress, rows, limit) : this.#start(progress);
    if (this.#feed === "unread") return follow;
    const untried = [...progress.due.values()].filter(({ id }) => !this.#failed.has(id));
    const due = untried.find(({ failures }) => !failures) ?? untried[0];
    if (due) return () => this.#expand(progress, rows, due);
    if (this.#feed === "begun") return follow;
    const [gap] = progress.gaps;
    return gap && (() => this.#fill(progress, rows, gap, limit));
  }

  /** Takes the first token before any occurrence is read, or the changes in between would be missed. */
  async #start(progress: Progress): Promise<Change<Row>[]> {
    for (let more = true; more; ) {
      const page = await this.#eventsAfter(progress.events, Infinity);
      for (const event of page.events) {
        const series = event.recurrence ? event.id : seriesOf(event);
        if (series && event.status !== "cancelled") progress.delivered.meet(series);
      }
      progress.events = page.token;
      more = page.more;
    }
    this.#feed = "drained";
    return [];
  }

  async #follow(progress: Progress, rows: Rows, limit: number): Promise<Change<Row>[]> {
    this.#mayMissDeletions = false;
    const { events, odd, token, more } = await this.#eventsAfter(progress.events, limit);
    if (this.#mayMissDeletions) await this.#findVanished(progress);
    progress.events = token;
    this.#feed = more ? "begun" : "drained";
    return [...odd, ...changesOf(rows.ofChanges(events))];
  }

  async #eventsAfter(
    token: string | undefined,
    limit: number,
  ): Promise<{ events: Event[]; odd: Change<never>[]; token: string; more: boolean }> {
    const page = await this.#events.changes(token, limit);
    if ("expired" in page) {
      this.#mayMissDeletions = true;
      this.#client.context.warn(page.expired);
      return this.#eventsAfter(undefined, limit);
    }
    const read = await Promise.all(page.changes.map((change) => (change.kept ? [] : change.records())));
    return {
      ...page,
      events: read.flatMap((records) => (Array.isArray(records) ? records : records.records)),
      odd: page.changes.filter((change): change is Change<never> => change.kept !== undefined),
    };
  }

  /** Google forgets deleted series in time. One of which a whole listing shows nothing is gone. */
  async #findVanished({ delivered, due, startDate }: Progress): Promise<void> {
    if (delivered.series.length === 0) return;
    const living = new Set<string>();
    const wanted = (event: Event): boolean => {
      if (event.status !== "cancelled") living.add(seriesOf(event) ?? event.id);
      return false;
    };
    // A series that ended before the start date must not seem gone, unless all its rows have aged out.
    const keptFrom = keptIn(this.#client.config)?.from;
    const listings = startDate === keptFrom ? this.#listings : new Listings(this.#calendar, keptFrom);
    const { odd } = await listings.whole(undefined, { wanted });
    if (odd.length > 0) return;
    for (const id of delivered.series) if (!living.has(id)) due.set(id, { id, isGone: true });
  }

  async #expand(progress: Progress, rows: Rows, { id, isGone, failures = 0 }: Due): Promise<Change<Row>[]> {
    const kept = { key: SERIES + id, name: `the occurrences of series ${id}` };
    let failure: unknown;
    const noted = (): Promise<Event[]> =>
      this.#occurrencesOf(id, progress.horizon).catch((error: unknown) => {
        failure = error;
        throw error;
      });
    // One that has failed before gets only a brief try. Core judges the failure when it meets it in `records`.
    const listed = isGone
      ? undefined
      : await (failures ? this.#client.context.optional(noted) : noted()).catch(() => undefined);
    if (isGone || listed) {
      const records = rows.ofSeries(id, listed);
      return records.length > 0 ? [{ records: () => records, size: records.length, kept }] : [];
    }
    this.#failed.add(id);
    progress.due.set(id, { id, failures: failures + 1 });
    return [{ records: () => Promise.reject(failure), kept }];
  }

  async #occurrencesOf(series: string, horizon: number): Promise<Event[]> {
    const listings = this.#listings.expanded(this.#client.config.start_date, horizon + DAY_MS, series);
    const { events, odd } = await listings.whole(undefined, {});
    if (odd[0]) throw odd[0].attempt.error;
    return events;
  }

  async #fill(progress: Progress, rows: Rows, gap: Gap, limit: number): Promise<Change<Row>[]> {
    const { events, odd, rest } = await readWindow(this.#listings, gap, { ...progress, limit });
    progress.gaps = [...(rest ? [rest] : []), ...progress.gaps.slice(1)];
    return [...oddChanges(odd), ...changesOf(rows.ofListed(events))];
  }
}

function changesOf(rows: Row[]): Change<Row>[] {
  return rows.map((row) => ({ records: () => [row] }));
}
