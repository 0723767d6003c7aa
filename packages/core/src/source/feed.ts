import type * as z from "zod";
import { Batch } from "./batch.ts";
import { FeedReader } from "./feed-reader.ts";
import { Ledger } from "./ledger.ts";
import type { Stream } from "./run.ts";
import { batchSizeOf, type PartitionWork, Schedule } from "./schedule.ts";
import type { Feed, Partition } from "./streams.ts";

/** A stream that is read through the service's change token alone. */
export function feed<Service, Schema extends z.ZodType, Part extends Partition>(
  stream: Feed<Service, Schema, Part>,
): Stream<Service> {
  return {
    ...stream,
    kind: "feed",
    async read(run) {
      const ledger = await Ledger.open(stream, run);
      const batch = new Batch(run.emitter, batchSizeOf(run));
      const shared = { service: run.service, batch, passStart: await run.passStart(), warn: run.warn };
      const works = ledger.entries.map((entry): PartitionWork => {
        const reader = new FeedReader(stream, { ...shared, ...entry });
        // A first listing that is under way is backfill: other partitions' fresh changes go before it.
        const isListing = entry.state.feed !== undefined && entry.state.feed.at === undefined;
        const step = async (): Promise<void> => {
          work.hasBackfill = await reader.step();
        };
        const head = isListing ? async (): Promise<void> => {} : step;
        const work = { state: entry.state, hasBackfill: isListing, head, backfill: step };
        return work;
      });
      if (await new Schedule(run, ledger, batch, stream.pageSize).serve(works))
        ledger.header.refresh = undefined;
    },
  };
}
