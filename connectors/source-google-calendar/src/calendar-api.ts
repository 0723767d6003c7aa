// The Calendar API's methods, and the parts of their answers that the connector relies on.
import { listAll, type PageSize, Refusal, type SourceContext, StaleToken } from "@gapless/core";
import {
  type ApiRequest,
  type GoogleApi,
  googleAnswered,
  readableItems,
  type SdkOptions,
  unexpected,
} from "@gapless/google";
import type { calendar_v3 } from "googleapis/build/src/apis/calendar/index.js";
import * as z from "zod";
import { ACL_SCOPE, SCOPE } from "./config.ts";

const MOST_ITEMS_IN_A_PAGE = 250;

const Item = z.object({ id: z.string().min(1) });
const Colors = z.object({ kind: z.string() });
const Listing = z
  .object({
    kind: z.string().optional(),
    items: z.array(z.unknown()).nullish(),
    nextPageToken: z.string().nullish(),
    nextSyncToken: z.string().nullish(),
  })
  .refine((page) => Object.keys(page).length > 0, "is no listing");

/** Only the id is checked, so that an odd value elsewhere costs no record. */
export type Item = z.input<typeof Item>;
export type Entry = Item & Partial<Record<"summary" | "accessRole" | "primary", unknown>>;
export type Event = Item &
  Partial<Record<"status" | "recurringEventId" | "start" | "originalStartTime", unknown>>;

export interface Page<Of> {
  items: Of[];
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
  readonly #context: SourceContext;

  constructor(
    google: GoogleApi,
    sdk: calendar_v3.Calendar,
    user: string | undefined,
    context: SourceContext,
  ) {
    this.#google = google;
    this.#sdk = sdk;
    this.#user = user;
    this.#context = context;
  }

  calendarList(): Promise<Entry[]> {
    return this.#listAll(this.#ofUser("the calendar list"), SCOPE, (query, options) =>
      this.#sdk.calendarList.list({ ...query, showHidden: true }, options),
    );
  }

  /** The cheapest request that works for any user. */
  firstOfList(): Promise<unknown> {
    const send: Send = (options) => this.#sdk.calendarList.list({ maxResults: 1 }, options);
    return this.#google.get(this.#request(this.#ofUser("the calendar list"), SCOPE, Listing, send));
  }

  /** For a calendar that is in no list. Gives nothing if this user cannot see it. */
  calendar(calendarId: string): Promise<Entry | undefined> {
    const send: Send = (options) => this.#sdk.calendars.get({ calendarId }, options);
    return this.#google.getUnless([403, 404], this.#request(`the calendar ${calendarId}`, SCOPE, Item, send));
  }

  settings(): Promise<Item[]> {
    return this.#listAll(this.#ofUser("the settings"), SCOPE, (query, options) =>
      this.#sdk.settings.list(query, options),
    );
  }

  colors(): Promise<z.input<typeof Colors>> {
    return this.#google.get(
      this.#request("colors.get", SCOPE, Colors, (options) => this.#sdk.colors.get({}, options)),
    );
  }

  acl(calendarId: string): Promise<Item[]> {
    return this.#listAll(`the sharing rules of ${calendarId}`, ACL_SCOPE, (query, options) =>
      this.#sdk.acl.list({ ...query, calendarId }, options),
    );
  }

  /** Series stay single records, and there is no `orderBy`: it would suppress the sync token. */
  events(calendarId: string, query: EventQuery, size: PageSize): Promise<Page<Event>> {
    const parameters = { ...query, calendarId, showDeleted: true, singleEvents: false };
    const send: Send = (options) =>
      this.#sdk.events.list({ ...parameters, maxResults: size.current }, options);
    return this.#page({ ...this.#request(`the events of ${calendarId}`, SCOPE, Listing, send), size }, query);
  }

  #listAll(
    label: string,
    scope: string,
    list: (
      query: { pageToken: string | undefined; maxResults: number },
      options: SdkOptions,
    ) => ReturnType<Send>,
  ): Promise<Item[]> {
    return listAll(
      async (pageToken, size) => {
        const send: Send = (options) => list({ pageToken, maxResults: size.current }, options);
        const page = await this.#page({ ...this.#request(label, scope, Listing, send), size }, { pageToken });
        return { records: page.items, token: page.nextPageToken };
      },
      ({ id }) => id,
      MOST_ITEMS_IN_A_PAGE,
    );
  }

  async #page(
    request: ApiRequest<typeof Listing>,
    { pageToken, syncToken }: EventQuery,
  ): Promise<Page<Item>> {
    try {
      const page = await this.#google.send(request);
      return { ...page, items: readableItems(page.items, Item, request.label, this.#context) };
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

  #ofUser(label: string): string {
    return this.#user ? `${label} of ${this.#user}` : label;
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
