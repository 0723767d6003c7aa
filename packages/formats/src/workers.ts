import { once } from "node:events";
import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import type { AvroJob } from "./avro/blocks.ts";
import { runJob } from "./encoding-jobs.ts";
import type { EncodedGroups, ParquetJob } from "./parquet/row-groups.ts";
import { keepSpare } from "./typed/spare-buffer.ts";
import type { Encoded } from "./typed/typed-stream.ts";

// A connector's build puts the worker beside its other files, as JavaScript.
const ENTRY = new URL(`encoding-worker${extname(import.meta.url)}`, import.meta.url);
/** Each holds a row group, so a third would not fit the memory budget. */
const limit = pLimit(Math.min(2, availableParallelism()));
/** A worker's temporary files are closed by the main thread, once it has read them. */
const OPTIONS = { resourceLimits: { maxYoungGenerationSizeMb: 24 }, trackUnmanagedFds: false };
/** A worker holds some 60 MB even when it is idle. While input comes fast, none waits this long. */
const LONGEST_IDLE_MS = 300;
/** Each with the timer that will end it. */
const idle = new Map<Worker, NodeJS.Timeout>();

const onThisThread = pLimit(1);
/** Starting a worker takes longer than encoding this much, and most syncs bring less. */
let bytesBeforeWorkers = 2 ** 18;

function takeWorker(): Worker {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    worker.ref();
    return worker;
  }
  return new Worker(ENTRY, OPTIONS);
}

function giveBack(worker: Worker): void {
  const end = (): void => {
    idle.delete(worker);
    void worker.terminate();
  };
  worker.unref();
  idle.set(worker, setTimeout(end, LONGEST_IDLE_MS).unref());
}

/** Takes the job's bytes over. All but the first few of a run are encoded on another thread. */
export function encodeInWorker(job: ParquetJob): Promise<EncodedGroups>;
export function encodeInWorker(job: AvroJob): Promise<Encoded>;
export function encodeInWorker(job: AvroJob | ParquetJob): Promise<Encoded> {
  bytesBeforeWorkers -= job.packed.length;
  if (bytesBeforeWorkers > 0) return onThisThread(runJob, job);
  return limit(async () => {
    const worker = takeWorker();
    worker.postMessage(job, [job.packed.buffer]);
    const [{ encoded, spent }] = await once(worker, "message");
    keepSpare(spent);
    giveBack(worker);
    return encoded;
  });
}
