// Reads Vercel's emulator of Google's APIs, which was written with no knowledge of Gapless.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as z from "zod";
import {
  catalogOf,
  runConnector,
  type StandInServer,
  type StateBody,
  serve,
  type Transcript,
} from "../../packages/testkit/src/index.ts";
import { TOOLS } from "./pinned-tools.ts";
import { freePort } from "./tools.ts";

const USER = "me@example.com";
const CLIENT = { client_id: "dummy-client", client_secret: "dummy-client-secret" };
const REDIRECT = "http://127.0.0.1/done";
const MESSAGES = "/gmail/v1/users/me/messages";
const NUMBERS = Array.from({ length: 30 }, (_, number) => number);

const Tokens = z.object({ access_token: z.string(), refresh_token: z.string() });

let emulator: { url: string; close(): Promise<void> };
let bridge: StandInServer;
let tokens: z.infer<typeof Tokens>;

async function signIn(): Promise<z.infer<typeof Tokens>> {
  const post = (path: string, form: Record<string, string>): Promise<Response> =>
    fetch(emulator.url + path, {
      method: "POST",
      body: new URLSearchParams({ ...CLIENT, redirect_uri: REDIRECT, ...form }),
      redirect: "manual",
    });
  const consent = await post("/o/oauth2/v2/auth/callback", { email: USER, scope: "email" });
  const code = new URL(consent.headers.get("location") ?? "").searchParams.get("code") ?? "";
  return Tokens.parse(await (await post("/oauth2/token", { grant_type: "authorization_code", code })).json());
}

async function call(method: string, path: string, body?: object): Promise<Record<string, unknown>> {
  const headers = { authorization: `Bearer ${tokens.access_token}`, "content-type": "application/json" };
  const response = await fetch(emulator.url + path, { method, headers, body: JSON.stringify(body) });
  expect(response.ok, `${method} ${path}`).toBe(true);
  return JSON.parse((await response.text()) || "{}");
}

/** The emulator has its token endpoint elsewhere, and no profile. All else passes through untouched. */
function startBridge(): Promise<StandInServer> {
  return serve(async ({ method, path, query, headers, body }) => {
    if (path.endsWith("/profile")) {
      const { historyId } = await call("GET", "/gmail/v1/users/me/history?startHistoryId=0");
      return { json: { emailAddress: USER, historyId } };
    }
    const response = await fetch(`${emulator.url}${path === "/token" ? "/oauth2/token" : path}?${query}`, {
      method,
      headers: { authorization: headers.authorization ?? "", "content-type": headers["content-type"] ?? "" },
      body: body.length > 0 ? String(body) : undefined,
    });
    return { status: response.status, json: await response.json() };
  });
}

async function read(
  connector: string,
  config: object,
  streams: string[],
  state: StateBody[] = [],
): Promise<Transcript> {
  const run = await runConnector(connector, "read", {
    config: { ...config, max_requests_per_second: 0 },
    env: { GAPLESS_API_URL: bridge.url },
    catalog: catalogOf(streams),
    state,
  });
  expect([run.errors, run.exitCode]).toEqual([[], 0]);
  return run;
}

beforeAll(async () => {
  const modules = await TOOLS.emulate();
  const { createEmulator } = await import(pathToFileURL(join(modules, "emulate/dist/api.js")).href);
  const port = await freePort();
  const google = {
    users: [{ email: USER }],
    oauth_clients: [{ ...CLIENT, redirect_uris: [REDIRECT] }],
    messages: NUMBERS.map((number) => ({
      id: `seed${number}`,
      user_email: USER,
      from: "Sender <sender@example.com>",
      to: USER,
      subject: `Mail ${number}`,
      body_text: `Text ${number}`,
      label_ids: ["INBOX", "UNREAD"],
      internal_date: String(Date.UTC(2024, 0, 1, 0, 0, -number)),
    })),
    calendars: [{ id: "work", user_email: USER, summary: "Work" }],
    calendar_events: [
      {
        id: "review",
        user_email: USER,
        calendar_id: "work",
        summary: "Review",
        start_date_time: "2026-01-05T09:00:00Z",
        end_date_time: "2026-01-05T10:00:00Z",
      },
    ],
  };
  emulator = await createEmulator({
    service: "google",
    port,
    baseUrl: `http://127.0.0.1:${port}`,
    seed: { google },
  });
  tokens = await signIn();
  bridge = await startBridge();
});

