// Which calendars the config selects, and through which user each is read.
import {
  type Attempt,
  ConfigError,
  type Named,
  type Partition,
  Refusal,
  type SourceContext,
} from "@gapless/core";
import { sameName } from "@gapless/google";
import type { CalendarApi, Entry } from "./calendar-api.ts";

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
  const listed = users.flatMap(({ api, entries }) => entries.map((entry) => calendarOf(entry, api)));
  if (chosen.length === 0) {
    if (listed.length > 0 || !isEveryUser) return [{ value: listed }];
    throw new ConfigError(
      "These credentials have no calendar in their list. For a service account, name its users in " +
        "credentials.users, or share calendars with it and put their ids in calendar_ids.",
    );
  }
  const attempts = await Promise.all(
    chosen.map((name) => context.attempt({ id: `calendar ${name}` }, () => find(name, listed, users))),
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

/** Each calendar once, as the user with the widest access has it. */
export function widestOf(calendars: Calendar[]): Calendar[] {
  const best = new Map<string, Calendar>();
  for (const calendar of calendars) {
    if (accessOf(calendar) >= accessOf(best.get(calendar.id) ?? calendar)) best.set(calendar.id, calendar);
  }
  return [...best.values()];
}

async function find(wanted: string, listed: Calendar[], users: User[]): Promise<Calendar[]> {
  const is = (text: string | undefined): boolean => sameName(text ?? "", wanted);
  const byId = listed.filter(({ id, entry }) => is(id) || (entry.primary && is("primary")));
  const matches = byId.length > 0 ? byId : listed.filter(({ name }) => is(name));
  if (matches.length > 0) return matches;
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
  return { id: entry.id, name: typeof entry.summary === "string" ? entry.summary : undefined, entry, api };
}
