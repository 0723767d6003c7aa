// Tables as pyiceberg and DuckDB read them, from a folder and through Iceberg's own REST server.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  DEDUPE,
  DELETED,
  DONE,
  LEFTOVERS,
  lakeIn,
  notes,
  numbered,
  OVERWRITE,
  records,
  TIMESTAMP,
  typed,
} from "../../connectors/destination-gcs-data-lake/test/lake.ts";
import {
  calendarArchive,
  driftingArchive,
  gmailArchive,
  notionArchive,
} from "../../packages/cli/test/archives.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { callPython, icebergPython, startRestServer } from "./iceberg-tools.ts";

let server: Awaited<ReturnType<typeof startRestServer>>;
let namespaces = 0;
beforeAll(async () => {
  [server] = await Promise.all([startRestServer(scratchFolder()), icebergPython()]);
});
afterAll(() => server?.close());

function placeIn(kind: "a folder" | "the REST server") {
  const namespace = `ns${++namespaces}`;
  const signIn = { catalog_name: "lake", client_id: "dummy-id", client_secret: "dummy-secret" };
  const lake = lakeIn({
    namespace,
    ...(kind !== "a folder" && {
      catalog_type: { catalog_type: "POLARIS", server_uri: server.uri, ...signIn },
    }),
  });
  const job =
    kind === "a folder"
      ? { folder: `${lake.folder}/${namespace}/notes` }
      : { uri: server.uri, name: `${namespace}.notes` };
  /** What both readers agree on. */
  async function read(filters: string[] = []) {
    const { pyiceberg, duckdb } = await callPython("read", { ...job, filters });
    expect(duckdb).toEqual(pyiceberg);
    return pyiceberg;
  }
  const cells = async (...names: string[]) =>
    (await read()).rows.map((row) => names.map((name) => row[name]));
  return { lake, job, read, cells };
}

