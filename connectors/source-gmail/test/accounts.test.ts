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
