import { catalogOf, runConnector } from "@gapless/testkit";
import { expect, test } from "vitest";
import { daysAgo, fixture, texts } from "./fixture.ts";
import { BOT_TOKEN, USER_TOKEN } from "./stand-in/index.ts";

test.concurrent("nothing is joined unless asked, and an archived channel is skipped with a warning", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  workspace.addChannel("open", { isMember: false }).post("open");
  workspace.addChannel("closed", { isMember: false, isArchived: true }).post("closed");
  const shy = await sync();
  expect([texts(shy), slack.calls("conversations.join")]).toEqual([[], []]);
  expect(shy.warnings).toContainEqual(expect.stringMatching(/#open.*join_channels/));
  const bold = await sync({ join_channels: true });
  expect([texts(bold), bold.exitCode, bold.warnings]).toEqual([
    ["open"],
    0,
    [expect.stringMatching(/#closed.*archived/)],
  ]);
  expect(texts(await sync({ credentials: { api_token: USER_TOKEN } }))).toEqual(["closed"]);
});

test.concurrent("private channels and direct messages are read when asked, and a filter takes #names", async (context) => {
  const { workspace, sync } = await fixture(context);
  for (const kind of ["public_channel", "private_channel", "im", "mpim"] as const)
    workspace.addChannel(kind, { kind }).post(kind);
  const filtered = await sync({
    channel_filter: ["#Public_Channel", "typo"],
    include_private_channels: true,
  });
  expect([texts(filtered), filtered.warnings]).toEqual([
    ["public_channel"],
    [expect.stringContaining('"typo"')],
  ]);
  expect(texts(await sync({ include_private_channels: true }))).toEqual(["private_channel"]);
  expect(texts(await sync({ include_direct_messages: true })).sort()).toEqual(["im", "mpim"]);
});

test.concurrent("an expired cursor restarts a list without repeating it, and a free plan has no user groups", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["users", "user_groups"]);
  const ids = Array.from({ length: 7 }, (_, index) => workspace.addUser(`user${index}`));
  Object.assign(slack.quirks, { itemsPerPage: 2, hasUserGroups: false });
  slack.server.fault = () => void (slack.calls("users.list").length === 3 && slack.quirks.cursorEpoch++);
  const run = await sync();
  expect([run.records().map(({ id }) => id), run.exitCode]).toEqual([ids, 0]);
  expect(run.warnings).toEqual([expect.stringContaining("plan_upgrade_required")]);
});

test.concurrent("a token that expires mid-sync is rotated once, and saved at once", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  for (let index = 0; index < 6; index++) workspace.addChannel(`c${index}`).post("hello", daysAgo(5));
  const credentials = { option_title: "Default OAuth2.0 authorization", ...slack.oauth };
  slack.server.fault = ({ path }) =>
    void (path.endsWith("history") && slack.expired.add(credentials.access_token));
  const run = await sync({ credentials, lookback_window: 3 });
  expect([run.records().length, slack.calls("oauth.v2.access").length]).toEqual([6, 1]);
  expect(run.configs).toEqual([
    {
      lookback_window: 3,
      credentials: { ...credentials, ...slack.oauth, token_expiry_date: expect.any(String) },
    },
  ]);
  expect((await sync(run.configs[0])).exitCode).toBe(0);
  expect((await sync({ credentials })).errors[0]?.message).toMatch(
    /invalid_refresh_token.*Install the app again/,
  );
});

test.concurrent("a missing scope fails only its stream, and check names it", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["users", "channel_messages"]);
  workspace.addChannel("general");
  workspace.addUser("user");
  slack.scopes.delete("channels:history");
  const run = await sync();
  const message = expect.stringMatching(/channels:history.*install the app again/);
  expect(run.errors).toEqual([expect.objectContaining({ message, failure_type: "config_error" })]);
  expect([run.statuses("users").at(-1), run.exitCode]).toEqual(["COMPLETE", 1]);
  expect((await runConnector("source-slack", "check", slack)).connectionStatus).toEqual({
    status: "FAILED",
    message,
  });
});

test.concurrent("another workspace's state is refused", async (context) => {
  const { workspace, sync } = await fixture(context);
  await sync();
  workspace.teamId = "T0000000002";
  const run = await sync();
  expect([run.errors[0]?.message, run.states]).toEqual([
    expect.stringMatching(/T0000000001.*T0000000002/),
    [],
  ]);
});

test.concurrent.for([
  [{ config: "{" }, /not valid JSON/],
  [{ config: { api_token: BOT_TOKEN, join_channels: "maybe" } }, /"join_channels" must be true or false/],
  [{ state: "[{]" }, /state file .* not valid JSON/],
  [{ catalog: undefined }, /read needs --catalog/],
] as const)("%j gives one message and no stack trace", async ([broken, message], context) => {
  const { slack } = await fixture(context);
  const run = await runConnector("source-slack", "read", {
    ...slack,
    catalog: catalogOf(["users"]),
    ...broken,
  });
  expect(run.errors).toEqual([{ failure_type: "config_error", message: expect.stringMatching(message) }]);
  expect([run.exitCode, run.stderr]).toEqual([1, ""]);
});

test.concurrent.for(["per channel", "global", "legacy"])(
  "Airbyte's config and %s state go on without a re-sync",
  async (form, context) => {
    const { slack, workspace, saved, sync } = await fixture(context, ["channel_messages", "threads"]);
    const [known, unknown] = [workspace.addChannel("known"), workspace.addChannel("unknown")];
    known.post("before the start", Date.UTC(2019, 0));
    unknown.post("other channel", daysAgo(40));
    const cursor = { float_ts: Number(known.post("synced", daysAgo(30)).ts) };
    known.post("new", daysAgo(20));
    const states = [{ partition: { channel: known.id, parent_slice: {} }, cursor }];
    const ofMessages =
      form === "legacy"
        ? { float_ts: String(cursor.float_ts) }
        : { use_global_cursor: form === "global", states, state: cursor };
    const ofThreads =
      form === "legacy"
        ? cursor
        : { use_global_cursor: true, state: cursor, parent_state: { channel_messages: ofMessages } };
    saved.state = Object.entries({ channel_messages: ofMessages, threads: ofThreads }).map(
      ([name, stream_state]) => ({
        type: "STREAM",
        stream: { stream_descriptor: { name }, stream_state },
      }),
    );
    const config = {
      start_date: "2020-01-01T00:00:00Z",
      lookback_window: 0,
      join_channels: true,
      num_workers: 2,
      channel_messages_window_size: 100,
    };
    const run = await sync({ ...slack.config, ...config });
    const expected =
      form === "per channel" ? ["new", "new", "other channel", "other channel"] : ["new", "new"];
    expect([texts(run).sort(), run.warnings]).toEqual([expected, []]);
  },
);
