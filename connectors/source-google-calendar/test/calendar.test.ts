import { runConnector, seeded } from "@gapless/testkit";
import { googleScope } from "@gapless/testkit/google";
import { describe, expect, test } from "vitest";
import { idsOf, onDays, syncs } from "./syncs.ts";

const CONNECTOR = "source-google-calendar";

describe("events", () => {
  test("series, exceptions and all-day dates stay as Google means them", async () => {
    const { primary, sync } = await syncs();
    const allDay = primary.add({ start: { date: "2026-03-29" }, end: { date: "2026-03-30" } });
    const series = primary.add({ at: Date.UTC(2026, 0, 5, 9), recurrence: ["RRULE:FREQ=WEEKLY"] });
    const moved = primary.addException(series.id, "2026-01-12T09:00:00Z", { summary: "Moved" });
    const stamped = (event) => ({
      ...event,
      calendar_id: "me@example.com",
      _ab_cdc_updated_at: expect.any(String),
    });
    expect(new Set((await sync()).records())).toEqual(new Set([allDay, series, moved].map(stamped)));

    const skipped = primary.cancelOccurrence(series.id, "2026-01-19T09:00:00Z");
    expect((await sync()).records()).toEqual([stamped(skipped)]);

    const renamed = primary.edit(series.id, { summary: "Stand-up" });
    const run = await sync();
    expect([run.records(), run.listings]).toEqual([[stamped(renamed)], 1]);

    primary.delete(series.id);
    const deletions = (await sync())
      .records()
      .filter((record) => record._ab_cdc_deleted_at && record.calendar_id);
    expect(idsOf(deletions)).toEqual(idsOf([series, moved, skipped]));
  });

  test("batches give fresh changes first, then the latest events, with no stored page token", async () => {
    const { primary, pages, sync } = await syncs();
    const events = onDays(primary, 12);
    let page = 0;
    pages.shorten = () => (page++ % 2) * 5;
    const batch = async () => {
      pages.expireTokens();
      return (await sync({ max_records_per_sync: 5 })).records().map(({ summary }) => summary);
    };
    expect(await batch()).toEqual(["12", "11", "10", "9", "8"]);
    primary.edit(events[11].id, { summary: "edited" });
    primary.add({ at: Date.UTC(2027, 0, 1), summary: "new" });
    expect(await batch()).toEqual(["new", "edited", "7", "6", "5"]);
    expect(await batch()).toEqual(["4", "3", "2", "1"]);
    expect(await batch()).toEqual([]);
  });

  test("under random changes, batch sizes and page sizes, the archive ends equal to the calendar", async () => {
    const { primary, pages, sync } = await syncs();
    const random = seeded(4);
    const archive = new Map();
    const apply = (records) => {
      for (const record of records) {
        if (record._ab_cdc_deleted_at) archive.delete(record.id);
        else archive.set(record.id, record.etag);
      }
      return records.length;
    };
    const at = () => Date.UTC(2026, 0, random.below(6));
    const changes = [
      () => primary.add({ at: at() }),
      () =>
        primary.edit(random.pick(primary.list()).id, { start: { dateTime: new Date(at()).toISOString() } }),
      () => primary.delete(random.pick(primary.list()).id),
    ];
    onDays(primary, 25);
    pages.shorten = () => random.below(12);
    for (let round = 0; round < 8; round++) {
      const size = 1 + random.below(7);
      expect(apply((await sync({ max_records_per_sync: size })).records())).toBeLessThanOrEqual(size);
      for (let count = random.below(9); count > 0; count--) random.pick(changes)();
    }
    apply((await sync()).records());
    expect(archive).toEqual(new Map(primary.list().map(({ id, etag }) => [id, etag])));
  });

  test.each([[false], [true]])(
    "the time limit ends a listing, and the next sync finishes it (tokens expire: %s)",
    async (expire) => {
      const { primary, pages, project, sync } = await syncs();
      const events = onDays(primary, 60);
      pages.shorten = () => 2;
      project.latencyMs = 150;
      const first = (await sync({ max_minutes_per_sync: 0.04 })).records();
      expect(first.length).toBeGreaterThan(0);
      expect(first.length).toBeLessThan(60);
      project.latencyMs = 0;
      if (expire) pages.expireTokens();
      expect(idsOf([...(expire ? [] : first), ...(await sync()).records()])).toEqual(idsOf(events));
    },
  );

  test("an expired sync token has that calendar alone read again, with a warning about deletions", async () => {
    const { primary, addCalendar, sync } = await syncs();
    const [kept, gone] = onDays(primary, 2);
    onDays(addCalendar("team@group.calendar.google.com"), 2);
    await sync();
    primary.delete(gone.id);
    primary.expireSyncTokens();
    const run = await sync();
    expect(run.warnings).toEqual([expect.stringMatching(/me@example\.com has expired.*Deletions/)]);
    expect(new Set(run.records().map((record) => [record.id, "_ab_cdc_deleted_at" in record]))).toEqual(
      new Set([
        [kept.id, false],
        [gone.id, true],
      ]),
    );
    expect((await sync()).records()).toEqual([]);
  });

  test("start_date keeps a series that began earlier, and moving it earlier brings the rest", async () => {
    const { primary, sync } = await syncs();
    const [past, ...later] = onDays(primary, 3);
    const series = primary.add({ at: Date.UTC(2019, 0, 1), recurrence: ["RRULE:FREQ=WEEKLY"] });
    expect(idsOf((await sync({ start_date: "2026-01-02" })).records())).toEqual(idsOf([...later, series]));
    expect((await sync({ start_date: "2026-01-03" })).records()).toEqual([]);
    expect(idsOf((await sync()).records())).toContain(past.id);
  });

  test("a calendar that is withheld is skipped with a warning, and keeps its place", async () => {
    const { primary, addCalendar, server, sync } = await syncs();
    const team = addCalendar("team@group.calendar.google.com");
    team.add();
    await sync();
    const [own, shared] = [primary.add(), team.add()];
    server.fault = ({ path }) => void (path.includes("team") && team.roles.clear());
    const run = await sync();
    expect([idsOf(run.records()), run.warnings]).toEqual([[own.id], [expect.stringContaining(team.id)]]);
    server.fault = undefined;
    team.roles.set("me@example.com", "owner");
    expect(idsOf((await sync()).records())).toEqual([shared.id]);
  });
});

