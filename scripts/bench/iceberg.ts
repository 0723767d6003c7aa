// Iceberg tables: appending beside plain Parquet, deduplicating beside pyiceberg, and what many syncs leave.
import { cpSync, readFileSync, rmSync, statSync } from "node:fs";
import { hintedMetadata, listTable } from "../../packages/testkit/src/iceberg/index.ts";
import { scratchFolder } from "../../packages/testkit/src/index.ts";
import { callPython, startRestServer } from "../interop/iceberg-tools.ts";
import { CHAT_SCHEMA, chatLines } from "./chat-records.ts";
import { FORMATS, gapless, type Input, inputOf, rateRow } from "./destinations.ts";
import {
  expectCount,
  fileFlags,
  type Measurement,
  measure,
  ours,
  type Row,
  sideBySide,
  whole,
} from "./measure.ts";

const DEDUPE = { destination_sync_mode: "append_dedup", primary_key: [["id"]], cursor_field: ["sent_at"] };
const COLUMNS = Object.keys(CHAT_SCHEMA.properties);
const EDITED = "edited_at IS NOT NULL";
/** A table has this many rows for each record that is merged into it. */
const ROWS_PER_CHANGE = 50;
const RECORDS_PER_SYNC = 20;

const tableIn = (warehouse: string): string => `${warehouse}/bench/chat`;
const edited = (line: string): string =>
  line.replace('"edited_at":null', '"edited_at":"2026-01-01T00:00:00Z"');

function sync(warehouse_location: string, input: Input, mode: object = {}): Promise<Measurement> {
  const config = { warehouse_location, namespace: "bench", catalog_type: { catalog_type: "FILESYSTEM" } };
  const catalog = { streams: [{ stream: { name: "chat", json_schema: CHAT_SCHEMA }, ...mode }] };
  return measure({
    command: [...ours("destination-gcs-data-lake"), "write", ...fileFlags({ config, catalog })],
    input: input.file,
  });
}

/** Has DuckDB count the table's rows, their ids, and the edited ones. */
async function expectRows(table: object, rows: number, editedRows: number): Promise<void> {
  const counts = (await callPython("count", { ...table, where: EDITED })) as number[];
  for (const [index, expected] of [rows, rows, editedRows].entries())
    expectCount("The table", counts[index] ?? 0, expected);
}

export async function tableAppends(runs: number, scale: number): Promise<Row[]> {
  const input = await inputOf(1_000_000 * scale);
  const result = await sideBySide(runs, {
    Parquet: gapless(input, FORMATS.parquet),
    async "an Iceberg table"() {
      const warehouse = scratchFolder();
      const measured = await sync(warehouse, input);
      await expectRows({ folder: tableIn(warehouse) }, input.count, 0);
      rmSync(warehouse, { recursive: true });
      return measured;
    },
  });
  return [rateRow(input, result, "an Iceberg table", "Parquet", 0.8)];
}

/** Half of the changes edit rows from all over the table, so that no file or row group can be skipped. Half are new. */
async function deduplicationOf(
  rows: number,
): Promise<{ warehouse: string; changes: Input; run(): Promise<Measurement> }> {
  const [warehouse, saved, half] = [scratchFolder(), scratchFolder(), rows / ROWS_PER_CHANGE / 2];
  const history = await inputOf(rows);
  await sync(warehouse, history, DEDUPE);
  rmSync(history.file);
  cpSync(warehouse, saved, { recursive: true });
  const lines = chatLines(["chat"])
    .take(rows + half)
    .flatMap((line, index) => (index >= rows ? [line] : index % (rows / half) === 0 ? [edited(line)] : []));
  const changes = await inputOf(2 * half, lines);
  async function run(): Promise<Measurement> {
    const measured = await sync(warehouse, changes, DEDUPE);
    await expectRows({ folder: tableIn(warehouse) }, rows + half, half);
    rmSync(warehouse, { recursive: true });
    cpSync(saved, warehouse, { recursive: true });
    return measured;
  }
  return { warehouse, changes, run };
}

