// views.test.ts has `gapless query` over archives whose schemas and settings have changed.
import { once } from "node:events";
import { globSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { destinationOf, FORMAT_CHOICES, recordSchemas, takeLease } from "@gapless/archive";
import { runConnector, scratchFolder } from "@gapless/testkit";
import { linesOf, recordLineAt } from "@gapless/testkit/destination";
import { startGcs } from "@gapless/testkit/gcs";
import { afterAll, expect, test, vi } from "vitest";
import { machine } from "./fixture.ts";

const gcs = await startGcs();
afterAll(gcs.close);
vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url);

const text = { type: "string" };
const time = { ...text, format: "date-time" };
const NOTES = {
  name: "notes",
  supported_sync_modes: ["incremental"],
  source_defined_cursor: true,
  source_defined_primary_key: [["id"]],
  json_schema: {
    properties: {
      id: { type: "integer" },
      "the text": text,
      at: time,
      tags: { type: "array", items: { properties: { n: { type: "number" } } } },
      free: {},
      _ab_cdc_deleted_at: time,
    },
  },
};
const OTHERS = { ...NOTES, name: "others" };
const HOSTILE = '=1+1 \u001b[2J\u009b\u202e"a",\r\n会议';
const FIRST = [
  `{"id":9007199254740993,"the text":${JSON.stringify(HOSTILE)},"at":"2024-02-29T23:59:59.123456+01:00","tags":[{"n":0.1},null],"free":{"a":[1]}}`,
  '{"id":1,"the text":"draft"}',
  '{"id":2,"the text":"gone"}',
];
const SECOND = ['{"id":1,"the text":"","free":"x"}', '{"id":2,"_ab_cdc_deleted_at":"2024-01-01T00:00:00Z"}'];
const NOW = [
  '{"id":1,"the text":"","at":null,"tags":null,"free":"x","_gapless_synced_at":"2023-11-14T22:13:20.002Z"}',
  String.raw`{"id":9007199254740993,"the text":"=1+1 \u001b[2J\u009b\u202e\"a\",\r\n会议","at":"2024-02-29T22:59:59.123456Z","tags":[{"n":0.1},null],"free":{"a":[1]},"_gapless_synced_at":"2023-11-14T22:13:20.001Z"}`,
];

/** An archive whose source's secret is in no variable, with a cache and a folder for temporary files of its own. */
function archive(format, to = "out", further = {}) {
  const [cache, temporary] = [scratchFolder(), scratchFolder()];
  const here = machine({ ...gcs.env, GAPLESS_CACHE_DIR: cache, TMPDIR: temporary, TZ: "Asia/Tokyo" });
  const config = { credentials: { api_token: "${NEVER_SET}" } };
  here.write("a.yaml", { source: "slack", config, to, format, destination: further });
  const out = join(here.folder, "out");
  const destination = destinationOf(to === "out" ? out : to, format, further, "slack");
  let emittedAt = 1_700_000_000_000;
  async function add(records: string[]) {
    const streams = [NOTES, OTHERS];
    await recordSchemas(await destination.open(), streams, destination.config);
    const destination_sync_mode = format === "iceberg" ? "append_dedup" : "append";
    emittedAt++;
    await runConnector(destination.connector, "write", {
      config: destination.config,
      catalog: { streams: streams.map((stream) => ({ stream, destination_sync_mode })) },
      env: gcs.env,
      stdin: linesOf([
        ...records.map((data) => recordLineAt(emittedAt, "notes", data)),
        recordLineAt(emittedAt, "others", '{"id":7}'),
      ]),
    });
  }
  const query = (sql: string, ...flags: string[]) => here.run("query", "a.yaml", sql, ...flags);
  async function lines(sql: string) {
    const { stdout, stderr, code } = await query(sql, "--format", "json");
    expect(code, stderr).toBe(0);
    return stdout.trimEnd().split("\n");
  }
  return { ...here, cache, temporary, out, destination, add, query, lines };
}

/** But for the lease, which its holder renews. */
const contentsOf = (folder: string) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => !/^out$|_gapless$|lock/.test(name))
    .map((name) => [name, statSync(join(folder, name)).mtimeMs]);

test.concurrent.for([
  ...FORMAT_CHOICES.map((format) => [format, /csv|avro/.test(format) ? "out" : `gs://archive/${format}`, {}]),
  ["parquet", "gs://archive/named", { file_name_pattern: "part-{part_number}" }],
])("%j gives the same rows and types as any other", async ([format, to, further]) => {
  const { add, lines } = archive(format, to, further);
  await add(FIRST);
  await add(SECOND);
  const types = "SELECT typeof(COLUMNS(*)) FROM notes LIMIT 1";
  const rows = await lines(
    `SELECT *, (SELECT [*COLUMNS(*)] FROM (${types})) AS types FROM notes ORDER BY id`,
  );
  const zoned = "TIMESTAMP WITH TIME ZONE";
  const expected = JSON.stringify(["BIGINT", "VARCHAR", zoned, "STRUCT(n DOUBLE)[]", "JSON", zoned]);
  expect(rows).toEqual(NOW.map((row) => `${row.slice(0, -1)},"types":${expected}}`));
});

