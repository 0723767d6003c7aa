// The entry of a worker thread. A failure here ends the thread, which fails the job.
import { parentPort } from "node:worker_threads";
import type { AvroJob } from "./avro/blocks.ts";
import { runJob } from "./encoding-jobs.ts";
import type { ParquetJob } from "./parquet/row-groups.ts";

parentPort?.on("message", async (job: AvroJob | ParquetJob) => {
  const encoded = await runJob(job);
  const spent = job.packed.buffer;
  parentPort?.postMessage({ encoded, spent }, [encoded.bytes.buffer, spent]);
});
