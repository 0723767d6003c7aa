// Which calendars the config selects, and through which user each is read.
import {
  type Attempt,
  ConfigError,
  type Named,
  namesIn,
  type Partition,
  Refusal,
  renamedWarning,
  type SourceContext,
} from "@gapless/core";
import { type Checked, nameKey } from "@gapless/google";
import type { CalendarApi, Entry } from "./calendar-api.ts";

export interface User {
  /** Null for a service account that acts as itself. */
  address: string | null;
  api: CalendarApi;
  entries: Checked<Entry>;
}

export interface Calendar extends Partition {
  entry: Entry;
  /** Of the user who sees the most of it. */
  api: CalendarApi;
}

const ROLES_BY_ACCESS = ["freeBusyReader", "reader", "writerWithoutPrivateAccess", "writer", "owner"];

export function identityOf({ address }: User): Named {
  return { id: address ?? "the service account" };
}

/** What each chosen name stands for. The config is blamed only where it leads to no calendar at all. */
export async function choose(
  chosen: string[],
  users: User[],
  { context, isEveryUser }: { context: SourceContext; isEveryUser: boolean },
): Promise<Attempt<Calendar[]>[]> {
  const listed = users.flatMap(({ api, entries }) => entries.items.map((entry) => calendarOf(entry, api)));
  const followed = context.followNames("calendar_ids", chosen);
  if (chosen.length === 0) {
    if (listed.length > 0 || !isEveryUser) return [{ value: listed }];
    throw new ConfigError(
      "These credentials have no calendar in their list. For a service account, name its users in " +
        "credentials.users, or share calendars with it and put their ids in calendar_ids.",
    );
  }
  const byId = indexBy(listed, ({ id, entry }) => [id, entry.primary && "primary"]);
  const byName = indexBy(listed, ({ entry }) => [entry.summary, entry.summaryOverride]);

  async function find(typed: string): Promise<Calendar[]> {
    if (context.erasure?.isPerson(typed)) return [];
    const key = nameKey(typed);
    const withId = byId.get(key);
    if (withId) return withId;
    const named = byName.get(key) ?? [];
    const ids = named.map(({ id }) => id);
    const renamed = followed
      .formerIds(typed, ids, (name) => nameKey(name) === key)
      .flatMap((id) => byId.get(nameKey(id)) ?? []);
    const names = new Set(renamed.map(({ id, name }) => name ?? id));
    if (names.size > 0) context.warn(renamedWarning("calendar_ids", typed, [...names]));
    return named.length + renamed.length > 0 ? [...named, ...renamed] : findUnlisted(typed, users);
  }

  const given = namesIn(chosen, (name) => byName.has(nameKey(name)) || followed.knows(name));
  const attempts = await Promise.all(
    given.map((name) => context.attempt({ id: `calendar ${name}` }, () => find(name))),
  );
  const refusals = attempts.flatMap((attempt) =>
    "error" in attempt && attempt.error instanceof Refusal ? [attempt.error] : [],
  );
  if (isEveryUser && refusals.length === attempts.length) throw new ConfigError(refusals[0]?.message);
  return attempts;
}

/** Higher for a role that sees more. */
export function accessOf({ entry }: Calendar): number {
  return ROLES_BY_ACCESS.indexOf(String(entry.accessRole));
}

/** False for the roles that get events, or the private ones, without their details. */
export function seesDetails(calendar: Calendar): boolean {
  const access = accessOf(calendar);
  return access < 0 || access >= ROLES_BY_ACCESS.indexOf("writer");
}

/** Each calendar once, as the user with the widest access has it. */
export function widestOf(calendars: Calendar[]): Calendar[] {
  const best = new Map<string, Calendar>();
  for (const calendar of calendars) {
    if (accessOf(calendar) >= accessOf(best.get(calendar.id) ?? calendar)) best.set(calendar.id, calendar);
  }
  return [...best.values()];
}

function indexBy(calendars: Calendar[], namesOf: (calendar: Calendar) => unknown[]): Map<string, Calendar[]> {
  const index = new Map<string, Calendar[]>();
  for (const calendar of calendars) {
    for (const name of namesOf(calendar).filter((text) => typeof text === "string")) {
      const named = index.get(nameKey(name)) ?? [];
      named.push(calendar);
      index.set(nameKey(name), named);
    }
  }
  return index;
}

async function findUnlisted(wanted: string, users: User[]): Promise<Calendar[]> {
  let failure: unknown;
  for (const { api } of users) {
    // Another user may still see it.
    const entry = await api.calendar(wanted).catch((error: unknown) => {
      failure ??= error;
    });
    if (entry) return [calendarOf(entry, api)];
  }
  throw (
    failure ??
    new Refusal(
      `There is no calendar "${wanted}" that these credentials can see. Correct it or have it shared; the calendarlist stream lists the ids.`,
    )
  );
}

function calendarOf(entry: Entry, api: CalendarApi): Calendar {
  const name = [entry.summaryOverride, entry.summary].find((text) => typeof text === "string");
  return { id: entry.id, name, entry, api };
}
