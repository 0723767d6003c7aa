// Finding and starting a source that is named by its path, and knowing it again.
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import { sourceOf } from "../src/source/source.ts";
import { counts, fakeMachine, incremental, list, programOf } from "./fake-source.ts";
import { slackMachine } from "./fixture.ts";

const NEXT =
  'const id = (state?.[0].stream.stream_state.id ?? 0) + 1; record("items", { id }); checkpoint("items", { id })';

test.for([
  ["./acme/dist/main.js", "acme"],
  [".venv/bin/source-faker", "faker"],
  ["./dist/main.js", "crm"],
  ["/opt/airbyte-source-hub_spot-1.2.3/bin/run.sh", "hub-spot"],
  ["../Café Orders/v2/index.mjs", "cafe-orders"],
  ["/bin/source", "source"],
])("%s is called %s", ([path, name]) => {
  expect(sourceOf(path, "/home/me/crm").name).toBe(name);
});

test.concurrent.for([
  ["missing", undefined, /missing does not exist\. Correct the path/],
  ["acme", undefined, /is a folder/],
  ["plain", "#!/bin/sh\n", /is not executable\. Run "chmod \+x"/, 0o644],
  ["moved", "#!/no/such/python\n", /interpreter \/no\/such\/python is missing/],
  ["by-env", "#!/usr/bin/env no-such-python\n", /interpreter no-such-python is missing/],
  ["windows", "#!/bin/sh\r\n", /LF line endings/],
  ["silent.js", "", /does not speak the Airbyte protocol.*printed nothing/],
  ["waits", "#!/bin/sh\ncat\n", /does not speak the Airbyte protocol.*printed nothing/],
  ["chatty.cjs", 'console.log("hello \\x1b[2J")', /printed "hello \\x1b\[2J" and no SPEC/],
  ["crashes.mjs", 'throw new Error("no driver")', /exit code 1: .*Error: no driver/],
  ["hangs", "#!/bin/sh\nsleep 600\n", /did not finish "spec" within 10 s/],
] as const)(
  "init and sync say once why ./%s is no source, and store nothing",
  async ([name, content, message, mode]) => {
    const { put, run, has } = fakeMachine({}, { source: `./${name}` }, { GAPLESS_TIMEOUT_SECONDS: "10" });
    if (content !== undefined) put(name, content, mode ?? 0o755);
    const ended = await Promise.all([run("init", `./${name}`, "--file", "new.yaml"), run("sync", "c.yaml")]);
    for (const { code, stdout, stderr } of ended)
      expect([code, stdout, stderr.trimEnd().split("\n")]).toEqual([1, "", [expect.stringMatching(message)]]);
    expect(["out", "new.yaml", "new.secrets.json", "archive"].filter(has)).toEqual([]);
  },
);

test.concurrent("init writes a path relative to the file, and leaves other forms as they were typed", async () => {
  const { put, run, read, json, env, folder } = fakeMachine({});
  put("my tools/source-crm.js", programOf({ read: NEXT }));
  Object.assign(env, { HOME: folder, TOOLS: join(folder, "my tools") });
  for (const [index, [typed, written = typed]] of [
    ["my tools/source-crm.js", "../my tools/source-crm.js"],
    ["~/my tools/source-crm.js"],
    ["${TOOLS}/source-crm.js"],
  ].entries()) {
    const file = `sub${index}/c.yaml`;
    await run("init", typed, "--file", file);
    expect(parse(read(file))).toMatchObject({ source: written, to: "./archive/crm" });
    expect(counts(await json("sync", file))).toEqual({ items: 1 });
    expect(read(`sub${index}/calls.jsonl`)).toContain('"command":"read"');
  }
});