afterAll(async () => {
  await bridge?.close();
  await emulator?.close();
});

test("Gmail is backfilled in batches, and then followed", async () => {
  const config = { ...CLIENT, client_refresh_token: tokens.refresh_token };
  const subjects: unknown[] = [];
  let state: StateBody[] = [];
  for (let batch = 0; batch < 4; batch++) {
    const run = await read(
      "source-gmail",
      { ...config, max_records_per_sync: 8 },
      ["messages_details"],
      state,
    );
    subjects.push(
      run
        .records()
        .map(({ subject }) => subject)
        .sort(),
    );
    state = run.state;
  }
  const inBatches = Map.groupBy(NUMBERS, (number) => Math.floor(number / 8));
  expect(subjects).toEqual(
    [...inBatches.values()].map((numbers) => numbers.map((number) => `Mail ${number}`).sort()),
  );

  const others = ["messages", "threads_details", "attachments", "label_changes"];
  const first = await read("source-gmail", config, [...others, "labels_details", "threads", "drafts"]);
  expect(["messages", "threads", "threads_details"].map((name) => first.records(name).length)).toEqual([
    30, 30, 30,
  ]);
  expect(first.records("labels_details")).toContainEqual(
    expect.objectContaining({ id: "INBOX", messagesTotal: 30 }),
  );

  const mail = [
    "Subject: =?UTF-8?Q?Gr=C3=BC=C3=9Fe?=",
    "From: old@example.com",
    `To: ${USER}`,
    'Content-Type: multipart/mixed; boundary="b"\r\n',
    "--b\r\nContent-Type: text/html; charset=UTF-8\r\n\r\n<p>Tea &amp; cake</p>",
    '--b\r\nContent-Type: image/png\r\nContent-Disposition: attachment; filename="a.png"',
    "Content-Transfer-Encoding: base64\r\n\r\n+/v7\r\n--b--",
  ].join("\r\n");
  const raw = Buffer.from(mail).toString("base64url");
  const { id } = await call("POST", MESSAGES, {
    raw,
    labelIds: ["INBOX"],
    internalDate: String(Date.UTC(2015, 0, 1)),
  });
  await call("POST", `${MESSAGES}/seed1/modify`, { removeLabelIds: ["UNREAD"] });
  await call("DELETE", `${MESSAGES}/seed2`);

  const next = await read(
    "source-gmail",
    config,
    ["messages_details", ...others],
    [...state, ...first.state],
  );
  expect(next.records("messages_details")).toMatchObject([
    { id, subject: "Grüße", text: "Tea & cake" },
    { id: "seed2", _ab_cdc_deleted_at: expect.any(String) },
  ]);
  expect(next.records("attachments")).toMatchObject([
    { message_id: id, filename: "a.png", content_base64: "+/v7" },
  ]);
  expect(next.records("label_changes")).toMatchObject([{ message_id: "seed1", labels_removed: ["UNREAD"] }]);
  expect((await read("source-gmail", config, ["messages_details", ...others], next.state)).records()).toEqual(
    [],
  );
});

test("Calendar events are read, although the emulator gives no sync token", async () => {
  const config = { ...CLIENT, client_refresh_token_2: tokens.refresh_token, calendarid: "work" };
  const run = await read("source-google-calendar", config, ["events"]);
  expect(run.records()).toMatchObject([{ calendar_id: "work", id: "review", summary: "Review" }]);
});
