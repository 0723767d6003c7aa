import { field, list } from "@gapless/core";
import type { Item } from "../calendar-api.ts";
import { identityOf } from "../choice.ts";
import type { Client } from "../client.ts";

const { text, texts, integer, flag, json, object } = field;

const entryFields = {
  id: text,
  kind: text,
  etag: text,
  summary: text,
  summaryOverride: text,
  description: text,
  location: text,
  timeZone: text,
  dataOwner: text,
  accessRole: text,
  primary: flag,
  hidden: flag,
  selected: flag,
  deleted: flag,
  autoAcceptInvitations: flag,
  colorId: text,
  backgroundColor: text,
  foregroundColor: text,
  defaultReminders: field.list(object({ method: text, minutes: integer })),
  notificationSettings: object({ notifications: field.list(object({ type: text, method: text })) }),
  conferenceProperties: object({ allowedConferenceSolutionTypes: texts }),
};

export const calendarList = list({
  name: "calendarlist",
  description: "Every calendar in each user's list, hidden ones included.",
  record: object({ user: text, ...entryFields }),
  primaryKey: ["id"],
  parents: ({ users }: Client) => users.forStream(),
  identify: identityOf,
  page: async ({ usable }, _token, { address, entries }) => ({
    records: usable(entries).map((entry: Item) => ({ user: address, ...entry })),
  }),
});

export const calendars = list({
  name: "calendars",
  description: "The calendars whose events are read, each once.",
  record: object({ ...entryFields, labelProperties: json, workingHours: json }),
  primaryKey: ["id"],
  page: async (client: Client) => ({ records: (await client.calendars()).map(({ entry }): Item => entry) }),
});