describe("config", () => {
  test("both of Airbyte's shapes work, and calendars are chosen by id, name or as primary", async () => {
    const { addCalendar, config, sync, attempt } = await syncs(["calendars"]);
    addCalendar("team@group.calendar.google.com").hiddenBy.add("me@example.com");
    addCalendar("a/b#c?d@example.com").unlistedBy.add("me@example.com");
    const chosen = async (changes) => idsOf((await sync(changes)).records());
    const { client_id, client_secret, refresh_token } = config.credentials;
    const older = { credentials: undefined, client_id, client_secret, client_refresh_token_2: refresh_token };
    expect(await chosen({ ...older, calendarid: "primary" })).toEqual(["me@example.com"]);
    expect(await chosen({ credentials: { ...config.credentials, auth_type: "manual" } })).toEqual([
      "me@example.com",
      "team@group.calendar.google.com",
    ]);
    expect(await chosen({ calendar_ids: ["Team", "a/b#c?d@example.com"] })).toEqual([
      "a/b#c?d@example.com",
      "team@group.calendar.google.com",
    ]);
    expect((await attempt({ calendar_ids: ["Taem"] })).errors).toMatchObject([
      { message: expect.stringContaining('no calendar "Taem"') },
    ]);
  });

  test("without its scope acl fails alone, naming the scope", async () => {
    const { accounts, config, primary, attempt } = await syncs(["acl", "events"]);
    primary.add();
    const refresh_token = accounts.issueRefreshToken("me@example.com", [googleScope("calendar.readonly")]);
    const run = await attempt({ credentials: { ...config.credentials, refresh_token } });
    expect(run.errors).toMatchObject([
      { failure_type: "config_error", message: expect.stringContaining("calendar.acls.readonly") },
    ]);
    expect(run.records("events")).toHaveLength(1);
  });

  test("a disabled API names the fix", async () => {
    const { project, config, env } = await syncs();
    project.apiEnabled = false;
    const { connectionStatus } = await runConnector(CONNECTOR, "check", { config, env });
    expect(connectionStatus.message).toMatch(/Google Calendar API is disabled.*Enable it/);
  });

  test("a service account reads a calendar that its users share once, through the widest access", async () => {
    const { accounts, addUser, primary, sync } = await syncs(["calendarlist", "events", "acl"]);
    addUser("you@example.com").add();
    primary.add();
    primary.roles.set("you@example.com", "freeBusyReader");
    const service_account_info = accounts.createServiceAccount(
      ["calendar.readonly", "calendar.acls.readonly"].map(googleScope),
    );
    const run = await sync({
      credentials: { service_account_info, users: ["me@example.com", "you@example.com"] },
    });
    expect(["calendarlist", "events", "acl"].map((stream) => run.records(stream).length)).toEqual([3, 2, 3]);
  });
});
