import { googleScope } from "@gapless/testkit/google";
import { expect, test } from "vitest";
import { idsOf, syncs } from "./syncs.ts";

const [ME, NEW] = ["me@example.com", "new@example.com"];

test("a calendar is found by the name that its user gave it, and by its own", async () => {
  const { primary, addCalendar, sync } = await syncs(["events", "calendars"]);
  const feed = Object.assign(addCalendar("feed@import.calendar.google.com"), {
    summary: "https://example.com/feed.ics",
  });
  feed.overrides.set(ME, "Rota");
  const [shift] = [feed.add(), primary.add()];
  expect(idsOf((await sync({ calendar_ids: ["Rota"] })).records("events"))).toEqual([shift.id]);
  expect(idsOf((await sync({ calendar_ids: [feed.summary] })).records())).toEqual([feed.id]);
});

test("a calendar that leaves the list keeps its events and its place, and one warning names it", async () => {
  const { addCalendar, sync } = await syncs();
  const team = addCalendar("team@group.calendar.google.com");
  team.add();
  await sync();
  team.unlistedBy.add(ME);
  const later = team.add();
  const [left, next] = [await sync(), await sync()];
  expect([left.records(), left.warnings, next.warnings]).toEqual([
    [],
    [expect.stringContaining(team.id)],
    [],
  ]);
  team.unlistedBy.clear();
  expect(idsOf((await sync()).records())).toEqual([later.id]);
});

test("after a change of address, the error's advice keeps the state and the primary calendar's id", async () => {
  const { primary, rename, attempt, sync } = await syncs(["events", "calendars", "calendarlist", "acl"]);
  const event = primary.add();
  await sync();
  rename(ME, NEW);
  primary.delete(event.id);
  const [{ message }] = (await attempt()).errors;
  const [, change] = /keep the state by adding "(.+)" to the list address_changes/.exec(message);
  const run = await sync({ address_changes: [change], calendar_ids: [NEW] });
  expect(["events", "calendars", "calendarlist", "acl"].map((stream) => run.records(stream))).toMatchObject([
    [{ calendar_id: ME, id: event.id, _ab_cdc_deleted_at: expect.any(String) }],
    [{ id: ME }],
    [{ id: ME, user: ME }],
    [{ calendar_id: ME }],
  ]);
  expect((await sync({ address_changes: [change], calendar_ids: [ME] })).records("events")).toEqual([]);
});

test("among several users, the calendar of one whose address has changed keeps its id", async () => {
  const { accounts, config, primary, addUser, rename, sync } = await syncs();
  addUser("you@example.com").add();
  primary.roles.set("you@example.com", "reader");
  const service_account_info = accounts.createServiceAccount([googleScope("calendar.readonly")]);
  config.credentials = { service_account_info, users: [ME, "you@example.com"] };
  await sync();
  rename(ME, NEW);
  config.credentials.users[0] = NEW;
  const { id } = primary.add();
  expect((await sync({ address_changes: [`${ME} -> ${NEW}`] })).records()).toMatchObject([
    { id, calendar_id: ME },
  ]);
});

test("calendars in one line are several, unless one has that name, comma and all", async () => {
  const { primary, addCalendar, sync } = await syncs(["events"]);
  const [both, team] = ["Team, primary", "Team"].map((summary, at) =>
    Object.assign(addCalendar(`${at}@group.calendar.google.com`), { summary }).add(),
  );
  const own = primary.add();
  expect(idsOf((await sync({ calendar_ids: "Team, primary" })).records())).toEqual([both.id]);
  const several = await sync({ calendar_ids: "primary, Team" });
  expect(idsOf(several.records()).sort()).toEqual([own.id, team.id].sort());
});
