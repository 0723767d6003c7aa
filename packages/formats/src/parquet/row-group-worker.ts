// The entry of a worker thread. A failure here ends the thread, which fails the job.
import { parentPort } from "node:worker_threads";
import { encodeRowGroups, type RowGroupJob } from "./row-groups.ts";

parentPort?.on("message", async (job: RowGroupJob) => {
  const encoded = await encodeRowGroups(job);
  parentPort?.postMessage(encoded, [encoded.bytes.buffer]);
});
