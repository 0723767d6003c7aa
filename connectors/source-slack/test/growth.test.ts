import { expect, test } from "vitest";
import { daysAgo, fixture, texts } from "./fixture.ts";

test("a thread of 50,000 replies is never held whole, and rechecking it keeps to the budget", async (context) => {
  const { slack, workspace, sync } = await fixture(context, ["threads"]);
  const channel = workspace.addChannel("general");
  const parent = channel.post("parent", daysAgo(30));
  // Together the replies hold more text than the heap has room for.
  const text = "word ".repeat(240);
  channel.fillThread(parent, 50_000, () => text, daysAgo(29));
  slack.env.NODE_OPTIONS = "--max-old-space-size=48";
  const first = await sync();
  expect([new Set(first.records().map(({ ts }) => ts)).size, first.records().length, first.exitCode]).toEqual(
    [50_001, 50_001, 0],
  );

  const config = { recheck_pages_per_sync: 10 };
  // The others are auth.test, conversations.list and the channel's head.
  const mostRequests = 10 + 3;
  expect(texts(await sync(config))).toEqual([]);
  expect(slack.server.requests.length).toBeLessThanOrEqual(mostRequests);

  channel.edit(channel.replies.get(parent.ts)[49_500], "corrected");
  const found: unknown[] = [];
  for (let syncs = 0; syncs < 15 && found.length === 0; syncs++) {
    found.push(...texts(await sync(config)));
    expect(slack.server.requests.length).toBeLessThanOrEqual(mostRequests);
  }
  expect(found).toEqual(["corrected"]);
}, 180_000);

test("long waits do not repeat a large state", async (context) => {
  const { slack, workspace, sync } = await fixture(context);
  for (let index = 0; index < 2000; index++)
    workspace.addChannel(`project-${index}`).post("hello", daysAgo(5));
  const config = { max_requests_per_second: 0 };
  await sync(config);
  let requests = 0;
  const limited = { status: 429, headers: { "retry-after": "6" }, json: { ok: false, error: "ratelimited" } };
  slack.server.fault = () => (++requests % 450 === 0 ? limited : undefined);
  const idle = await sync(config);
  expect([idle.records(), idle.exitCode, Math.floor(requests / 450)]).toEqual([[], 0, 4]);
  expect(idle.stdout).toContain("RATE_LIMITED");
  expect(idle.states).toHaveLength(1);
}, 180_000);
