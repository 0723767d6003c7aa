import { type JsonObject, objectsIn } from "@gapless/core/json";
import {
  type Fact,
  idIn,
  isDeleted,
  type Meeting,
  objectIn,
  type Participant,
  required,
  textIn,
  timeIn,
  unlessEmpty,
} from "@gapless/model";
import { OCCURRENCE_ID } from "../events/occurrences.ts";
import { repeatsText } from "./repeats.ts";
import { description } from "./text.ts";

const ROLES: ReadonlyMap<unknown, string> = new Map([
  ["accepted", "Accepted"],
  ["tentative", "Maybe"],
  ["declined", "Declined"],
]);

export function eventFacts(event: JsonObject, id: string): Fact[] {
  if (isDeleted(event) || event.status === "cancelled") return [{ is: "deletion", entry: id }];
  const calendar = idIn(event.calendar_id);
  const time = required(instantOf(event.start));
  const attendees = objectsIn(event.attendees);
  // An event in a shared calendar has that calendar as its organiser.
  const isOfCalendar = /calendar\.google\.com$/.test(emailOf(objectIn(event.organizer)) ?? "");
  const organiser = objectIn((isOfCalendar && event.creator) || event.organizer);
  // Someone who may see only free and busy times is given no more than those.
  const isBare = !event.summary && !event.organizer;
  const cards = objectsIn(event.attachments).map(({ title, fileUrl }) => ({
    title: textIn(title),
    link: textIn(fileUrl),
  }));
  return [
    {
      is: "entry",
      kind: "event",
      id,
      sameAs: `${uidOf(event)} ${instantOf(event.originalStartTime) ?? time}`,
      // A series' first occurrence may have been changed on its own.
      detail: isBare ? 0 : event.recurringEventId ? 2 : 1,
      conversation: calendar,
      time,
      author: emailOf(organiser),
      title: textIn(event.summary) ?? (isBare ? "Busy" : undefined),
      text: description(event.description) || undefined,
      cards: unlessEmpty(cards),
      people: unlessEmpty(attendees.map(participantOf)),
      meeting: meetingOf(event),
      url: textIn(event.htmlLink),
    },
    { is: "conversation", id: calendar, detail: 0, kind: "calendar" },
    ...[organiser, ...attendees].flatMap(personFacts),
  ];
}

/** A day is its midnight in UTC. */
function instantOf(time: unknown): number | undefined {
  const { dateTime, date } = objectIn(time);
  return timeIn(dateTime) ?? timeIn(date);
}

/** Where it is withheld, it is taken to be what Google gives to the events that it makes. */
function uidOf({ iCalUID, id }: JsonObject): string {
  return textIn(iCalUID) ?? `${OCCURRENCE_ID.exec(idIn(id))?.[1] ?? id}@google.com`;
}

function meetingOf({ start, end, recurrence, location, hangoutLink, conferenceData }: JsonObject): Meeting {
  const video = objectsIn(objectIn(conferenceData).entryPoints).find((way) => way.entryPointType === "video");
  return {
    end: instantOf(end),
    isAllDay: !objectIn(start).dateTime || undefined,
    repeats: Array.isArray(recurrence) ? repeatsText(recurrence) : undefined,
    location: textIn(location),
    callUrl: textIn(video?.uri) ?? textIn(hangoutLink),
  };
}

function emailOf({ email }: JsonObject): string | undefined {
  return textIn(email)?.toLowerCase();
}

function participantOf(attendee: JsonObject): Participant {
  const role = attendee.resource ? "Room" : (ROLES.get(attendee.responseStatus) ?? "Invited");
  return { role, name: textIn(attendee.displayName), email: emailOf(attendee) };
}

function personFacts(person: JsonObject): Fact[] {
  const email = emailOf(person);
  return email && !person.resource
    ? [{ is: "person", id: email, name: textIn(person.displayName), email }]
    : [];
}
