// events.list, with its rules on which parameters go together.
import type { StandInAnswer } from "@gapless/testkit";
import { apiError, googleErrors, type Pages } from "@gapless/testkit/google";
import { type Calendar, type CalendarEvent, occurrence } from "./calendar.ts";

const NOT_WITH_SYNC_TOKEN = [
  "iCalUID",
  "orderBy",
  "privateExtendedProperty",
  "q",
  "sharedExtendedProperty",
  "timeMin",
  "timeMax",
  "updatedMin",
];
const SIZES = { usual: 250, largest: 2500 };
const WEEK = 7 * 86_400_000;
const INSTANCES_OF_AN_ENDLESS_SERIES = 700;

const timeOf = (time: CalendarEvent["start"]) => Date.parse(time?.dateTime ?? time?.date ?? "");

/** Every series here is taken as weekly and endless. */
function instances(event: CalendarEvent): CalendarEvent[] {
  const { recurrence, ...fields } = event;
  if (!recurrence) return [event];
  return Array.from({ length: INSTANCES_OF_AN_ENDLESS_SERIES }, (_, week) => {
    const [start = "", end] = [event.start, event.end].map((time) =>
      new Date(timeOf(time) + week * WEEK).toISOString(),
    );
    return { ...fields, ...occurrence(event.id, start), start: { dateTime: start }, end: { dateTime: end } };
  });
}

function overlaps(event: CalendarEvent, query: URLSearchParams): boolean {
  const start = timeOf(event.start ?? event.originalStartTime);
  const end = event.recurrence ? Infinity : timeOf(event.end ?? event.originalStartTime);
  return !(end <= Date.parse(query.get("timeMin") ?? "") || start >= Date.parse(query.get("timeMax") ?? ""));
}

function shown(event: CalendarEvent, calendar: Calendar, role: string): object {
  const { kind, etag, id, status, start, end } = event;
  if (calendar.withoutId.has(id)) return { ...event, id: undefined };
  if (calendar.bareOccurrences && status === "cancelled") return { kind, etag, id, status };
  return role === "freeBusyReader" && status !== "cancelled" ? { kind, etag, id, status, start, end } : event;
}

/** The version at which each listing began, by the token of its next page. */
const listedAt = new WeakMap<Calendar, Map<string, number>>();

export function listEvents(
  calendar: Calendar,
  role: string,
  query: URLSearchParams,
  pages: Pages<object>,
): StandInAnswer {
  if (calendar.failure) return calendar.failure;
  if (pages.isTooHeavy(query, SIZES)) return googleErrors.backendError();
  const token = query.get("syncToken");
  const clashes = NOT_WITH_SYNC_TOKEN.some((name) => query.has(name)) || query.get("showDeleted") === "false";
  if (token && clashes)
    return apiError(400, "invalid", "Sync token cannot be used with other request restrictions.");
  if (["timeMin", "timeMax"].some((name) => !/(Z|[+-]\d\d:\d\d)$/.test(query.get(name) ?? "Z"))) {
    return apiError(400, "badRequest", "Bad Request");
  }
  const [owner, since] = token ? Buffer.from(token, "base64").toString().split(" ") : [calendar.id, "-1"];
  const isKnown = owner === calendar.id && Number(since) >= calendar.oldestVersion;
  if (token && (!isKnown || calendar.refusesSyncTokens)) {
    return apiError(
      410,
      "fullSyncRequired",
      "Sync token is no longer valid, a full sync is required.",
      "calendar",
    );
  }

  const showsDeleted = Boolean(token) || query.get("showDeleted") === "true";
  const page = pages.serve(query, SIZES, () =>
    [...calendar.entries.values()]
      .filter(({ event, version }) => version > Number(since) && (showsDeleted || !calendar.isDeleted(event)))
      .flatMap(({ event }) => (query.get("singleEvents") === "true" ? instances(event) : event))
      .filter((event) => overlaps(event, query))
      .sort((a, b) => (calendar.rankOf(a) < calendar.rankOf(b) ? -1 : 1))
      .map((event) => shown(event, calendar, role)),
  );
  if (!page) return apiError(400, "invalid", "Invalid page token value.");

  const versions = listedAt.get(calendar) ?? new Map<string, number>();
  const version = versions.get(query.get("pageToken") ?? "") ?? calendar.version;
  if (page.nextPageToken) listedAt.set(calendar, versions.set(page.nextPageToken, version));
  const givesToken = !page.nextPageToken && !query.has("orderBy") && calendar.givesSyncTokens;
  const answer: Record<string, unknown> = {
    kind: "calendar#events",
    summary: calendar.summary,
    timeZone: "UTC",
    accessRole: role,
    defaultReminders: [],
    ...page,
    nextSyncToken: givesToken ? Buffer.from(`${calendar.id} ${version}`).toString("base64") : undefined,
  };
  const fields = query.get("fields")?.split(",");
  return { json: fields ? Object.fromEntries(fields.map((name) => [name, answer[name]])) : answer };
}
