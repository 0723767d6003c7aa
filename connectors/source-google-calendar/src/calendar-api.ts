// The Calendar API's methods, and the parts of their answers that the connector relies on.
import { listAll, Refusal, StaleToken } from "@gapless/core";
import {
  type ApiRequest,
  type GoogleApi,
  googleAnswered,
  type SdkOptions,
  unexpected,
} from "@gapless/google";
import type { calendar_v3 } from "googleapis/build/src/apis/calendar/index.js";
import * as z from "zod";
import { ACL_SCOPE, SCOPE } from "./config.ts";

const Item = z.object({ id: z.string().min(1) });
const Entry = Item.extend({
  summary: z.string().optional(),
  accessRole: z.string().optional(),
  primary: z.boolean().optional(),
});
const Time = z.object({ date: z.string().nullish(), dateTime: z.string().nullish() }).nullish();
const Event = Item.extend({
  status: z.string().nullish(),
  recurringEventId: z.string().nullish(),
  start: Time,
  originalStartTime: Time,
});
const Colors = z.object({ kind: z.string() });

function pageOf<Shape extends z.ZodType>(item: Shape): z.ZodType<unknown, Page<z.input<Shape>>> {
  const token = z.string().nullish();
  return z
    .object({
      kind: z.string().optional(),
      items: z.array(item).optional(),
      nextPageToken: token,
      nextSyncToken: token,
    })
    .refine((page) => Object.keys(page).length > 0, "is no listing");
}

const [ItemPage, EntryPage, EventPage] = [pageOf(Item), pageOf(Entry), pageOf(Event)];

export type Item = z.input<typeof Item>;
export type Entry = z.input<typeof Entry>;
export type Event = z.input<typeof Event>;

export interface Page<Of> {
  items?: Of[] | undefined;
  nextPageToken?: string | null | undefined;
  nextSyncToken?: string | null | undefined;
}

export interface EventQuery {
  syncToken?: string | undefined;
  pageToken?: string | undefined;
  timeMin?: string | undefined;
}

/** Google no longer knows a sync token. */
export class SyncTokenExpired extends Error {}

type Send = ApiRequest<z.ZodType>["send"];

/** The API as one user sees it. */
export class CalendarApi {
  readonly #google: GoogleApi;
  readonly #sdk: calendar_v3.Calendar;
  readonly #user: string | undefined;

  constructor(google: GoogleApi, sdk: calendar_v3.Calendar, user: string | undefined) {
    this.#google = google;
    this.#sdk = sdk;
    this.#user = user;
  }

  calendarList(): Promise<Entry[]> {
    return this.#listAll("calendarList.list", SCOPE, EntryPage, (query, options) =>
      this.#sdk.calendarList.list({ ...query, showHidden: true }, options),
    );
  }

  /** For a calendar that is in no list. Gives nothing if this user cannot see it. */
  calendar(calendarId: string): Promise<Entry | undefined> {
    const send: Send = (options) => this.#sdk.calendars.get({ calendarId }, options);
    return this.#google.getUnless([403, 404], this.#request("calendars.get", SCOPE, Entry, send));
  }

  settings(): Promise<Item[]> {
    return this.#listAll("settings.list", SCOPE, ItemPage, (query, options) =>
      this.#sdk.settings.list(query, options),
    );
  }

  colors(): Promise<z.input<typeof Colors>> {
    return this.#google.get(
      this.#request("colors.get", SCOPE, Colors, (options) => this.#sdk.colors.get({}, options)),
    );
  }

  acl(calendarId: string): Promise<Item[]> {
    return this.#listAll(`the sharing rules of ${calendarId}`, ACL_SCOPE, ItemPage, (query, options) =>
      this.#sdk.acl.list({ ...query, calendarId }, options),
    );
  }

  /** Series stay single records, and there is no `orderBy`: it would suppress the sync token. */
  events(calendarId: string, query: EventQuery): Promise<Page<Event>> {
    const parameters = { ...query, calendarId, maxResults: 2500, showDeleted: true, singleEvents: false };
    const send: Send = (options) => this.#sdk.events.list(parameters, options);
    return this.#page(this.#request(`the events of ${calendarId}`, SCOPE, EventPage, send), query);
  }

  #listAll<Of extends Item>(
    label: string,
    scope: string,
    answer: z.ZodType<unknown, Page<Of>>,
    list: (
      query: { pageToken: string | undefined; maxResults: number },
      options: SdkOptions,
    ) => ReturnType<Send>,
  ): Promise<Of[]> {
    return listAll(
      async (pageToken) => {
        const send: Send = (options) => list({ pageToken, maxResults: 250 }, options);
        const page = await this.#page(this.#request(label, scope, answer, send), { pageToken });
        return { records: page.items ?? [], token: page.nextPageToken };
      },
      ({ id }) => id,
    );
  }

  async #page<Of>(
    request: ApiRequest<z.ZodType<unknown, Page<Of>>>,
    { pageToken, syncToken }: EventQuery,
  ): Promise<Page<Of>> {
    try {
      return await this.#google.send(request);
    } catch (error) {
      if (googleAnswered(error, 400, 410)) {
        if (pageToken) throw new StaleToken(`Google refused a page token for ${request.label}`);
        if (syncToken) throw new SyncTokenExpired();
      }
      if (!googleAnswered(error, 403, 404)) throw unexpected(error);
      throw new Refusal(
        `Google withholds ${request.label} ("${error.message}"). Ask the owner for access, or leave it out.`,
      );
    }
  }

  #request<Shape extends z.ZodType>(
    label: string,
    scope: string,
    answer: Shape,
    send: Send,
  ): ApiRequest<Shape> {
    return { user: this.#user, scope, label, cost: 1, answer, send };
  }
}
