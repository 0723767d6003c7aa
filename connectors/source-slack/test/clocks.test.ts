import { expect, test } from "vitest";
import { daysAgo, fixture, texts } from "./fixture.ts";

test.concurrent("a Date header that was a day ahead in one sync hides no later edit or reply", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  const message = channel.post("draft", daysAgo(0.1));
  slack.clockAheadMs = 86_400_000;
  expect(texts(await sync())).toEqual(["draft"]);
  slack.clockAheadMs = 0;
  channel.edit(message, "final");
  channel.reply(message, "answer");
  expect(texts(await sync())).toEqual(["final", "answer"]);
});

test.concurrent.for([
  ["two hours", 7_200_000],
  ["two minutes", 120_000],
] as const)(
  "a wall clock that steps back %s during a paced sync has no effect",
  async ([, stepMs], context) => {
    const { slack, workspace, sync } = await fixture(context);
    const channel = workspace.addChannel("general");
    for (let index = 0; index < 150; index++) channel.post(`${index}`, daysAgo(9) + index);
    slack.quirks.messagesPerPage = 15;
    const preload = new URL("./step-clock.ts", import.meta.url);
    slack.env.NODE_OPTIONS = `--import=${preload}?ms=${stepMs}`;
    const run = await sync({ max_requests_per_second: 4, max_minutes_per_sync: 1 });
    expect([run.records().length, run.errors, run.warnings, run.exitCode]).toEqual([150, [], [], 0]);
    expect(run.stdout).not.toContain("RATE_LIMITED");
    const times = run.messages.flatMap(({ record }) => record?.emitted_at ?? []);
    expect(times[0] - times.at(-1), "the step that the connector saw").toBeGreaterThan(stepMs / 2);
  },
);
