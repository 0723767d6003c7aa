// Pipes chat records into the built destinations, and prints each run's peak memory. Linux only.
// Usage: node scripts/bench/destination-memory.ts [--mb 2048] [--only parquet]
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { startGcs } from "../../packages/testkit/src/gcs/index.ts";
import { finished, scratchFolder, startConnector } from "../../packages/testkit/src/index.ts";
import { CHAT_SCHEMA, chatLines } from "./chat-records.ts";

interface Case {
  format: string;
  streams: number;
  store: "local" | "gcs";
}

const MB = 2 ** 20;
const LIMIT_MB = 512;
/** Sent over and over, so that making records takes no core from the destination. */
const SAMPLE_RECORDS = 100_000;
const CASES: Case[] = [
  ...["JSONL", "CSV", "Avro", "Parquet"].flatMap((format) =>
    [1, 200].map((streams): Case => ({ format, streams, store: "local" })),
  ),
  { format: "Parquet", streams: 200, store: "gcs" },
];

async function measure({ format, streams, store }: Case, inputMb: number): Promise<Record<string, unknown>> {
  const names = Array.from({ length: streams }, (_, index) => `chat_${index}`);
  const sample = Buffer.from([...chatLines(names).take(SAMPLE_RECORDS)].join(""));
  const rounds = Math.ceil((inputMb * MB) / sample.length);
  const folder = scratchFolder();
  const peakFile = join(folder, "peak");
  // maxRSS would start at the size of this process, which forks the destination.
  const probe = `import fs from "node:fs"; process.on("exit", () => fs.writeFileSync(${JSON.stringify(peakFile)}, fs.readFileSync("/proc/self/status")))`;
  const gcs = await startGcs();
  const location = {
    local: { destination_path: folder },
    gcs: {
      gcs_bucket_name: gcs.bucket.name,
      gcs_bucket_path: "",
      credential: { credential_type: "APPLICATION_DEFAULT" },
    },
  }[store];
  const started = performance.now();
  const child = startConnector(`destination-${store}`, "write", {
    config: { ...location, format: { format_type: format } },
    catalog: { streams: names.map((name) => ({ stream: { name, json_schema: CHAT_SCHEMA } })) },
    env: gcs.env,
    nodeOptions: ["--import", `data:text/javascript,${encodeURIComponent(probe)}`],
  });
  const input = [...Array.from({ length: rounds }, () => sample), '{"type":"STATE","state":{"data":{}}}\n'];
  const [run] = await Promise.all([finished(child), pipeline(input, child.stdin)]);
  const seconds = (performance.now() - started) / 1000;
  const records = rounds * SAMPLE_RECORDS;
  if (run.exitCode !== 0 || run.states[0]?.destinationStats?.recordCount !== records) {
    throw new Error(`The run did not store every record:\n${run.stdout}${run.stderr}`);
  }
  const peakMb = Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(peakFile, "utf8"))?.[1]) / 1024);
  if (!(peakMb < LIMIT_MB)) process.exitCode = 1;
  await gcs.close();
  rmSync(folder, { recursive: true });
  return { format, streams, store, "peak MB": peakMb, "records/s": Math.round(records / seconds) };
}

const { values } = parseArgs({
  options: { mb: { type: "string", default: "2048" }, only: { type: "string" } },
});
const results: Record<string, unknown>[] = [];
for (const each of CASES) {
  if (values.only && each.format.toLowerCase() !== values.only.toLowerCase()) continue;
  results.push(await measure(each, Number(values.mb)));
}
console.table(results);
