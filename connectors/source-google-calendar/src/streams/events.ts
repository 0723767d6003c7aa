import { feed, Refusal } from "@gapless/core";
import { accessOf, seesDetails } from "../choice.ts";
import type { Client } from "../client.ts";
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
  async partitions({ calendars, users, config: { start_date }, warn }: Client, notes) {
    const isEveryUser = await users.areAllReadable();
    return (await calendars()).map((calendar) => {
      const earlier = Number(notes.get(calendar.id) ?? -Infinity);
      // Another user's view has fewer details, and would replace the events that are stored.
      const awaitsUser = !isEveryUser && accessOf(calendar) < earlier;
      const access = awaitsUser ? earlier : accessOf(calendar);
      if (access < earlier && !seesDetails(calendar)) {
        warn(
          `The access to the calendar ${calendar.id} has shrunk to ${calendar.entry.accessRole}, so events that change from now on may come with fewer details than they had.`,
        );
      }
      return {
        ...calendar,
        scope: scopeOf(start_date, access),
        note: String(access),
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
    return reader.changes(token, limit);
  },
  retry: (_, { reader }, change) => reader.retry(change),
});
