// What is kept of a foreign source's output, and what it is handed back.
import { globSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { queryViews } from "./archives.ts";
import { counts, fakeMachine, incremental, list } from "./fake-source.ts";

const ODD = '{"format_version":9,"partitions":7,"isIncomplete":true,"lsn":18446744073709551615,"ratio":1.10}';
const entry = (name: string, state: string) =>
  `{"stream_descriptor":{"name":"${name}"},"stream_state":${state}}`;
const stateLine = (body: string) => `say(${JSON.stringify(`{"type": "STATE", "state": ${body}}`)})`;
const perStream = (state: string) => `{"type":"STREAM","stream":${entry("items", state)}}`;
const global = (...entries: string[]) =>
  `{"type":"GLOBAL","global":{"shared_state":${ODD},"stream_states":[${entries}]}}`;
const MARKER = '{"__ab_full_refresh_sync_complete":true}';
const BOTH = [incremental("items"), list("all")];

test.concurrent.for([
  ["per-stream", perStream(ODD), `[${perStream(ODD)}]`],
  ["non-object", perStream("9007199254740993"), `[${perStream("9007199254740993")}]`],
  ["global", global(entry("items", "[1]"), entry("all", MARKER)), `[${global(entry("items", "[1]"))}]`],
  ["legacy", `{"type":"LEGACY","data":${ODD}}`, ODD],
  ["untyped", `{"data":${ODD},"stream":null}`, ODD],
])("a state (%s) comes back to the digit, until a reread or a move to tables", async ([, body, expected]) => {
  const read = `record("items", { id: 1 }); record("all", { id: 1 }); ${stateLine(body)}; record("all", { id: 2 })`;
  const { sync, calls, json, write, file, ids } = fakeMachine({ streams: BOTH, read });
  expect(await sync()).toMatchObject({
    outcome: "succeeded",
    warnings: [],
    streams: [
      { name: "items", status: "complete", records: 1, gaps: null },
      { name: "all", status: "complete", records: 2, gaps: null },
    ],
  });
  await sync();
  expect((await json("status", "c.yaml")).streams).toMatchObject([
    { name: "items", sync_mode: "incremental", has_state: true, records: 1, partitions: [] },
    { name: "all", sync_mode: "full_refresh", has_state: false, completed_at: expect.any(String) },
  ]);
  await sync("--reread");
  expect(ids("all")).toEqual([1, 2]);
  write("c.yaml", { ...file, format: "iceberg" });
  expect((await sync()).warnings).toEqual([expect.stringContaining('"items" has changed')]);
  expect(calls("read").map(({ state }) => state)).toEqual([undefined, expected, undefined, undefined]);
});

test.concurrent("a null or absent state erases, and a full refresh never gets its own", async () => {
  const streams = [incremental("a"), incremental("b"), incremental("c"), list("all")];
  const read = `for (const name of "abc") checkpoint(name, { at: 1 }); checkpoint("a", null); checkpoint("b");
    if (!call.state?.includes("__ab_full")) record("all", { id: 1 }); checkpoint("all", ${MARKER})`;
  const { sync, lastState, ids } = fakeMachine({ streams, read });
  await sync();
  await sync();
  expect(lastState()).toEqual([JSON.parse(`{"type":"STREAM","stream":${entry("c", '{"at":1}')}}`)]);
  expect(ids("all")).toEqual([1]);
});

test.concurrent("a state that the destination has not acknowledged is not kept", async () => {
  const blocked = 'fs.writeFileSync("out/items", "a file in the place of the folder")';
  const { sync, install, lastState, folder, calls } = fakeMachine({
    read: `${blocked}; record("items", { id: 1 }); checkpoint("items", { id: 1 })`,
  });
  expect(await sync()).toMatchObject({ outcome: "failed", streams: [{ records: 0 }] });
  rmSync(join(folder, "out/items"));
  install({ read: "" });
  await sync();
  expect([calls("read").length, lastState()]).toEqual([2, null]);
});

test.concurrent("stray lines are passed over, and records keep their digits to the last unended line", async () => {
  const line =
    '{"type": "RECORD", "log": null, "record": {"stream": "all", "namespace": null, "data": {"id": 12345678901234567890}, "emitted_at": 1}}';
  const read = `say("Starting up"); say("{'python': 'dict'}"); say("[1]"); say({ type: "FUTURE" }); record("all", null);
    record("other", { id: 1 }); process.stdout.write(${JSON.stringify(`${line}\r\n${line}`)})`;
  const { sync, folder } = fakeMachine({ streams: [list("all"), list("other")], read }, { streams: ["all"] });
  expect(await sync()).toMatchObject({
    outcome: "succeeded",
    streams: [{ status: "complete", records: 2 }],
    warnings: [expect.stringContaining('"other", which is not selected')],
  });
  const [part] = globSync(join(folder, "out/all/*"));
  expect(String(gunzipSync(readFileSync(part))).match(/12345678901234567890/g)).toHaveLength(2);
});

test.concurrent.for([
  ['console.error("disk on fire"); process.exitCode = 3', /exit code 3: disk on fire/],
  ['log("FATAL", "no such table"); process.exitCode = 1', /exit code 1: no such table/],
  [
    'error({ message: "Something went wrong.", internal_message: "HTTP 403" }); process.exitCode = 1',
    /wrong\. \(HTTP 403\)/,
  ],
  ['error({ message: "Half is missing." })', /Half is missing/],
  [
    `say('{"type":"RECORD","record":{"stream":"items","data":{"id":NaN}}}'); checkpoint("items", { id: 9 })`,
    /not valid JSON/,
  ],
  [
    'record("ghost", { id: 1 }); checkpoint("items", { id: 9 })',
    /"ghost", a stream that its catalog does not list/,
  ],
] as const)(
  "after %s, one error says why, no list is replaced and no record is skipped",
  async ([ending, message]) => {
    const { sync, install, ids, lastState, run } = fakeMachine({
      streams: BOTH,
      read: 'record("all", { id: 1 })',
    });
    await sync();
    install({
      read: `record("all", { id: 2 }); checkpoint("all", {}); record("items", { id: 5 }); checkpoint("items", { id: 5 }); ${ending}`,
    });
    expect(await sync()).toMatchObject({
      outcome: "failed",
      errors: [expect.stringMatching(message)],
      warnings: [],
    });
    expect(ids("all")).toEqual([1, 2]);
    expect((await run("status", "c.yaml")).stdout).toMatch(
      /failed\nLast success .*\nLast error .*\n\nitems +goes on from its saved state\n.*stopped early.*\n +failing since/,
    );
    install({ read: "" });
    await sync();
    expect([lastState()[0].stream.stream_state, ids("all")]).toEqual([{ id: 5 }, []]);
  },
);

test.concurrent("a list that the source calls incomplete is not replaced, and a flood of warnings is cut", async () => {
  const { sync, install, ids } = fakeMachine({ streams: [list("all")], read: 'record("all", { id: 1 })' });
  await sync();
  install({ read: 'status("all", "INCOMPLETE"); for (let n = 0; n < 5000; n++) log("WARN", "row " + n)' });
  const { warnings, streams } = await sync();
  expect([streams[0].status, ids("all"), warnings.length]).toEqual(["incomplete", [1], 22]);
  expect(warnings[20]).toContain("4,980 further messages");
});

test.concurrent("a stream is read whole unless the source has a cursor for it", async () => {
  const open = { source_defined_cursor: false };
  const streams = [
    incremental("a", open),
    incremental("b", { ...open, default_cursor_field: [] }),
    { name: "c" },
  ];
  const { sync, calls } = fakeMachine({ streams });
  await sync();
  expect(JSON.parse(calls("read")[0].catalog).streams).toMatchObject([
    {
      sync_mode: "incremental",
      destination_sync_mode: "append",
      cursor_field: ["id"],
      primary_key: [["id"]],
    },
    { sync_mode: "full_refresh", destination_sync_mode: "overwrite" },
    { sync_mode: "full_refresh", destination_sync_mode: "overwrite" },
  ]);
});

const object = (properties: object) => ({ type: "object", properties });
const keyed = (key: string[][], properties: object) => ({
  source_defined_primary_key: key,
  json_schema: object(properties),
});
const [TEXT, NUMBER] = [{ type: "string" }, { type: "number" }];
const ESCAPE = 'a"b\x1b[2J\x9b';
const AWKWARD = {
  streams: [
    incremental("users", { namespace: "eu" }),
    incremental("users", { namespace: "us" }),
    incremental("顧客"),
    incremental("注文"),
    incremental(ESCAPE),
    incremental("nested", keyed([["meta", "id"]], { meta: object({ id: TEXT, seen: TEXT }), name: TEXT })),
    incremental("undeclared", keyed([["id"], ["part"]], { id: NUMBER, name: TEXT })),
    incremental("keyless", { source_defined_primary_key: null }),
    incremental("loose", { json_schema: {} }),
  ],
  read: `const name = state ? "new" : "old";
    for (const [id, space] of ["eu", "us"].entries()) { record("users", { id, name }, space); checkpoint("users", { id }, space); }
    record("顧客", { id: 1, name }); record("注文", { id: 2, name }); record(${JSON.stringify(ESCAPE)}, { name });
    for (const id of "xy") record("nested", { meta: { id, seen: name }, name });
    for (const part of "xy") record("undeclared", { id: 1, part, name });
    record("keyless", { id: 1, name }); record("loose", { id: 1, name })`,
};

test.concurrent.for(["jsonl", "csv", "parquet"])(
  "in %s, namespaces, odd names and odd keys have the right views",
  async (format) => {
    const { run, lastState } = fakeMachine(AWKWARD, { format });
    const outputs = [
      await run("sync", "c.yaml"),
      await run("sync", "c.yaml", "--json"),
      await run("status", "c.yaml"),
      await run("views", "c.yaml"),
    ];
    expect(outputs.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
    expect(outputs.map(({ stdout, stderr }) => stdout + stderr).join("")).not.toMatch(/[^\P{Cc}\n]/u);
    expect(counts(JSON.parse(outputs[1].stdout))).toMatchObject({
      "eu.users": 1,
      "us.users": 1,
      [ESCAPE]: 1,
    });
    expect(
      lastState().map(({ stream }) => [stream.stream_descriptor.namespace, stream.stream_state.id]),
    ).toEqual([
      ["eu", 0],
      ["us", 1],
    ]);

    const expected = {
      "id || name FROM eu_users": ["0new"],
      "id || name FROM us_users": ["1new"],
      "id || name FROM 顧客": ["1new"],
      "id || name FROM 注文": ["2new"],
      'name FROM "a""b\\x1b[2J\\x9b"': ["new", "old"],
      "meta.id || name FROM nested": ["xnew", "ynew"],
      "name FROM undeclared": ["new", "new"],
      "name FROM keyless": ["new", "old"],
      "trim(_airbyte_data ->> 'name', '\"') FROM loose": ["new"],
    };
    const queries = Object.keys(expected).map((query) => `SELECT ${query} ORDER BY 1`);
    expect(await queryViews(outputs[3].stdout, queries)).toEqual(Object.values(expected));
  },
);

test.concurrent("each such stream finds its own table, and a name in two namespaces must say which", async () => {
  const { sync, json, write, file } = fakeMachine(AWKWARD, { format: "iceberg" });
  await sync();
  const { tables } = await json("status", "c.yaml");
  expect(tables.slice(0, 4).map(({ stream, name }) => [stream, name])).toEqual([
    ["eu.users", "eu.users"],
    ["us.users", "us.users"],
    ["顧客", "acme.__"],
    ["注文", "acme.___2"],
  ]);
  write("c.yaml", { ...file, streams: ["users"] });
  expect((await sync()).errors).toEqual([expect.stringContaining("Choose from: eu.users, us.users.")]);
});

test.concurrent("a stream whose folder changes, because one with a like name joins it, is read again", async () => {
  const read = `for (const { stream: { name } } of JSON.parse(call.catalog).streams) {
    if (!call.state?.includes(name)) record(name, { id: 1, name }); checkpoint(name, { id: 1 }); }`;
  const streams = [incremental("顧客"), incremental("注文")];
  const { sync, run, write, file } = fakeMachine({ streams, read }, { streams: ["顧客"] });
  await sync();
  write("c.yaml", { ...file, streams: ["顧客", "注文"] });
  expect((await sync()).warnings).toEqual([expect.stringContaining('"顧客" has changed its folder')]);
  const { stdout } = await run("views", "c.yaml");
  expect(await queryViews(stdout, ["SELECT name FROM 顧客", "SELECT name FROM 注文"])).toEqual([
    ["顧客"],
    ["注文"],
  ]);
});

test.concurrent("a stream that stops being incremental does not replace its history", async () => {
  const { sync, install, ids } = fakeMachine({ read: 'record("items", { id: 1 })' });
  await sync();
  install({ streams: [list("items")], read: "" });
  expect((await sync()).errors).toEqual([expect.stringContaining("would replace its history")]);
  expect(ids("items")).toEqual([1]);
});
