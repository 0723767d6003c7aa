import { syncsOf } from "@gapless/testkit";
import { apiError, googleErrors, googleScope, tokenError } from "@gapless/testkit/google";
import { expect, onTestFinished, test } from "vitest";
import { startCalendar } from "./stand-in/index.ts";
import { idsOf } from "./syncs.ts";

const [ME, YOU] = ["me@example.com", "you@example.com"];

async function setUp(streams = ["events"]) {
  const google = await startCalendar();
  onTestFinished(google.close);
  google.env.GAPLESS_RETRY_SECONDS = "2";
  const actForBoth = (scopes = ["calendar.readonly"]) => {
    const service_account_info = google.accounts.createServiceAccount(scopes.map(googleScope));
    google.config.credentials = { service_account_info, users: [ME, YOU] };
    return google.addUser(YOU);
  };
  return { ...google, actForBoth, ...syncsOf("source-google-calendar", google, streams) };
}

test("a user who may not sign in is named in a warning, and comes once that ends", async () => {
  const { accounts, primary, actForBoth, sync } = await setUp(["events", "settings"]);
  const [mine, yours] = [primary.add(), actForBoth().add()];
  accounts.restricted.set(ME, tokenError(403, "access_denied", "Account restricted"));
  const run = await sync();
  expect([idsOf(run.records("events")), run.records("settings").length, run.warnings, run.exitCode]).toEqual([
    [yours.id],
    3,
    [expect.stringContaining(ME)],
    0,
  ]);
  accounts.restricted.clear();
  expect(idsOf((await sync()).records("events"))).toEqual([mine.id]);
});

test("a user whose list keeps failing is set aside, and the name of their calendar is not blamed", async () => {
  const { accounts, server, primary, actForBoth, sync } = await setUp();
  const mine = primary.add();
  actForBoth();
  server.fault = ({ headers }) =>
    accounts.grantOf(headers.authorization)?.user === ME ? googleErrors.backendError() : undefined;
  expect((await sync({ calendar_ids: ["me"] })).errors).toMatchObject([
    { failure_type: "transient_error", message: expect.stringContaining(ME) },
  ]);
  server.fault = undefined;
  const mended = await sync({ calendar_ids: ["me"] });
  expect([idsOf(mended.records()), mended.warnings]).toEqual([[mine.id], []]);
});

test("a shared calendar is read again for wider access, and waits while that user is missing", async () => {
  const { accounts, primary, actForBoth, sync } = await setUp();
  actForBoth();
  primary.roles.set(YOU, "freeBusyReader");
  const restrict = () => accounts.restricted.set(ME, tokenError(403, "access_denied", "Account restricted"));
  const old = primary.add();
  restrict();
  expect(idsOf((await sync()).records())).toEqual([old.id]);
  accounts.restricted.clear();
  expect(idsOf((await sync()).records())).toEqual([old.id]);

  const fresh = primary.add();
  restrict();
  for (const run of [await sync(), await sync()])
    expect([run.records(), run.warnings.join(), run.exitCode]).toEqual([
      [],
      expect.stringContaining("waits for a user"),
      0,
    ]);
  accounts.restricted.clear();
  expect(idsOf((await sync()).records())).toEqual([fresh.id]);
});

test("a chosen calendar that is no longer shared costs only itself", async () => {
  const { primary, sync } = await setUp();
  const event = primary.add();
  const run = await sync({ calendar_ids: ["primary", "Team"] });
  expect([idsOf(run.records()), run.warnings, run.exitCode]).toEqual([
    [event.id],
    [expect.stringContaining('no calendar "Team"')],
    0,
  ]);
});

test("a scope that is delegated for nobody is a config error of acl alone", async () => {
  const { actForBoth, sync } = await setUp(["acl", "events"]);
  actForBoth().add();
  const run = await sync();
  expect([run.errors, run.records().length]).toMatchObject([
    [{ failure_type: "config_error", message: expect.stringContaining("calendar.acls.readonly") }],
    1,
  ]);
});

