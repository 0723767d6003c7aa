import { runConnector } from "@gapless/testkit";
import { googleScope } from "@gapless/testkit/google";
import { expect, test } from "vitest";
import { syncs } from "./syncs.ts";

test.each([
  ["a revoked token", ({ accounts }) => accounts.revoke(), /revoked\. Authorise again.*seven days/],
  [
    "a disabled API",
    ({ project }) => Object.assign(project, { apiEnabled: false }),
    /Gmail API is disabled.*Enable it/,
  ],
  [
    "a missing scope",
    ({ config, accounts }) =>
      Object.assign(config.credentials, {
        client_refresh_token: accounts.issueRefreshToken("me@example.com", []),
      }),
    /lacks the scope \S+gmail\.readonly/,
  ],
])("%s names the fix in check and read, and prints no secret", async (_, spoil, fix) => {
  const gmail = await syncs(["labels", "messages_details"]);
  spoil(gmail);
  const [check, read] = await Promise.all([
    runConnector("source-gmail", "check", { config: gmail.config, env: gmail.env }),
    gmail.attempt(),
  ]);
  expect(check.connectionStatus).toEqual({ status: "FAILED", message: expect.stringMatching(fix) });
  expect(read.errors).toMatchObject([{ failure_type: "config_error", message: expect.stringMatching(fix) }]);
  const printed = check.stdout + check.stderr + read.stdout + read.stderr;
  expect(printed).not.toMatch(/dummy-refresh|dummy-secret|ya29/);
});

test("a service account reads each user's mailbox, under keys that name it", async () => {
  const { accounts, mailbox, addMailbox, env, sync } = await syncs(["labels", "messages_details"]);
  const key = accounts.createServiceAccount([googleScope("gmail.readonly")]);
  const credentials = {
    auth_type: "Service",
    service_account_info: key,
    users: ["me@example.com", "you@example.com", "left@example.com"],
  };
  mailbox.add();
  addMailbox("you@example.com").add();
  const run = await sync({ credentials });
  expect(
    run
      .records("messages_details")
      .map((record) => record.mailbox)
      .sort(),
  ).toEqual(["me@example.com", "you@example.com"]);
  expect(run.records("labels").filter(({ id }) => id === "INBOX")).toHaveLength(2);
  expect(run.warnings).toEqual([expect.stringContaining("left@example.com")]);

  const { messages } = await runConnector("source-gmail", "discover", { config: { credentials }, env });
  expect(
    messages[0].catalog.streams.find(({ name }) => name === "labels").source_defined_primary_key,
  ).toEqual([["mailbox"], ["id"]]);
  const check = await runConnector("source-gmail", "check", {
    config: { credentials: { ...credentials, users: [] } },
    env,
  });
  expect(check.connectionStatus.message).toMatch(/needs "users"/);
});

test("another mailbox's state is refused", async () => {
  const { accounts, addMailbox, config, sync, attempt } = await syncs();
  await sync();
  const token = accounts.issueRefreshToken(addMailbox("you@example.com").address, [
    googleScope("gmail.readonly"),
  ]);
  const run = await attempt({ credentials: { ...config.credentials, client_refresh_token: token } });
  expect(run.errors).toMatchObject([
    { message: expect.stringMatching(/belongs to the account me@example\.com/) },
  ]);
});

test("after a change of address, the error's advice keeps the state and the records' keys", async () => {
  const { mailbox, rename, sync, attempt } = await syncs();
  const [gone] = mailbox.fill(3);
  await sync();
  rename("me@example.com", "new@example.com");
  const fresh = mailbox.add();
  mailbox.delete(gone.id);
  const [{ message }] = (await attempt()).errors;
  const [, change] = /keep the state by adding "(.+)" to the list address_changes/.exec(message);
  const run = await sync({ address_changes: [change] });
  expect([run.records(), run.warnings]).toMatchObject([
    [fresh, gone].map(({ id }) => ({ id, mailbox: "me@example.com" })),
    [],
  ]);
});

test("among several users, one whose address has changed twice goes on, and two are never stored as one", async () => {
  const { addMailbox, actFor, rename, sync, attempt } = await syncs();
  const yours = addMailbox("you@example.com");
  yours.fill(3);
  actFor(["me@example.com", "you@example.com"]);
  await sync();
  rename("you@example.com", "third@example.com");
  actFor(["me@example.com", "third@example.com"]);
  const { id } = yours.add();
  const address_changes = ["you@example.com -> second@example.com", "Second@example.com->third@example.com"];
  const run = await sync({ address_changes });
  expect([run.records(), run.warnings]).toMatchObject([[{ id, mailbox: "you@example.com" }], []]);
  expect((await attempt({ address_changes: ["me@example.com -> third@example.com"] })).errors).toMatchObject([
    { failure_type: "config_error", message: expect.stringContaining("Google has both") },
  ]);
});

test("pacing spends the configured quota and no more, on new mail first", async () => {
  const { mailbox, quota, sync } = await syncs();
  mailbox.fill(30);
  quota.rule = { unitsPerMinute: 700 };
  const run = await sync({
    max_requests_per_second: undefined,
    quota_units_per_minute: 700,
    max_minutes_per_sync: 0.5,
  });
  expect([run.records().length, quota.refusals]).toEqual([11, 0]);

  quota.rule = undefined;
  const fresh = mailbox.add();
  const next = await sync({
    max_requests_per_second: undefined,
    quota_units_per_minute: 700,
    max_minutes_per_sync: 0.5,
  });
  expect([next.records()[0].id, next.records().length]).toEqual([fresh.id, 11]);
});
