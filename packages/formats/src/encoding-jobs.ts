import type { AvroJob } from "./avro/blocks.ts";
import type { ParquetJob } from "./parquet/row-groups.ts";
import type { Encoded } from "./typed/typed-stream.ts";

/** On this thread, which must run one job at a time. */
export async function runJob(job: AvroJob | ParquetJob): Promise<Encoded> {
  return job.format === "Avro"
    ? (await import("./avro/blocks.ts")).encodeBlocks(job)
    : (await import("./parquet/row-groups.ts")).encodeRowGroups(job);
}
