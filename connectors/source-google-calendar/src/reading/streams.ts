import type { JsonObject } from "@gapless/core/json";
import { type Fact, idIn, type Mapping, textIn } from "@gapless/model";
import { eventFacts } from "./events.ts";

export const mapping: Mapping = {
  streams: {
    calendarlist: calendarFacts,
    calendars: calendarFacts,
    events: (event) => eventFacts(event, `${event.calendar_id}/${idIn(event.id)}`),
    // This stream also deletes what lives on in `events`: a series' own id, and whatever lies beyond the horizon.
    // So its entries have ids of their own, and count as copies of the others.
    event_occurrences: (event) => eventFacts(event, `${event.calendar_id}/${idIn(event.id)}/occurrence`),
  },
  history: ["events", "event_occurrences"],
};

function calendarFacts({ id, summary, description, dataOwner }: JsonObject): Fact[] {
  return [
    {
      is: "conversation",
      id: idIn(id),
      kind: "calendar",
      name: textIn(summary),
      within: textIn(dataOwner),
      topic: textIn(description),
    },
  ];
}
