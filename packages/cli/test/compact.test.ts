import { cpSync, globSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  ArchiveClock,
  ArchiveSync,
  compactParts,
  openArchive,
  takeLease,
  verifyArchive,
} from "@gapless/archive";
import type { ObjectStore } from "@gapless/storage";
import { seeded } from "@gapless/testkit";
import { recordsInObject } from "@gapless/testkit/crash";
import { HMAC_CREDENTIAL, startGcs } from "@gapless/testkit/gcs";
import { expect, test } from "vitest";
import { readAvro } from "../../../connectors/destination-local/test/readers.ts";
import { readConnection } from "../src/connection/file.ts";
import { sync } from "../src/sync/sync.ts";
import { queryViews } from "./archives.ts";
import { fakeMachine, incremental, list } from "./fake-source.ts";

const text = { type: ["null", "string"] };
const json_schema = {
  type: "object",
  properties: {
    id: { type: "integer" },
    name: text,
    tags: { type: "array", items: text },
    _ab_cdc_deleted_at: text,
  },
};
const SOURCE = {
  streams: [
    incremental("items", { json_schema }),
    incremental("keyless", { json_schema, source_defined_primary_key: [] }),
    list("people", { json_schema, source_defined_primary_key: [["id"]] }),
  ],
  read: `for (const [stream, data] of JSON.parse(fs.readFileSync("records", "utf8"))) record(stream, data);
    checkpoint("items", { at: Date.now() })`,
};
const FORMATS = ["jsonl", "csv", "avro", "parquet"];
const VIEWS = ["items", "keyless", "people"].flatMap((name) => [name, `${name}_history`]);

/** Few values, so that repeats, versions that come back, deletions and records without a key are all common. */
function randomRecords(random: ReturnType<typeof seeded>): [string, object][] {
  const record = () => ({
    id: random.pick([null, 1, 2, 3, 4]),
    name: random.pick([null, "", 'a,"b"\r\n😀']),
    ...random.pick([
      {},
      {},
      {},
      { tags: ["y", "x"] },
      { tags: [] },
      { late: 1 },
      { _ab_cdc_deleted_at: "2024" },
    ]),
  });
  return [
    ...Array.from({ length: 60 }, (): [string, object] => [
      random.pick(["items", "items", "keyless"]),
      record(),
    ]),
    ...[1, 2, 3].map((id): [string, object] => [
      "people",
      { id: id + 3 * random.below(2), name: random.pick(["p", "q"]) },
    ]),
  ];
}

/** After so many changes, the store does nothing more, as if its process were killed. */
function dyingAfter(store: ObjectStore, changes: number): ObjectStore {
  let left = changes;
  return new Proxy(store, {
    get:
      (_, name: string) =>
      (...given: unknown[]) => {
        if (["upload", "write", "delete"].includes(name) && left-- <= 0)
          return Promise.reject(new Error("killed"));
        return store[name](...given);
      },
  });
}

