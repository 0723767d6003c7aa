import { feed } from "@gapless/core";
import type { Client } from "../client.ts";
import { refuseWhileWaiting, watchedCalendars } from "../events/partitions.ts";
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
  async partitions(client: Client, notes) {
    const { config, context } = client;
    return (await watchedCalendars(client, notes)).map((calendar) => ({
      ...calendar,
      scope: scopeOf(config.start_date, calendar.access),
      reader: new EventReader(calendar, config, (message) => context.warn(message)),
    }));
  },
  scopeCovers,
  async changes(_, calendar, { token, limit }) {
    refuseWhileWaiting(calendar);
    return calendar.reader.changes(token, limit);
  },
  retry: (_, { reader }, change) => reader.retry(change),
});
