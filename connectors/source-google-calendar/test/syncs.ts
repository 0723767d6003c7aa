// A user's calendars, and a series of syncs of them that hand on their state.
import { syncsOf } from "@gapless/testkit";
import { expect, onTestFinished } from "vitest";
import { startCalendar } from "./stand-in/index.ts";

export const idsOf = (items) => items.map(({ id }) => id).sort();
export const onDays = (calendar, count) =>
  Array.from({ length: count }, (_, day) =>
    calendar.add({ at: Date.UTC(2026, 0, day + 1), summary: `${day + 1}` }),
  );

export async function syncs(streams = ["events"]) {
  const google = await startCalendar();
  onTestFinished(google.close);
  const { sync: attempt } = syncsOf("source-google-calendar", google, streams);
  const sync = async (changes = {}) => {
    const run = await attempt(changes);
    expect([run.errors, run.exitCode]).toEqual([[], 0]);
    return Object.assign(run, {
      listings: google.server.requests.filter(({ path }) => path.endsWith("/events")).length,
    });
  };
  return { ...google, attempt, sync };
}
