// A foreign source's config: how init makes it, and that its secrets stay secret.
import { globSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@gapless/testkit";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { SecretsFile } from "../src/connection/secrets.ts";
import { askConfig } from "../src/init/interview.ts";
import { KnownSecrets } from "../src/source/known-secrets.ts";
import { sourceOf } from "../src/source/source.ts";
import { plainSpec } from "../src/source/spec.ts";
import { fakeMachine } from "./fake-source.ts";

const SECRET = { type: "string", airbyte_secret: true };
const SPEC = {
  required: ["host", "port", "tunnel", "verify"],
  definitions: { login: { type: "object", required: ["password"], properties: { password: SECRET } } },
  properties: {
    port: { type: "integer", default: 5432, order: 1 },
    host: {
      type: "string",
      order: 0,
      title: "Host\x1b[2J",
      description: 'See <a href="https://example.com">this</a>.',
    },
    verify: { type: "boolean", default: false },
    level: { type: "string", enum: ["low", "high"], default: "low" },
    internal: { type: "string", airbyte_hidden: true, default: "${kept}" },
    account: { anyOf: [{ type: "integer" }, { type: "null" }] },
    pin: { type: ["null", "integer"], airbyte_secret: true },
    shards: { type: "array", items: { type: "integer" } },
    replicas: { type: "array", items: { $ref: "#/definitions/login" } },
    headers: { type: "object" },
    credentials: { allOf: [{ $ref: "#/definitions/login" }] },
    tunnel: {
      type: "object",
      oneOf: [
        {
          title: "SSH",
          required: ["method", "login"],
          properties: { method: { enum: ["ssh"] }, login: { $ref: "#/definitions/login" } },
        },
        { title: "None", required: ["method"], properties: { method: { const: "none" } } },
      ],
    },
  },
};
const DEFAULTS = { port: 5432, verify: false, level: "low", internal: "${kept}" };
const set = (...settings: string[]) => settings.flatMap((each) => ["--set", each]);

test.concurrent("init -y takes a spec's defaults and the environment, and names what it lacks", async () => {
  const { run, calls, read } = fakeMachine(
    { spec: SPEC },
    {},
    { ACME_CREDENTIALS_PASSWORD: "from-the-environment" },
  );
  expect((await run("init", "acme/main.js", "-y")).stderr).toMatch(
    /"Host\\x1b\[2J" needs an answer. Give --set host=/,
  );
  await run("init", "acme/main.js", "-y", ...set("host=db"));
  await run("sync", "acme.yaml");
  const credentials = { password: "from-the-environment" };
  expect(JSON.parse(calls("read")[0].config)).toEqual({
    ...DEFAULTS,
    host: "db",
    tunnel: { method: "none" },
    credentials,
  });
  expect(read("acme.yaml")).not.toContain(credentials.password);
});

test.concurrent("init takes every kind of field by --set, and moves secrets at any depth out of the file", async () => {
  const { run, calls, read } = fakeMachine({ spec: SPEC });
  const flags = set(
    ...["host=007", "account=9007199254740993", "pin=73914", "shards=1, 2", "headers.X-Team=a"],
    ...[
      'replicas=[{"password":"hush-1"},{"password":"hush-2"}]',
      'credentials={"password":"hush-3"}',
      "tunnel.login.password=hush-4",
    ],
  );
  expect((await run("init", "./acme/main.js", ...flags)).code).toBe(0);
  expect(read("acme.yaml")).not.toMatch(/hush|73914/);
  expect(parse(read("acme.yaml")).config.tunnel.login.password).toBe("${ACME_TUNNEL_LOGIN_PASSWORD}");
  await run("sync", "acme.yaml");
  const { config } = calls("read")[0];
  expect(config).toContain('"account":9007199254740993');
  expect(JSON.parse(config)).toMatchObject({
    ...DEFAULTS,
    host: "007",
    pin: 73914,
    shards: [1, 2],
    headers: { "X-Team": "a" },
    replicas: [{ password: "hush-1" }, { password: "hush-2" }],
    credentials: { password: "hush-3" },
    tunnel: { method: "ssh", login: { password: "hush-4" } },
  });
});

test("in a terminal, init asks in the spec's order, and offers what is optional but not what is hidden", async () => {
  const asked: string[] = [];
  const reply =
    (answers: Record<string, unknown>) => async (message: string, options?: { value: string }[]) => {
      asked.push(message);
      expect(JSON.stringify(options ?? "")).not.toContain("internal");
      return answers[message.split(/[\n ]/)[0]];
    };
  const prompts = {
    isInteractive: true,
    text: reply({ "Host\\x1b[2J": "db", port: "" }),
    confirm: reply({ verify: true }),
    select: reply({ tunnel: "0", level: "1" }),
    secret: reply({ password: "hush" }),
    several: reply({ Change: ["level", "credentials"] }),
  };
  const runner = { source: sourceOf("./acme.js", "."), spec: plainSpec(SPEC), isForeign: true };
  const answers = new Map();
  await askConfig({
    runner,
    prompts,
    answers,
    secrets: await SecretsFile.beside(join(scratchFolder(), "c")),
    login: {},
  });
  expect(asked.slice(0, 2)).toEqual([
    "Host\\x1b[2J\nSee this (https://example.com).",
    "port (default: 5432)",
  ]);
  expect(Object.fromEntries(answers)).toEqual({
    host: "db",
    port: 5432,
    verify: true,
    level: "high",
    internal: "$${kept}",
    "tunnel.method": "ssh",
    "tunnel.login.password": "hush",
    "credentials.password": "hush",
  });
});

const LEAKY = {
  properties: {
    pin: SECRET,
    auth: { oneOf: [{ properties: { a: {} } }, { properties: { token: SECRET } }] },
    url: { type: "string" },
  },
};
const CONFIG = { pin: "hush", auth: { token: 'hush"token/é+1' }, url: "https://${HOST}/api" };
const ENV = { HOST: "hush.example" };
const SHOUT = `const all = call.config + " " + encodeURIComponent(config.auth.token)`;

test.concurrent.for([
  {
    check: `${SHOUT}; say({ type: "CONNECTION_STATUS", connectionStatus: { status: "FAILED", message: all } })`,
  },
  { check: `${SHOUT}; log("WARN", all)`, discover: `${SHOUT}; console.error(all); process.exit(1)` },
  { discover: `${SHOUT}; error({ message: all })` },
  { discover: `${SHOUT}; say(all); process.exit(1)` },
  {
    check: `${SHOUT}; log("WARN", all)`,
    read: `${SHOUT}; console.error(all + "x".repeat(490)); console.error(all); process.exitCode = 1`,
  },
  {
    check: `${SHOUT}; log("WARN", all)`,
    read: `${SHOUT}; log("WARN", all); log("INFO", "items: " + all); error({ message: "No.", internal_message: all, stack_trace: all })`,
  },
])("a source that prints its config shows none of its secrets (%#)", async (commands) => {
  const { run } = fakeMachine({ spec: LEAKY, ...commands }, { config: CONFIG }, ENV);
  const flags = set(`pin=${CONFIG.pin}`, `auth.token=${CONFIG.auth.token}`, `url=${CONFIG.url}`);
  const outputs = [await run("init", "acme/main.js", ...flags), await run("sync", "c.yaml", "--json")];
  const printed = outputs.map(({ stdout, stderr }) => stdout + stderr).join("");
  expect(printed).toContain("https://****/api");
  expect(printed).not.toContain("hush");
});

test("a secret is masked as other languages print it, and a short one only as a whole word", () => {
  const known = new KnownSecrets();
  for (const secret of ["pässword 1", '{"private_key":"-----BEGIN\\nMIIEvQIBADANBgkq\\n"}', "42"])
    known.add(secret);
  expect(known.mask("p\\u00e4ssword 1, p%C3%A4ssword+1, MIIEvQIBADANBgkq, 42, 1427")).toBe(
    "****, ****, ****, ****, 1427",
  );
  for (const user of ["a", "ab", "abc"])
    expect(known.mask(Buffer.from(`${user}:pässword 1`).toString("base64"))).toContain("****");
});

test.concurrent("tokens that rotate in any command are used next, and reach neither the output nor the archive", async () => {
  const turn = `const count = Number(config.auth.token.at(-1)) + 1, token = "hush-long-token-" + count;
    log("WARN", "got " + token); if (command === "read") checkpoint("items", { token, url: config.url }); rotate({ auth: { token } })`;
  const { run, calls, read, folder, env, json } = fakeMachine(
    { spec: LEAKY, check: turn, discover: turn, read: turn },
    {},
    { ...ENV },
  );
  const outputs = [
    await run("init", "acme/main.js", ...set("auth.token=hush-long-token-0", `url=${CONFIG.url}`)),
  ];
  for (const command of ["sync", "sync", "status", "views"]) outputs.push(await run(command, "acme.yaml"));
  expect(calls("read").map(({ config }) => JSON.parse(config).auth.token.at(-1))).toEqual(["3", "5"]);
  expect(JSON.parse(calls("read")[1].state)[0].stream.stream_state).toEqual({
    token: "hush-long-token-5",
    url: "https://hush.example/api",
  });
  const stored = globSync("archive/acme/_gapless/*.json", { cwd: folder }).map(read);
  expect([stored.length, outputs[1].stderr]).toEqual([4, expect.stringContaining("warning: got ****")]);
  expect(JSON.stringify([outputs, stored, read("acme.yaml")])).not.toContain("hush");

  env.HOST = "elsewhere.example";
  expect((await json("sync", "acme.yaml")).warnings).toContainEqual(
    expect.stringContaining("has since changed"),
  );
  expect(calls("read")[2].state).toBe(undefined);
});
