// An erasure in a bucket, stopped before each of its writes.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openArchive, planForgetting, takeLease, verifyArchive } from "@gapless/archive";
import { scratchFolder } from "@gapless/testkit";
import { type GcsStandIn, startGcs } from "@gapless/testkit/gcs";
import { bucketFiles, hintedMetadata, readTable } from "@gapless/testkit/iceberg";
import { expect, test, vi } from "vitest";
import { readConnection } from "../../src/connection/file.ts";
import { erase, finishErasure, peopleDeclaredBy } from "../../src/erasing/erase.ts";
import { contentsOf, type Piece } from "./contents.ts";
import { LEAVER, tracesIn, workspaceWithLeaver } from "./workspace.ts";

/** The start of a resumable upload changes nothing yet. */
const isWrite = ({ method, query }) =>
  !["GET", "HEAD"].includes(method) && !(method === "POST" && query.get("uploadType") === "resumable");

/** Most objects stay the same from one try to the next. */
const decoded = new WeakMap<object, Piece[]>();

async function contentsOfBucket({ bucket }: GcsStandIn): Promise<Piece[]> {
  const folder = scratchFolder();
  const fresh = [...bucket.objects].filter(([, object]) => !decoded.has(object));
  for (const [name, { bytes }] of fresh) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  const pieces = Map.groupBy(await contentsOf(folder), ({ path }) => path);
  for (const [name, object] of fresh) decoded.set(object, pieces.get(name));
  return [...bucket.objects.values()].flatMap((object) => decoded.get(object));
}

/** What a reader gets: each row, and the name of each stored file. */
async function rowsIn(gcs: GcsStandIn, format: string, pieces): Promise<string[]> {
  const files = [...gcs.bucket.objects.keys()].filter((name) => name.includes("/_files/"));
  if (format !== "iceberg")
    return [...files, ...pieces.filter(({ isRow }) => isRow).map(({ text }) => text)].sort();
  const read = bucketFiles(gcs);
  const { rows } = await readTable(hintedMetadata("gs://archive/out/slack/threads", read), read);
  const texts = rows.map((row) =>
    JSON.stringify(row, (_, value) => (typeof value === "bigint" ? String(value) : value)),
  );
  return [...files, ...texts].sort();
}

// Parts of any format are replaced by the same writes, so three formats share those out. Each table takes the same ones too.
test.for([
  ["jsonl", 0, 1],
  ["csv", 0, 3],
  ["avro", 1, 3],
  ["parquet", 2, 3],
  ["iceberg", 0, 1, { streams: ["threads"], files: false }],
])(
  "in %s, an erasure that dies at any write loses nobody else's row, and the next writer finishes it",
  async ([format, first, stride, more], context) => {
    const gcs = await startGcs();
    context.onTestFinished(gcs.close);
    const { folder, leaver, cache } = await workspaceWithLeaver(
      context,
      { to: "gs://archive/out", format, ...more },
      gcs.env,
    );
    vi.stubEnv("STORAGE_EMULATOR_HOST", gcs.url).stubEnv("GAPLESS_CACHE_DIR", cache);
    context.onTestFinished(() => void vi.unstubAllEnvs());
    const connection = await readConnection(join(folder, "slack.yaml"));
    const store = await connection.destination.open();
    const { objects } = gcs.bucket;
    const saved = new Map(objects);
    const damage = async () => (await verifyArchive(store, connection, false)).damage;

    /** Gives whether it got to its end. */
    async function forget(writes: number): Promise<boolean> {
      objects.clear();
      for (const [name, object] of saved) objects.set(name, object);
      const lease = await takeLease(store, "forget");
      let left = writes;
      gcs.fault = (request) => (isWrite(request) && left-- <= 0 ? 403 : undefined);
      const archive = await openArchive(store, connection);
      const plan = await planForgetting(archive, peopleDeclaredBy(connection), [[LEAVER, leaver]], false);
      await erase(connection, plan, lease, { people: true }).catch((error) =>
        expect(left, error.stack).toBeLessThan(0),
      );
      // Requests that were under way must meet the dead bucket too.
      await lease.release();
      gcs.fault = undefined;
      objects.delete("out/_gapless/lock.json");
      return left >= 0;
    }

    const before = await contentsOfBucket(gcs);
    const rowsBefore = await rowsIn(gcs, format, before);
    expect(tracesIn(before, leaver).length).toBeGreaterThan(2);
    await forget(Infinity);
    const expected = await rowsIn(gcs, format, await contentsOfBucket(gcs));
    const others = rowsBefore.filter(
      (text) => tracesIn([{ path: "", text: text.toLowerCase() }], leaver).length === 0,
    );
    expect(expected).toEqual(expect.arrayContaining(others));
    // Besides those, the message that they reacted to and the answer to theirs stay.
    expect(expected.filter((row) => !others.includes(row))).toEqual(
      expect.arrayContaining([expect.stringMatching(/liked by all/i), expect.stringMatching(/an answer/i)]),
    );

    let writes = first;
    for (; !(await forget(writes)); writes += stride) {
      // Until the erasure is noted, it may change nothing.
      if (!objects.has("out/_gapless/erased.json")) {
        expect(objects).toEqual(saved);
        continue;
      }
      expect(await damage(), `after ${writes} writes`).toEqual([]);
      const lease = await takeLease(store, "compact");
      expect(await finishErasure(connection, await openArchive(store, connection), lease)).toEqual([]);
      await lease.release();
      const after = await contentsOfBucket(gcs);
      expect(
        [tracesIn(after, leaver), await rowsIn(gcs, format, after), await damage()],
        `after ${writes} writes`,
      ).toEqual([[], expected, []]);
    }
    expect(writes).toBeGreaterThan(10);
  },
);