test.concurrent("a bucket's parts are fetched once, and only for the streams that are read", async () => {
  const { add, lines, run, query, cache, temporary } = archive("jsonl", "gs://archive/once");
  const own = () =>
    gcs.requests.filter(({ path, query }) => decodeURIComponent(path + query).includes("once/"));
  async function fetchedBy(sql: string, expected: unknown) {
    const before = own().length;
    expect(await lines(sql)).toEqual(expected);
    const requests = own().slice(before);
    expect(requests.filter(({ method }) => method !== "GET")).toEqual([]);
    return requests.flatMap(({ path }) => /once\/(\w+)\/\d/.exec(decodeURIComponent(path))?.[1] ?? []);
  }
  const mirrored = () => globSync(join(cache, "*/parts/*/*"));
  const count = "SELECT count(*) AS n FROM notes";
  await add(FIRST);
  const columns = "SELECT count(*) AS n FROM information_schema.columns WHERE table_name = 'notes'";
  expect(await fetchedBy(`SHOW TABLES; DESCRIBE notes; ${columns}`, ['{"n":6}'])).toEqual([]);
  expect(await fetchedBy(count, ['{"n":3}'])).toEqual(["notes"]);
  await add(SECOND);
  // A name that is computed finds its rows too, even where nothing else would make the query look at them.
  const computed = "SHOW TABLES; SELECT count(*) AS n FROM query_table('no' || 'tes') WHERE id = 1";
  expect(await fetchedBy(computed, ['{"n":1}'])).toEqual(["notes"]);

  const [damaged] = mirrored();
  writeFileSync(damaged, readFileSync(damaged).fill(0, 30, 31));
  expect(await fetchedBy("FROM a.notes ORDER BY id", NOW)).toEqual(["notes"]);

  await run("compact", "a.yaml");
  const both = await Promise.all([lines("FROM notes ORDER BY id"), lines("FROM notes ORDER BY id")]);
  expect(both).toEqual([NOW, NOW]);
  expect(mirrored().map((file) => statSync(file).mode & 0o777)).toEqual([0o600]);
  expect(await fetchedBy("SELECT count(*) AS n FROM notes_history", ['{"n":5}'])).toEqual([]);

  const key = "once/notes/2099_01_01_4070908800000_0.jsonl.gz";
  gcs.bucket.put(key, Buffer.from("no gzip"));
  expect((await query(count)).stderr).toMatch(new RegExp(`^error: gs://archive/${key} is damaged .*verify`));
  expect([mirrored(), globSync(join(cache, "*/parts/gapless-*")), readdirSync(temporary)]).toEqual([
    [],
    [],
    [],
  ]);
});

test.concurrent("a part that a compaction takes away during its fetch is looked for again", async () => {
  const bucket = await startGcs();
  const { add, lines, env, run } = archive("jsonl", "gs://archive/moved");
  await add(FIRST);
  await add(SECOND);
  const names = () => gcs.bucket.page(new URLSearchParams({ prefix: "moved/" }), null).names;
  const copy = () => names().map((name) => bucket.bucket.put(name, gcs.bucket.get(name).bytes));
  const before = names();
  copy();
  await run("compact", "a.yaml");
  env.STORAGE_EMULATOR_HOST = bucket.url;
  bucket.fault = ({ path }) => {
    if (!/notes\/\d/.test(decodeURIComponent(path))) return;
    for (const name of before.splice(0)) bucket.bucket.delete(name, null);
    copy();
  };
  expect(await lines("FROM notes ORDER BY id").finally(bucket.close)).toEqual(NOW);
  expect(before).toEqual([]);
});

