// Reads Vercel's emulator of Slack, which was written with no knowledge of Gapless.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import * as z from "zod";
import {
  catalogOf,
  runConnector,
  type StateBody,
  type Transcript,
} from "../../packages/testkit/src/index.ts";
import { TOOLS } from "./pinned-tools.ts";
import { freePort } from "./tools.ts";

const TOKEN = "xoxb-dummy-token";
// The emulator has no user groups.
const STREAMS = ["users", "channels", "channel_members", "channel_messages", "threads", "files"];

test("every message and reply arrives once, in batches, though the emulator ignores time bounds", async ({
  onTestFinished,
}) => {
  const modules = await TOOLS.emulate();
  const { createEmulator } = await import(pathToFileURL(join(modules, "emulate/dist/api.js")).href);
  const port = await freePort();
  const baseUrl = `http://127.0.0.1:${port}`;
  const slack = {
    users: [{ name: "user1" }],
    channels: [{ name: "eng" }],
    tokens: [{ token: TOKEN, user: "user1" }],
  };
  const emulator = await createEmulator({
    service: "slack",
    port,
    hostname: "127.0.0.1",
    baseUrl,
    seed: { slack },
  });
  onTestFinished(() => emulator.close());

  let state: StateBody[] = [];
  async function sync(streams: string[], config: object = {}): Promise<Transcript> {
    const run = await runConnector("source-slack", "read", {
      config: { api_token: TOKEN, join_channels: true, ...config },
      env: { GAPLESS_API_URL: baseUrl },
      catalog: catalogOf(streams),
      state,
    });
    expect([run.errors, run.exitCode]).toEqual([[], 0]);
    state = run.state;
    return run;
  }
  const channel = (await sync(["channels"])).records().find(({ name }) => name === "eng")?.id;
  async function post(text: string, thread_ts?: string): Promise<string> {
    const response = await fetch(`${baseUrl}/api/chat.postMessage`, {
      method: "POST",
      headers: { authorization: `Bearer ${TOKEN}`, "content-type": "application/json" },
      body: JSON.stringify({ channel, text, thread_ts }),
    });
    return z.object({ ts: z.string() }).parse(await response.json()).ts;
  }
  const texts = (run: Transcript, stream: string): unknown[] => run.records(stream).map(({ text }) => text);

  const posted = Array.from({ length: 1100 }, (_, number) => `message ${number} ✓`);
  await post("a reply", await post("a question"));
  for (const text of posted) await post(text);
  const first = await sync(STREAMS, { max_records_per_sync: 1050 });
  const second = await sync(STREAMS);

  const newestFirst = [...posted.toReversed(), "a question"];
  expect(texts(first, "channel_messages")).toEqual(newestFirst.slice(0, 1050));
  expect(texts(second, "channel_messages")).toEqual(newestFirst.slice(1050));
  expect([...texts(first, "threads"), ...texts(second, "threads")]).toEqual([...newestFirst, "a reply"]);
  expect(first.records("users").map(({ name }) => name)).toContain("user1");
  expect(first.records("channel_members")).toContainEqual({
    channel_id: channel,
    member_id: expect.any(String),
  });
});