test.concurrent.for(FORMATS)("killed at each step, compact changes no answer in %j", async (format) => {
  const seed = FORMATS.indexOf(format);
  const random = seeded(seed);
  const destination = format === "avro" ? { format: { compression_codec: { codec: "Deflate" } } } : {};
  const { put, run, folder } = fakeMachine(SOURCE, { format, destination });
  const [file, out, saved] = ["c.yaml", "out", "saved"].map((name) => join(folder, name));
  const syncOf = async (records: [string, object][]) => {
    put("records", JSON.stringify(records));
    expect((await sync(file, { isQuiet: true })).errors).toEqual([]);
  };
  const batches = [1, 2, 3].map(() => randomRecords(random));
  for (const batch of batches) await syncOf(batch);
  const people = batches[2].filter(([stream]) => stream === "people");
  const { stdout: sql } = await run("views", "c.yaml");

  // DuckDB reads Avro only in the interop checks. Here each distinct row stands in for the views, with its last time.
  const avroRows = async (stream: string) => {
    const rows = (
      await Promise.all(
        globSync(join(out, stream, "*"))
          .sort()
          .map(readAvro),
      )
    ).flat();
    const entries = rows.map(({ _airbyte_ab_id: id, _airbyte_emitted_at: time, ...data }) => [
      JSON.stringify([data, (stream === "keyless" || data.id === null) && id], (_, value) =>
        typeof value === "bigint" ? String(value) : value,
      ),
      time,
    ]);
    return [...new Map(entries)].map(String).sort();
  };
  const answers = () =>
    format === "avro"
      ? Promise.all(["items", "keyless"].map(avroRows))
      : queryViews(
          sql,
          // Each sync dates a list's rows anew.
          VIEWS.map(
            (view) =>
              `SELECT to_json(v)::VARCHAR FROM (SELECT * ${view.startsWith("people") ? "EXCLUDE (_gapless_synced_at)" : ""} FROM ${view}) v ORDER BY 1`,
          ),
        );
  const before = await answers();
  expect(before.map((rows) => rows.length > 0)).not.toContain(false);
  cpSync(out, saved, { recursive: true });

  const connection = await readConnection(file);
  const store = await connection.destination.open();
  const damage = async () => (await verifyArchive(store, connection, true)).damage;
  const compact = async (changes: number) => {
    const lease = await takeLease(store, "compact");
    const archive = await openArchive(dyingAfter(store, changes), connection);
    return compactParts(archive, lease).finally(lease.release);
  };
  const beginSync = async () => {
    const lease = await takeLease(store, "sync");
    const archive = await openArchive(store, connection);
    const plan = { streams: [], sendsFiles: false, reread: undefined };
    await (await ArchiveSync.open(archive, lease, new ArchiveClock(archive.state, false), plan)).begin();
    await lease.release();
  };
  let [step, result] = [0, undefined];
  for (; !result; step++) {
    rmSync(out, { recursive: true });
    cpSync(saved, out, { recursive: true });
    result = await compact(step).catch((error) => void expect(error.message).toBe("killed"));
    expect(await damage()).toEqual([]);
    // Each step is followed by a whole sync in one format, and by the archive's own half of it in the others.
    await (step % 4 === seed ? syncOf(people) : beginSync());
    expect([await answers(), await damage()]).toEqual([before, []]);
  }
  expect(step).toBeGreaterThan(15);
  expect(result.streams).toEqual([
    { name: "items", parts_before: 3, parts_after: 1, repeats_dropped: repeatsIn(batches.flat()) },
    { name: "keyless", parts_before: 3, parts_after: 1, repeats_dropped: 0 },
    { name: "people", parts_before: 3, parts_after: 1, repeats_dropped: expect.any(Number) },
  ]);
});

function repeatsIn(records: [string, object][]): number {
  const keyed = records.filter(([stream, data]) => stream === "items" && data.id !== null);
  return keyed.length - new Set(keyed.map((record) => JSON.stringify(record))).size;
}

test.concurrent("in a bucket, a sync says when compaction would pay, and stored files stay as they are", async (context) => {
  const gcs = await startGcs();
  context.onTestFinished(gcs.close);
  const connection = { to: "gs://archive/out", destination: { credential: HMAC_CREDENTIAL } };
  const { sync, run } = fakeMachine(
    { read: 'record("items", { id: 1 }); checkpoint("items", {})' },
    connection,
    gcs.env,
  );
  expect(await sync()).not.toHaveProperty("parts_to_compact");
  const stored = () => [...gcs.bucket.objects].filter(([key]) => key.startsWith("out/items/"));
  const [[, { bytes }]] = stored();
  for (let hour = 0; hour < 100; hour++)
    gcs.bucket.put(`out/items/2020_01_01_${1577836800000 + hour}_0.jsonl.gz`, bytes);
  gcs.bucket.put("out/items/_files/2020_01_01_1577836800000_0.jsonl.gz", bytes);
  expect((await run("sync", "c.yaml")).stdout).toContain('gained 102 parts. "gapless compact"');
  expect((await run("compact", "c.yaml")).stdout).toContain("items  102 parts into 1, 101 repeats dropped");
  expect(stored().map(([key, object]) => [key, recordsInObject(key, object.bytes)])).toEqual([
    ["out/items/_files/2020_01_01_1577836800000_0.jsonl.gz", [{ id: 1 }]],
    ["out/items/2020_01_01_1577836800000_0-1.jsonl.gz", [{ id: 1 }]],
  ]);
  expect((await run("verify", "c.yaml")).code).toBe(0);
});

test.concurrent("compact runs the upkeep of tables", async () => {
  const read = 'record("items", { id: 1 }); checkpoint("items", {})';
  const { sync, run, json, folder, put } = fakeMachine({ read }, { format: "iceberg" });
  for (const _ of [1, 2]) await sync();
  // An owner's shorter limit makes the older snapshot due.
  const path = globSync(join(folder, "out/acme/items/metadata/v*.json")).sort().at(-1);
  const expiring = '"properties":{"history.expire.max-snapshot-age-ms":"1",';
  put(path.slice(folder.length), readFileSync(path, "utf8").replace('"properties":{', expiring));
  expect(await run("compact", "c.yaml")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("upkeep"),
  });
  expect((await json("status", "c.yaml")).tables).toMatchObject([{ rows: 1, snapshots: 1 }]);
  expect((await run("verify", "c.yaml", "--deep")).code).toBe(0);
});
