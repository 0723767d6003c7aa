import { feed } from "@gapless/core";
import { SyncTokenExpired } from "../calendar-api.ts";
import type { Client } from "../client.ts";
import { readCursor } from "../events/cursor.ts";
import { EventReader } from "../events/reader.ts";
import { EventRecord } from "../events/record.ts";

export const events = feed({
  name: "events",
  description: "Events, series and their exceptions, with every later edit and deletion.",
  record: EventRecord,
  primaryKey: ["calendar_id", "id"],
  // A cancelled event has no `updated`.
  cursorField: "_ab_cdc_updated_at",
  pageSize: Infinity,
  async partitions({ calendars, config: { start_date }, warn }: Client) {
    return (await calendars()).map((calendar) => ({
      ...calendar,
      scope: start_date?.toString(),
      reader: new EventReader(calendar, start_date, warn),
    }));
  },
  scopeCovers: (saved, scope) => Number(saved ?? -Infinity) <= Number(scope ?? -Infinity),
  async changes(_, { id, reader }, { token, limit }) {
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
