// The users and calendars that the credentials reach.
import { ConfigError, once, type Partition, type SourceContext, serviceOrigin } from "@gapless/core";
import { GoogleApi, sameName } from "@gapless/google";
import { CalendarApi, type Entry } from "./calendar-api.ts";
import type { Config } from "./config.ts";

export interface User {
  /** Null for a service account that acts as itself. */
  address: string | null;
  api: CalendarApi;
  entries: Entry[];
}

export interface Calendar extends Partition {
  entry: Entry;
  /** Of the user who sees the most of it. */
  api: CalendarApi;
}

export interface Client {
  config: Config;
  warn(message: string): void;
  users(): Promise<User[]>;
  /** The chosen calendars, each once however many users have it. */
  calendars(): Promise<Calendar[]>;
  account(): Promise<string>;
  check(): Promise<unknown>;
}

const ROLES_BY_ACCESS = ["freeBusyReader", "reader", "writerWithoutPrivateAccess", "writer", "owner"];

export async function connect(config: Config, context: SourceContext): Promise<Client> {
  const { calendar } = await import("./sdk.ts");
  const sdk = calendar({ version: "v3", rootUrl: serviceOrigin("https://www.googleapis.com") });
  const { credentials, quota_requests_per_minute: unitsPerMinute } = config;
  const google = new GoogleApi(
    { name: "Google Calendar API", credentials, unitsPerMinute, concurrency: 5 },
    context,
  );

  async function open(user: string | undefined): Promise<User> {
    const api = new CalendarApi(google, sdk, user);
    const entries = await api.calendarList();
    return { address: user ?? entries.find(({ primary }) => primary)?.id ?? null, api, entries };
  }

  const chosen = [...config.calendar_ids, config.calendarid ?? ""].filter(Boolean);
  const users = once(() => google.forEachUser(open));
  const calendars = once(async () => choose(await users(), chosen));
  return {
    config,
    warn: (message) => context.warn(message),
    users,
    calendars,
    account: async () =>
      credentials.kind === "user" ? ((await users())[0]?.address ?? "a Google user") : "a service account",
    // Unlike a sync, a check fails on any user whom Google refuses.
    check: async () => choose(await Promise.all(google.users.map(open)), chosen),
  };
}

async function choose(users: User[], chosen: string[]): Promise<Calendar[]> {
  const access = ({ entry }: Calendar): number => ROLES_BY_ACCESS.indexOf(entry.accessRole ?? "");
  const listed = users.flatMap(({ api, entries }) => entries.map((entry) => calendarOf(entry, api)));
  const found =
    chosen.length === 0
      ? listed
      : (await Promise.all(chosen.map((name) => find(name, listed, users)))).flat();
  if (found.length === 0) {
    throw new ConfigError(
      "These credentials have no calendar in their list. For a service account, name its users in " +
        "credentials.users, or share calendars with it and put their ids in calendar_ids.",
    );
  }
  const best = new Map<string, Calendar>();
  for (const calendar of found) {
    if (access(calendar) >= access(best.get(calendar.id) ?? calendar)) best.set(calendar.id, calendar);
  }
  return [...best.values()];
}

async function find(name: string, listed: Calendar[], users: User[]): Promise<Calendar[]> {
  const is = (text: string | undefined): boolean => sameName(text ?? "", name);
  const byId = listed.filter(({ entry }) => is(entry.id) || (entry.primary && is("primary")));
  const matches = byId.length > 0 ? byId : listed.filter(({ entry }) => is(entry.summary));
  if (matches.length > 0) return matches;
  for (const { api } of users) {
    const entry = await api.calendar(name);
    if (entry) return [calendarOf(entry, api)];
  }
  throw new ConfigError(
    `There is no calendar "${name}" that these credentials can see. Correct it or have it shared; the calendarlist stream lists the ids.`,
  );
}

function calendarOf(entry: Entry, api: CalendarApi): Calendar {
  return { id: entry.id, name: entry.summary, entry, api };
}