test("a calendar whose page tokens are always refused costs only itself", async () => {
  const { server, pages, primary, addCalendar, sync } = await setUp();
  const event = primary.add();
  const team = addCalendar("team@group.calendar.google.com");
  for (let left = 5; left > 0; left--) team.add();
  pages.shorten = (size) => Math.min(size, 3);
  server.fault = ({ query }) =>
    query.has("pageToken") ? apiError(400, "invalid", "Invalid page token value.") : undefined;
  const run = await sync({ max_records_per_sync: 100 });
  expect([idsOf(run.records()), run.errors]).toMatchObject([
    [event.id],
    [{ message: expect.stringContaining(team.id) }],
  ]);
  expect((await sync({ max_records_per_sync: 100 })).exitCode).toBe(0);
});

test.each([undefined, 1000])(
  "pages that are too heavy are made smaller (batch: %s)",
  async (max_records_per_sync) => {
    const { server, primary, sync } = await setUp();
    const events = Array.from({ length: 400 }, () => primary.add());
    server.fault = ({ query }) =>
      Number(query.get("maxResults")) > 200 ? googleErrors.backendError() : undefined;
    const run = await sync({ max_records_per_sync });
    expect([idsOf(run.records()), run.errors]).toEqual([idsOf(events), []]);
  },
);

test.each([undefined, 100])(
  "an event with odd fields arrives, and one without an id is set aside (batch: %s)",
  async (max_records_per_sync) => {
    const { primary, sync } = await setUp();
    const events = [primary.add(), primary.add({ start: "tomorrow", status: 7 })];
    const odd = primary.add();
    primary.withoutId.add(odd.id);
    const run = await sync({ max_records_per_sync });
    expect([idsOf(run.records()), run.errors]).toMatchObject([
      idsOf(events),
      [{ message: expect.stringContaining(odd.iCalUID) }],
    ]);
    expect(run.records()).toContainEqual(expect.objectContaining({ start: "tomorrow", status: "7" }));
    const again = await sync();
    expect([again.records(), again.warnings, again.exitCode]).toEqual([
      [],
      [expect.stringContaining(odd.iCalUID)],
      0,
    ]);
    primary.withoutId.clear();
    const mended = await sync();
    expect([idsOf(mended.records()), mended.warnings]).toEqual([[odd.id], []]);
  },
);

test("a proxy's refusal is not taken for Google's", async () => {
  const { server, primary, sync } = await setUp();
  const event = primary.add();
  server.fault = ({ path }) => (path.endsWith("/events") ? 403 : undefined);
  const run = await sync();
  expect(run.errors).toMatchObject([{ message: expect.stringMatching(/HTTP 403, text.html.*proxy/) }]);
  expect(run.stdout).not.toMatch(/Ask the owner/);
  server.fault = undefined;
  expect(idsOf((await sync()).records())).toEqual([event.id]);
});

test("a calendar is read again when a single user's access grows, and a warning says when it shrinks", async () => {
  const { addCalendar, sync } = await setUp();
  const team = addCalendar("team@group.calendar.google.com", { [ME]: "freeBusyReader" });
  const event = team.add({ summary: "Budget" });
  expect((await sync()).records()).toEqual([expect.not.objectContaining({ summary: "Budget" })]);
  team.roles.set(ME, "reader");
  expect((await sync()).records()).toMatchObject([{ id: event.id, summary: "Budget" }]);
  team.roles.set(ME, "freeBusyReader");
  const shrunk = await sync();
  expect([shrunk.records(), shrunk.warnings]).toEqual([[], [expect.stringMatching(/team@.*fewer details/)]]);
  expect((await sync()).warnings).toEqual([]);
});

test("each user's requests are charged to that user, under a name that is not their address", async () => {
  const { server, quota, actForBoth, sync } = await setUp(["events", "acl", "settings", "colors"]);
  actForBoth(["calendar.readonly", "calendar.acls.readonly"]);
  expect((await sync({ calendar_ids: ["primary", "nobody@example.com"] })).exitCode).toBe(0);
  const names = new Set(
    server.requests.filter(({ path }) => path !== "/token").map(({ query }) => query.get("quotaUser")),
  );
  expect([...names]).toEqual(Array(2).fill(expect.stringMatching(/^[^@]{1,40}$/)));
  expect(new Set(quota.charges.map(({ user }) => user))).toEqual(names);
});
