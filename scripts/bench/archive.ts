// An archive after half a year of hourly syncs: what a sync and `status` then cost, and what compaction gives back.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { populate, startSlack } from "../../connectors/source-slack/test/stand-in/index.ts";
import { openViews } from "../../packages/cli/test/duckdb.ts";
import { GAPLESS } from "../../packages/cli/test/fixture.ts";
import { Spool } from "../../packages/formats/src/spool.ts";
import { endingOf, storedFormat } from "../../packages/formats/src/stored/index.ts";
import { contentOf } from "../../packages/storage/src/index.ts";
import { startGcs } from "../../packages/testkit/src/gcs/index.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { expectCount, type Measurement, measure, type Row, sideBySide, whole } from "./measure.ts";

const SYNCS = 4380;
const FEW_SYNCS = 10;
const MESSAGES_IN_SYNC = 5;
const HOUR_MS = 3_600_000;
const STREAM = "channel_messages";
const KEPT_RUNS = 100;

interface Archive {
  out: string;
  gapless(command: string): Promise<Measurement>;
  close(): Promise<void>;
}

/** One real sync of all the messages, whose part is then cut into one for each hour. Real syncs would take two hours. */
async function agedArchive(
  format: string,
  syncs: number,
  place: "folder" | "bucket" = "folder",
): Promise<Archive> {
  const [slack, gcs, folder] = [await startSlack(), await startGcs(), scratchFolder()];
  populate(slack.workspace, { messages: syncs * MESSAGES_IN_SYNC, channels: 1, threaded: 0 });
  const [file, out] = [join(folder, "slack.yaml"), join(folder, "out")];
  // The look-back then lists as few messages in a large workspace as in a small one.
  const config = {
    ...slack.config,
    max_requests_per_second: 0,
    lookback_window: 0,
    recheck_pages_per_sync: 0,
  };
  const connect = (to: string): void =>
    writeFileSync(file, JSON.stringify({ source: "slack", config, streams: ["users", STREAM], to, format }));
  const gapless = (command: string): Promise<Measurement> =>
    measure({ command: [process.execPath, GAPLESS, command, file], env: { ...slack.env, ...gcs.env } });
  connect("out");
  await gapless("sync");
  await cutIntoHours(join(out, STREAM), syncs);
  // The next sync records the parts that it finds.
  rmSync(join(out, "_gapless/files.json"));
  const runs = JSON.parse(readFileSync(join(out, "_gapless/runs.json"), "utf8"));
  runs.runs = Array(Math.min(syncs, KEPT_RUNS)).fill(runs.runs[0]);
  writeFileSync(join(out, "_gapless/runs.json"), JSON.stringify(runs));
  if (place === "bucket") {
    for (const entry of readdirSync(out, { recursive: true, withFileTypes: true })) {
      const path = join(entry.parentPath, entry.name);
      if (entry.isFile()) gcs.bucket.put(path.slice(folder.length + 1), readFileSync(path));
    }
    connect("gs://archive/out");
  }
  await gapless("sync");
  return { out, gapless, close: async () => void (await Promise.all([slack.close(), gcs.close()])) };
}

/** The whole part goes to a folder "one" beside the archive. */
async function cutIntoHours(folder: string, hours: number): Promise<void> {
  const [name = ""] = readdirSync(folder);
  const ending = endingOf(name) ?? "";
  const format = await storedFormat(ending);
  const cut = async (bytes: Buffer, from: number, to: number): Promise<Buffer> => {
    const spool = new Spool();
    let row = -1;
    await format.merge([contentOf(bytes)], () => ++row >= from && row < to, spool);
    return spool.read(0, spool.size).finally(() => spool.discard());
  };
  const write = async (bytes: Buffer, firstHour: number, count: number): Promise<void> => {
    if (count > 1) {
      const half = Math.floor(count / 2);
      await write(await cut(bytes, 0, half * MESSAGES_IN_SYNC), firstHour, half);
      return write(await cut(bytes, half * MESSAGES_IN_SYNC, Infinity), firstHour + half, count - half);
    }
    const time = Date.now() - (hours - firstHour) * HOUR_MS;
    writeFileSync(
      join(folder, `${new Date(time).toISOString().slice(0, 10).replaceAll("-", "_")}_${time}_0${ending}`),
      bytes,
    );
  };
  mkdirSync(join(folder, "../../one"));
  cpSync(join(folder, name), join(folder, "../../one", name));
  await write(readFileSync(join(folder, name)), 0, hours);
  rmSync(join(folder, name));
}

/** Reads all columns of the view. */
async function query(sql: string, rows: number): Promise<Measurement> {
  const database = await openViews(sql);
  const started = performance.now();
  await database.run(`CREATE TABLE copy AS FROM ${STREAM}`);
  const seconds = (performance.now() - started) / 1000;
  expectCount(
    "The view",
    Number((await database.runAndReadAll("SELECT count(*) FROM copy")).getRows()[0]?.[0]),
    rows,
  );
  database.closeSync();
  return { seconds, peakMb: 0, standInLoad: 0, output: "" };
}

export async function compaction(runs: number, scale: number): Promise<Row[]> {
  const syncs = Math.round(SYNCS * scale);
  const rows: Row[] = [];
  for (const format of ["jsonl", "csv", "avro", "parquet"]) {
    const { out, gapless, close } = await agedArchive(format, syncs);
    const sql = readFileSync((await gapless("views")).output, "utf8");
    const messages = syncs * MESSAGES_IN_SYNC;
    // DuckDB from npm does not read Avro.
    const before = format === "avro" ? undefined : await query(sql, messages);
    const { seconds, peakMb } = await gapless("compact");
    expectCount("The compacted stream", readdirSync(join(out, STREAM)).length, 1);
    const work = `compact of ${whole(syncs)} parts of ${format}, in ${seconds.toFixed(1)} s: peak MB`;
    rows.push({ work, gapless: whole(peakMb), other: "512", ratio: peakMb / 512, bar: { atMost: 1 } });
    await close();
    if (!before) continue;
    const { after, one } = await sideBySide(3 * runs, {
      after: () => query(sql, messages),
      one: () => query(sql.replaceAll(join(out, STREAM), join(out, "../one")), messages),
    });
    rows.push({
      work: `A query of it, which took ${before.seconds.toFixed(1)} s before: seconds`,
      gapless: after.seconds.toFixed(2),
      other: `one file: ${one.seconds.toFixed(2)}`,
      ratio: after.seconds / one.seconds,
      bar: { atMost: 1.5 },
    });
  }
  return rows;
}

export async function ageing(runs: number, scale: number): Promise<Row[]> {
  const syncs = Math.round(SYNCS * scale);
  const rows: Row[] = [];
  for (const place of ["folder", "bucket"] as const) {
    const [young, old] = [
      await agedArchive("jsonl", FEW_SYNCS, place),
      await agedArchive("jsonl", syncs, place),
    ];
    for (const command of ["sync", "status"]) {
      const result = await sideBySide(3 * runs, {
        young: () => young.gapless(command),
        old: () => old.gapless(command),
      });
      rows.push({
        work: `${command === "sync" ? "An idle sync" : command} after ${whole(syncs)} syncs, in a ${place}: seconds`,
        gapless: result.old.seconds.toFixed(2),
        other: `after ${FEW_SYNCS}: ${result.young.seconds.toFixed(2)}`,
        ratio: result.old.seconds / result.young.seconds,
        bar: { atMost: 1.5 },
      });
    }
    await Promise.all([young.close(), old.close()]);
  }
  return rows;
}