test.concurrent("a moved or upgraded program keeps its archive and its tables, and another is refused", async () => {
  const spec = { title: "Acme" };
  const { put, write, file, sync, json, run, folder } = fakeMachine(
    { spec, read: NEXT },
    { format: "iceberg" },
  );
  await sync();
  renameSync(join(folder, "acme"), join(folder, "crm"));
  write("c.yaml", { ...file, source: "crm/main.js" });
  await sync();
  const upgraded = {
    spec: { ...spec, properties: { more: {} } },
    streams: [incremental("items"), list("new")],
  };
  put("crm/main.js", programOf({ ...upgraded, read: NEXT }));
  expect((await sync()).outcome).toBe("succeeded");

  put("crm/main.js", programOf({ spec: { title: "Other" }, streams: [list("tickets")] }));
  expect((await sync()).errors).toEqual([expect.stringContaining("holds an archive of acme")]);
  put("other.js", programOf({ spec: { title: "Other" }, read: NEXT }));
  write("other.yaml", { ...file, source: "./other.js" });
  expect((await run("sync", "other.yaml")).stderr).toContain("holds an archive of acme");

  rmSync(join(folder, "crm"), { recursive: true });
  expect(await json("status", "c.yaml")).toMatchObject({
    source: "acme",
    last_sync: { outcome: "succeeded" },
    tables: [{ name: "acme.items", rows: 3 }, { name: "acme.new" }],
  });
  expect((await run("views", "c.yaml")).stdout).toContain("out/acme/items");
});

test.concurrent("a source built on our core has its ranges, limits and suggested streams by its path too", async (context) => {
  const { run, json, write, file, folder, slack } = await slackMachine(context);
  const source = join(import.meta.dirname, "../../../connectors/source-slack/dist/main.js");
  await run("sync", "slack.yaml", "--max-records", "10");
  write("slack.yaml", { ...file, source });
  expect((await json("sync", "slack.yaml", "--max-records", "10")).streams[1]).toMatchObject({
    records: 10,
    gaps: 1,
  });
  expect((await json("status", "slack.yaml")).streams[1].partitions).toMatchObject([
    { status: "backfilling" },
  ]);
  expect(counts(await json("sync", "slack.yaml")).channel_messages).toBe(20);

  await run(
    "init",
    source,
    "--force",
    "--set",
    `credentials.api_token=${slack.config.credentials.api_token}`,
  );
  expect(parse(readFileSync(join(folder, "slack.yaml"), "utf8")).streams).toEqual([
    "users",
    "channels",
    "channel_messages",
    "threads",
  ]);

  write("source-slack.js", programOf({ streams: [list("users"), incremental("channel_messages")] }));
  write("slack.yaml", { ...file, source: "./source-slack.js" });
  expect((await run("sync", "slack.yaml")).stderr).toContain("another source called slack");
});

test.concurrent.for(["--max-records", "--max-minutes"])(
  "%s is refused where the spec has no such field",
  async (flag) => {
    const { sync, calls, has } = fakeMachine({});
    expect((await sync(flag, "5")).errors).toEqual([expect.stringContaining(`cannot keep to ${flag}`)]);
    expect([calls("read"), has("out")]).toEqual([[], false]);
  },
);

test.concurrent("a stop reaches the program behind a script, and its exit with 0 replaces no list", async () => {
  const streams = [list("all"), incremental("items")];
  const { put, write, file, start, sync, install, ids, has, lastState } = fakeMachine({
    streams,
    read: 'record("all", { id: 1 })',
  });
  put("acme/run", `#!/bin/sh\ntrap : TERM\n"${process.execPath}" acme/main.js "$@"\n`, 0o755);
  write("c.yaml", { ...file, source: "acme/run" });
  await sync();
  install({
    read: `process.on("SIGTERM", () => process.exit(0)); setTimeout(() => {}, 1e6);
      record("items", { id: 7 }); checkpoint("items", { id: 7 }); fs.writeFileSync("waiting", "")`,
  });
  const running = start("sync", "c.yaml");
  await vi.waitFor(() => expect(has("waiting")).toBe(true), 60_000);
  running.child.kill("SIGINT");
  expect((await running.ended).code).toBe(130);
  expect([ids("all"), ids("items")]).toEqual([[1], [7]]);
  install();
  await sync();
  expect(lastState()[0].stream.stream_state).toEqual({ id: 7 });
});

test.concurrent("a source that falls silent is stopped, and what it sent is kept", async () => {
  const read = `${NEXT}; setInterval(() => log("INFO", "still here"), 100)`;
  const { sync, ids } = fakeMachine({ read }, {}, { GAPLESS_SILENCE_SECONDS: "5" });
  expect(await sync()).toMatchObject({
    outcome: "failed",
    errors: [expect.stringContaining("no record or state for 5.0 s")],
  });
  expect(ids("items")).toEqual([1]);
});
