import { setTimeout as sleep } from "node:timers/promises";
import { finished } from "@gapless/testkit";
import { expect, test, vi } from "vitest";
import { daysAgo, fixture } from "./fixture.ts";
import { populate } from "./stand-in/index.ts";

test.concurrent("an app held to one request at a time and 15 items serves every channel, and its gaps", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  const channels = ["a", "b", "c", "d"].map((name) => workspace.addChannel(name));
  for (const channel of channels)
    for (let index = 0; index < 20; index++) channel.post("old", daysAgo(30) + index);
  slack.quirks.messagesPerPage = 15;
  slack.intervals.set("conversations.history", 900);
  const delivered: string[] = [];
  for (let run = 0; run < 12 && delivered.length < 80; run++) {
    const result = await sync({ max_minutes_per_sync: 0.06 });
    expect(result.exitCode).toBe(0);
    delivered.push(...result.records().map(({ channel_id, ts }) => `${channel_id} ${ts}`));
  }
  expect([delivered.length, new Set(delivered).size]).toEqual([80, 80]);
});

test.concurrent("a long wait is announced after a checkpoint, and SIGTERM then ends the run with its state", async (context) => {
  const { slack, workspace, saved, start, sync } = await fixture(context);
  populate(workspace, { messages: 40, channels: 1, threaded: 0 });
  slack.quirks.messagesPerPage = 15;
  slack.intervals.set("conversations.history", 60_000);
  const child = start();
  const result = finished(child);
  child.stdout.on("data", (chunk) => String(chunk).includes("RATE_LIMITED") && child.kill("SIGTERM"));
  const run = await result;
  const announcement = run.messages.findIndex(({ trace }) => trace?.stream_status?.reasons);
  expect(run.messages[announcement - 1]?.state?.sourceStats).toEqual({ recordCount: 15 });
  expect([run.exitCode, run.errors[0]?.failure_type, run.stdout.at(-1)]).toEqual([
    1,
    "transient_error",
    "\n",
  ]);
  saved.state = run.state;
  slack.intervals.clear();
  expect((await sync()).records()).toHaveLength(25);
});

test.concurrent("a reader that stalls stops the requests, and then gets everything", async (context) => {
  const { slack, workspace, start } = await fixture(context);
  populate(workspace, { messages: 20_000, channels: 1, threaded: 0 });
  const child = start();
  await vi.waitFor(() => expect(slack.calls("conversations.history")).not.toEqual([]), 30_000);
  await sleep(1500);
  expect(slack.calls("conversations.history").length).toBeLessThanOrEqual(2);
  expect((await finished(child)).records()).toHaveLength(20_000);
});

test.concurrent("a service that stays down ends in a transient error, after a state for what was read", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  populate(workspace, { messages: 2500, channels: 1, threaded: 0 });
  slack.env.GAPLESS_RETRY_SECONDS = "1";
  slack.server.fault = () => (slack.calls("conversations.history").length > 2 ? 503 : undefined);
  const run = await sync();
  expect([run.errors[0]?.failure_type, run.exitCode, run.stdout.at(-1)]).toEqual([
    "transient_error",
    1,
    "\n",
  ]);
  slack.server.fault = undefined;
  expect((await sync()).records()).toHaveLength(2500 - 2 * 999);
});