export async function tableDeduplication(runs: number, scale: number): Promise<Row[]> {
  const rows = 5_000_000 * scale;
  const { warehouse, changes, run } = await deduplicationOf(rows);
  const changed = scratchFolder();
  await sync(changed, changes);
  const server = await startRestServer(scratchFolder());
  let copies = 0;
  const result = await sideBySide(runs, {
    Gapless: run,
    // Only its call of upsert is timed, on records that it has in memory already.
    async pyiceberg() {
      const table = { uri: server.uri, name: `bench.chat${++copies}`, columns: COLUMNS };
      await callPython("copy", { ...table, original: tableIn(warehouse) });
      const seconds = Number(await callPython("upsert", { ...table, changes: tableIn(changed) }));
      await expectRows(table, rows + changes.count / 2, changes.count / 2);
      return { seconds, peakMb: Number.NaN, standInLoad: 0, output: "" };
    },
  }).finally(server.close);
  const { seconds, peakMb } = result.Gapless;
  return [
    {
      work: `${whole(changes.count)} records deduplicated into ${whole(rows)} rows: seconds`,
      gapless: seconds.toFixed(1),
      other: `pyiceberg's upsert: ${result.pyiceberg.seconds.toFixed(1)}`,
      ratio: result.pyiceberg.seconds / seconds,
      bar: { atLeast: 3 },
    },
    {
      work: "The same: peak MB",
      gapless: whole(peakMb),
      other: "512",
      ratio: peakMb / 512,
      bar: { atMost: 1 },
    },
  ];
}

/** Each sync is a process of its own, with new records and an edit of an old one. It runs once, whatever `runs` is. */
export async function tableUpkeep(_runs: number, scale: number): Promise<Row[]> {
  const syncs = 2000 * scale;
  const [many, one] = [scratchFolder(), scratchFolder()];
  const lines = [...chatLines(["chat"]).take(syncs * RECORDS_PER_SYNC)];
  let [mostFiles, mostBytes] = [0, 0];
  for (let index = 0; index < syncs; index++) {
    const old = (index * RECORDS_PER_SYNC) / 2;
    lines[old] = edited(lines[old] ?? "");
    const sent = [...lines.slice(index * RECORDS_PER_SYNC, (index + 1) * RECORDS_PER_SYNC), lines[old]];
    await sync(many, await inputOf(sent.length, sent), DEDUPE);
    const metadata = `${tableIn(many)}/metadata`;
    const version = readFileSync(`${metadata}/version-hint.text`, "utf8");
    mostBytes = Math.max(mostBytes, statSync(`${metadata}/v${version}.metadata.json`).size);
    mostFiles = Math.max(mostFiles, (await listTable(hintedMetadata(tableIn(many)))).dataFiles.length);
  }
  await sync(one, await inputOf(lines.length, lines), DEDUPE);
  const timesOf = async (warehouse: string): Promise<Record<string, number>> => {
    await expectRows({ folder: tableIn(warehouse) }, lines.length, syncs);
    return (await callPython("time_reads", { folder: tableIn(warehouse) })) as Record<string, number>;
  };
  const [manyTimes, oneTimes] = [await timesOf(many), await timesOf(one)];
  const { dataFiles, deleteFiles } = await listTable(hintedMetadata(tableIn(many)));
  console.error(`  At the end: ${dataFiles.length} data files and ${deleteFiles.length} delete files`);
  return [
    {
      work: `${whole(syncs)} small syncs: most data files after any`,
      gapless: whole(mostFiles),
      other: "100",
      ratio: mostFiles / 100,
      bar: { atMost: 1 },
    },
    {
      work: "The same: largest metadata.json, kB",
      gapless: whole(mostBytes / 1000),
      other: "1,000",
      ratio: mostBytes / 1e6,
      bar: { atMost: 1 },
    },
    ...Object.entries(manyTimes).map(([reader, seconds]) => ({
      work: `The same: a full read by ${reader}, ms`,
      gapless: whole(seconds * 1000),
      other: `one file: ${whole((oneTimes[reader] ?? 0) * 1000)}`,
      ratio: seconds / (oneTimes[reader] ?? 0),
      bar: { atMost: 3 },
    })),
  ];
}
