// All columns of a view of Slack messages, beside DuckDB's own read of the same files.
import { rmSync } from "node:fs";
import {
  archiveViews,
  CatalogStream,
  destinationOf,
  recordSchemas,
} from "../../packages/archive/src/index.ts";
import { openViews } from "../../packages/cli/test/duckdb.ts";
import { runConnector, scratchFolder, seeded } from "../../packages/testkit/src/index.ts";
import { inputOf } from "./destinations.ts";
import { expectCount, fileFlags, measure, ours, type Row, whole } from "./measure.ts";

const STREAM = "channel_messages";
const WORDS = "the build is green again after lunch please review déploiement 数据 🙂 ship it".split(" ");
/** So many messages are stored a second time. */
const REPEATED = 0.05;

/** Each has blocks. Some have reactions, an edit, or a field that the schema does not declare. */
function* messageLines(distinct: number): Generator<string, never> {
  const random = seeded(1);
  for (let index = 0; ; index++) {
    const id = index % distinct;
    const ts = `${1_700_000_000 + id * 7}.000100`;
    const user = `U${1000 + random.below(300)}`;
    const text = Array.from({ length: 5 + random.below(25) }, () => random.pick(WORDS)).join(" ");
    const section = { type: "rich_text_section", elements: [{ type: "text", text }] };
    const data = {
      type: "message",
      channel_id: `C${1000 + (id % 40)}`,
      ts,
      float_ts: Number(ts),
      user,
      text,
      team: "T1000",
      client_msg_id: random.below(2 ** 30).toString(16),
      blocks: [{ type: "rich_text", block_id: random.below(2 ** 24).toString(36), elements: [section] }],
      ...(random.below(5) === 0 && { reactions: [{ name: "eyes", count: 1, users: [user] }] }),
      ...(random.below(20) === 0 && { edited: { user, ts } }),
      ...(random.below(20) === 0 && { not_declared: true }),
    };
    const record = { stream: STREAM, data, emitted_at: 1_790_000_000_000 + index };
    yield `${JSON.stringify({ type: "RECORD", record })}\n`;
  }
}

/** Gives the SQL of its views. */
async function archiveOf(folder: string, count: number, distinct: number): Promise<string> {
  const { messages } = await runConnector("source-slack", "discover", {
    config: { api_token: "xoxb-dummy" },
    env: { GAPLESS_API_URL: "http://127.0.0.1:9" },
  });
  const stream = CatalogStream.parse(messages[0]?.catalog?.streams.find(({ name }) => name === STREAM));
  const destination = destinationOf(folder, "parquet", {});
  await recordSchemas(await destination.open(), [stream], destination.config);
  const { file } = await inputOf(count, messageLines(distinct).take(count));
  const catalog = { streams: [{ stream, sync_mode: "incremental", destination_sync_mode: "append" }] };
  const flags = fileFlags({ config: destination.config, catalog });
  await measure({ command: [...ours("destination-local"), "write", ...flags], input: file });
  rmSync(file);
  return archiveViews(destination, { name: "slack" }, { dialect: "duckdb" });
}

export async function viewsBesideDuckdb(runs: number, scale: number): Promise<Row[]> {
  const count = Math.round(1_000_000 * scale);
  const distinct = Math.round(count * (1 - REPEATED));
  const folder = scratchFolder();
  const database = await openViews(await archiveOf(folder, count, distinct));
  const queries = {
    view: `FROM ${STREAM}`,
    direct: `FROM read_parquet('${folder}/${STREAM}/*.parquet') QUALIFY row_number() OVER (PARTITION BY channel_id, ts ORDER BY _airbyte_emitted_at DESC) = 1`,
  };
  const timings: { side: string; seconds: number; "processor seconds": number }[] = [];
  for (let round = 1; round <= runs; round++) {
    for (const [side, query] of Object.entries(queries)) {
      const [started, usage] = [performance.now(), process.cpuUsage()];
      const made = await database.runAndReadAll(`CREATE TABLE copied AS ${query}`);
      const { user, system } = process.cpuUsage(usage);
      const timing = {
        seconds: (performance.now() - started) / 1000,
        "processor seconds": (user + system) / 1e6,
      };
      timings.push({ side, ...timing });
      console.error(`  ${side}, run ${round}: ${timing.seconds.toFixed(2)} s`);
      expectCount(side, Number(made.getRows()[0]?.[0]), distinct);
      await database.run("DROP TABLE copied");
    }
  }
  database.closeSync();
  return (["seconds", "processor seconds"] as const).map((unit) => {
    const [view = Number.NaN, direct = Number.NaN] = Object.keys(queries).map((side) => {
      const own = timings.filter((timing) => timing.side === side).map((timing) => timing[unit]);
      return own.sort((a, b) => a - b)[Math.floor(own.length / 2)];
    });
    return {
      work: `All columns of a view over ${whole(count)} Parquet rows: ${unit}`,
      gapless: view.toFixed(1),
      other: `DuckDB's direct read: ${direct.toFixed(1)}`,
      ratio: view / direct,
      bar: { atMost: 3 },
    };
  });
}