describe.for(["a folder", "the REST server"] as const)("in %s", (kind) => {
  test("every type is read cell for cell, and no bound hides a row", async () => {
    const { lake, read } = placeIn(kind);
    const schema = typed({
      id: "integer",
      big: "integer",
      share: "number",
      flag: "boolean",
      "first name": "string",
      day: { type: "string", format: "date" },
      clock: { type: "string", format: "time" },
      at: TIMESTAMP,
      local: { ...TIMESTAMP, airbyte_type: "timestamp_without_timezone" },
      nested: "object",
    });
    const long = `${"é".repeat(15)}x🙂${"\u{10ffff}".repeat(20)}`;
    const streams = notes({ schema, generation_id: 3, sync_id: 8 });
    await lake.sync(
      streams,
      records(
        `{"id":1,"big":-9223372036854775808,"share":-0.5,"flag":false,"first name":"${long}","day":"1969-12-31","clock":"23:59:59.000001","at":"2026-01-01T01:00:00.123456+01:00","local":"2026-01-01T01:00:00","nested":{"a":[1.50]}}`,
      ),
    );
    await lake.sync(
      streams,
      records(
        '{"id":2,"big":9223372036854775807,"share":0,"flag":true,"first name":"","day":"soon","stray":[null]}',
      ),
    );

    const filters = [
      `first_name = '${long}'`,
      "big < 0",
      "share = 0",
      "flag = true",
      "day = '1969-12-31'",
      "local > '2025-12-31T00:00:00'",
      "nested IS NULL",
    ];
    const { rows, found } = await read(filters);
    const own = (...changes: object[]) => ({
      _airbyte_raw_id: expect.stringMatching(/^[0-9a-f-]{36}$/),
      _airbyte_extracted_at: "1700000000123",
      _airbyte_meta: { sync_id: "8", changes },
      _airbyte_generation_id: "3",
    });
    expect(rows).toEqual([
      {
        ...own(),
        id: "1",
        big: "-9223372036854775808",
        share: -0.5,
        flag: false,
        first_name: long,
        day: "1969-12-31",
        clock: "23:59:59.000001",
        at: "2026-01-01T00:00:00.123456+00:00",
        local: "2026-01-01T01:00:00",
        nested: '{"a":[1.50]}',
        [LEFTOVERS]: null,
      },
      {
        ...own({ field: "day", change: "NULLED", reason: "DESTINATION_TYPECAST_ERROR" }),
        id: "2",
        big: "9223372036854775807",
        share: 0,
        flag: true,
        first_name: "",
        day: null,
        clock: null,
        at: null,
        local: null,
        nested: null,
        [LEFTOVERS]: { day: '"soon"', stray: "[null]" },
      },
    ]);
    expect(found).toEqual([[1], [1], [2], [2], [1], [1], [2]]);
  });

  test("a table is read when empty, after deduplication, after upkeep, and before and after an overwrite", async () => {
    const { lake, cells, read } = placeIn(kind);
    await lake.sync(notes(DEDUPE), []);
    expect(await cells("id")).toEqual([]);
    await lake.sync(
      notes(DEDUPE),
      records({ id: 1, version: 2 }, { id: 1, version: 1 }, { id: 2 }, { id: 3, stray: 1 }),
    );
    const run = lake.start(notes(DEDUPE));
    await run.send(records({ id: 2, ...DELETED }, { id: 4, version: 0 }));
    expect(await cells("id", "version")).toEqual([
      ["1", "2"],
      ["3", null],
      ["4", "0"],
    ]);

    const { rows } = await read();
    for (let version = 1; version <= 205; version++) await run.send(records({ id: 4, version }));
    expect((await run.end()).warnings).toEqual([]);
    expect((await read()).rows).toEqual([
      rows[0],
      rows[1],
      expect.objectContaining({ id: "4", version: "205" }),
    ]);

    const overwrite = lake.start(
      notes({ ...OVERWRITE, schema: typed({ id: "integer", version: "string", added: "boolean" }) }),
    );
    await overwrite.send(records({ id: 5, version: "five", added: true }));
    expect(await cells("id", "version", "added")).toEqual([
      ["1", "2", undefined],
      ["3", null, undefined],
      ["4", "205", undefined],
    ]);
    await overwrite.end(DONE);
    expect(await cells("id", "version", "added")).toEqual([["5", "five", true]]);
  });

  test("the views of a calendar hold exactly its current events", async () => {
    const archive = await calendarArchive(
      "iceberg",
      kind === "a folder" ? {} : { catalog_type: { catalog_type: "REST", server_uri: server.uri } },
    );
    expect(await callPython("query", archive)).toEqual(archive.expected.sort());
  });
});

test.for([driftingArchive, gmailArchive, notionArchive])(
  "DuckDB's view of a table holds the current records (%#)",
  async (make) => {
    const archive = await make("iceberg");
    expect(await callPython("query", archive)).toEqual(archive.expected.sort());
  },
);

test("a table that pyiceberg made and goes on writing is widened, deduplicated and merged", async () => {
  const { lake, job, cells } = placeIn("the REST server");
  expect((await lake.check()).connectionStatus).toEqual({ status: "SUCCEEDED" });
  await callPython("create", job);
  await callPython("append", {
    ...job,
    rows: [
      { id: 1, version: 5 },
      { id: 2, version: 5 },
    ],
  });
  await lake.sync(notes(DEDUPE), records({ id: 1, version: 4 }, { id: 2, version: 6 }));
  await callPython("append", { ...job, rows: [{ id: 3, version: 1, text: "theirs" }] });
  const run = lake.start(notes(DEDUPE));
  for (let version = 0; version < 6; version++) await run.send(records({ id: 3, version }));
  expect((await run.end()).warnings).toEqual([]);
  expect(await cells("id", "version")).toEqual([
    ["1", "5"],
    ["2", "6"],
    ["3", "5"],
  ]);
});

test("two writers through the REST server lose nothing", async () => {
  const { lake, cells } = placeIn("the REST server");
  await lake.sync(notes(), []);
  const write = async (first: number) => {
    const run = lake.start(notes());
    for (let id = first; id < 40; id += 2) await run.send(numbered(id));
    expect((await run.end()).exitCode).toBe(0);
  };
  await Promise.all([write(0), write(1)]);
  expect(await cells("id")).toEqual(Array.from({ length: 40 }, (_, id) => [String(id)]));
});
