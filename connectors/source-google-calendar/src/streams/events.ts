import { feed, Refusal } from "@gapless/core";
import { SyncTokenExpired } from "../calendar-api.ts";
import { accessOf } from "../choice.ts";
import type { Client } from "../client.ts";
import { readCursor } from "../events/cursor.ts";
import { EventReader } from "../events/reader.ts";
import { EventRecord } from "../events/record.ts";
import { scopeCovers, scopeOf } from "../events/scope.ts";

export const events = feed({
  name: "events",
  description: "Events, series and their exceptions, with every later edit and deletion.",
  record: EventRecord,
  primaryKey: ["calendar_id", "id"],
  // A cancelled event has no `updated`.
  cursorField: "_ab_cdc_updated_at",
  pageSize: Infinity,
  async partitions({ calendars, users, config: { start_date, credentials }, warn }: Client, notes) {
    const hasSeveralUsers = credentials.kind === "service account" && credentials.users.length > 1;
    const isEveryUser = await users.areAllReadable();
    return (await calendars()).map((calendar) => {
      const earlier = Number(notes.get(calendar.id) ?? -Infinity);
      // Another user's view has fewer details, and would replace the events that are stored.
      const awaitsUser = !isEveryUser && accessOf(calendar) < earlier;
      const access = awaitsUser ? earlier : accessOf(calendar);
      return {
        ...calendar,
        scope: scopeOf(start_date, hasSeveralUsers ? access : undefined),
        note: hasSeveralUsers ? String(access) : undefined,
        awaitsUser,
        reader: new EventReader(calendar, start_date, warn),
      };
    });
  },
  scopeCovers,
  async changes(_, { id, reader, awaitsUser }, { token, limit }) {
    if (awaitsUser) {
      throw new Refusal(
        `The calendar ${id} waits for a user who cannot be read, since the others see less of it. If that user has left, remove them from credentials.users.`,
      );
    }
    try {
      return await reader.changes(readCursor(token), limit);
    } catch (error) {
      if (!(error instanceof SyncTokenExpired)) throw error;
      return {
        expired: `Google's sync token for ${id} has expired, so that calendar is read again. Deletions since the last sync may be missing.`,
      };
    }
  },
});