test.concurrent("a folder is read in place beside a writer, and is left as it was", async () => {
  const { add, query, out, destination, cache, folder } = archive("parquet");
  await add(FIRST);
  const lease = await takeLease(await destination.open(), "sync");
  const draft = join(out, "notes/.gapless-draft-1");
  writeFileSync(draft, "half");
  utimesSync(draft, 0, 0);
  const before = contentsOf(folder);
  const sql = `SELECT id, "the text", tags FROM notes ORDER BY id DESC; `;
  const [table, csv, escaped] = [
    await query(sql),
    await query(sql, "--format", "csv"),
    await query(`SELECT -1 AS "@", '' AS e, NULL AS n, '-1' AS t`, "--format", "csv", "--escape-formulas"),
  ];
  expect([contentsOf(folder), readdirSync(cache)]).toEqual([before, []]);
  await lease.release();
  expect(table.stdout.split("\n")).toEqual([
    "              id  the text                                tags",
    "────────────────  ──────────────────────────────────────  ────────────────",
    String.raw`9007199254740993  =1+1 \x1b[2J\x9b\u202e"a",\x0d\x0a会议  [{"n":0.1},null]`,
    "               2  gone                                    NULL",
    "               1  draft                                   NULL",
    "3 rows",
    "",
  ]);
  expect(csv.stdout).toBe(
    `id,the text,tags\r\n9007199254740993,"${HOSTILE.replaceAll('"', '""')}","[{""n"":0.1},null]"\r\n2,gone,\r\n1,draft,\r\n`,
  );
  expect(csv.stderr).toContain("could run 1 cell of this CSV as a formula. Add --escape-formulas");
  expect(escaped).toMatchObject({ stdout: `'@,e,n,t\r\n-1,"",,'-1\r\n`, stderr: "" });

  const [part] = globSync(join(out, "notes/*.parquet"));
  writeFileSync(part, readFileSync(part).subarray(0, 200));
  expect((await query("FROM notes")).stderr).toContain(`error: ${part} is damaged`);
});

const plain = archive("avro");
const isReady = plain.add(FIRST);

test.concurrent("JSON has each value exactly, and each column under a name of its own", async () => {
  await isReady;
  const values = `1 AS a, 2 AS a, 3 AS a_2, (2::HUGEINT << 100) AS h, 1.50 AS d, 1.1::FLOAT AS f, 'nan'::DOUBLE AS n,
    MAP {1: ['{"k":\n1}'::JSON]} AS m, DATE '2024-01-02' AS day, TIMESTAMP '2024-01-02 03:04:05' AS t, {'b': 1, '0': 2} AS s`;
  expect(await plain.lines(`-- Two statements\nSELECT 0; SELECT ${values}`)).toEqual([
    '{"a":1,"a_3":2,"a_2":3,"h":2535301200456458802993406410752,"d":1.50,"f":1.1,"n":"NaN","m":{"1":[{"k": 1}]},"day":"2024-01-02","t":"2024-01-02T03:04:05","s":{"b":1,"0":2}}',
  ]);
});

test.concurrent.for([
  [["a.yaml", "SELEC \u001b[2J"], /^error: Parser Error: syntax error.*\n\nLINE 1: SELEC \\x1b\[2J\n +\^\n$/],
  [["a.yaml", "FROM note"], /Did you mean "notes"\?.*The views are .*notes, notes_history, others,/s],
  [["a.yaml", "INSTALL httpfs"], /^error: gapless query loads no extension/],
  [["a.yaml", "FROM read_avro('x')"], /in the avro extension\.\ngapless query loads no extension/],
  [
    [
      "a.yaml",
      "SET streaming_buffer_size = '1kB'; SELECT if(i < 30000, i, error('late')) FROM range(99999) t(i)",
      "--format=csv",
    ],
    /^error: .*: late\n$/,
  ],
  [["a.yaml"], /^error: The SQL is missing/],
  [["FROM notes", "a.yaml"], /^error: The SQL comes last/],
  [["FROM notes"], /^error: No connection file is given/],
])("%j fails with a clear message", async ([args, message]) => {
  await isReady;
  expect(await plain.run("query", ...args)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
});

test.concurrent("of several archives, one that was never synced is left out, and a damaged part is named", async () => {
  const { add, write, run, out, query } = archive("avro");
  await add(FIRST);
  write("b.yaml", { source: "slack", to: "nowhere" });
  expect(await run("query", "a.yaml", "b.yaml", "USE a; SELECT id FROM others", "--format=json")).toEqual({
    code: 0,
    stdout: '{"id":7}\n',
    stderr: expect.stringMatching(/^warning: b.yaml is left out. Nothing is synced to/),
  });
  const [part] = globSync(join(out, "notes/*.avro"));
  writeFileSync(part, readFileSync(part).subarray(0, -20));
  expect((await query("FROM notes")).stderr).toContain(
    `${part} is damaged (it is cut short). Run "gapless verify"`,
  );
});

test.concurrent.for([
  ["its reader goes", (child) => child.stdout.destroy(), "FROM range(1e12::BIGINT)", 0],
  [
    "it is interrupted",
    (child) => child.kill("SIGINT"),
    "FROM range(1e12::BIGINT) t(i) WHERE i < 2e5 OR hash(i) = 1",
    130,
  ],
] as const)("an endless query ends quietly when %s", async ([, end, sql, code]) => {
  await isReady;
  const { child, ended } = plain.start("query", "a.yaml", sql);
  await once(child.stdout, "data");
  end(child);
  expect(await ended).toMatchObject({ code, stderr: "" });
});
