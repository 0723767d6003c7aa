import type { z } from "zod";
import { Batch } from "../batch.ts";
import { Ledger, type Ledgered } from "../ledger.ts";
import type { Stream } from "../run.ts";
import { batchSizeOf, Schedule } from "../schedule.ts";
import type { PartitionState } from "../state/format.ts";
import type { Clock, ImportedRange, Partition, Timeline } from "../streams.ts";
import { floorOf } from "./plans.ts";
import { BEGINNING, complete } from "./ranges.ts";
import { recheck } from "./recheck.ts";
import { TimelineWork } from "./work.ts";

const DAY_MS = 86_400_000;

/** A stream of ordered items in partitions, read newest first, with the ranges tracked by core. */
export function timeline<Service, Schema extends z.ZodType, Part extends Partition, Item>(
  stream: Timeline<Service, Schema, Part, Item>,
): Stream<Service> {
  const { clock } = stream;
  const rereads = Boolean(stream.changedAt ?? stream.hidesChanges ?? stream.version);
  return {
    ...stream,
    kind: "timeline",
    rereads: stream.changedAt !== undefined,
    async read(run) {
      const { service, settings, warn } = run;
      const adopt: Ledgered<Service, Part>["adopt"] = (saved) => {
        const rangeOf = stream.importState?.(saved);
        return clock && rangeOf && ((partition) => imported(rangeOf(partition), clock, settings.start_date));
      };
      const ledger = await Ledger.open({ ...stream, adopt }, run);
      const batch = new Batch(run.emitter, batchSizeOf(run));
      const passStart = await run.passStart();
      const lookbackMs = run.refresh || !rereads ? 0 : settings.lookback_window * DAY_MS;
      const horizon = { clock, startDate: settings.start_date, lookbackMs, passStart };
      const shared = { stream, service, batch, passStart, warn, fingerprints: ledger.fingerprints };
      const works = ledger.entries.map((entry) => {
        const { relist } = entry.partition;
        const own = relist === undefined ? lookbackMs : { never: 0, always: Infinity }[relist];
        return new TimelineWork({ ...shared, ...entry }, { ...horizon, lookbackMs: own });
      });

      const schedule = new Schedule<(typeof works)[number]>(
        run,
        ledger,
        batch,
        stream.size ? Infinity : stream.pageSize,
      );
      if (!(await schedule.serve(works))) return;
      ledger.header.refresh = undefined;
      if (!run.refresh) await recheck({ works, schedule, batch, horizon }, settings.recheck_pages_per_sync);
    },
  };
}

/** Another connector read everything from its start date to its cursor, no later than the cursor's time. */
function imported(
  range: ImportedRange | undefined,
  clock: Clock,
  configured: number | undefined,
): Partial<PartitionState> | undefined {
  if (!range) return undefined;
  const startDate = configured ?? range.defaultStart;
  const at = clock.timeOf(range.newest);
  const oldest = floorOf({ clock, startDate });
  const passes = [{ oldest: BEGINNING, at: at + 1 }];
  const ranges = complete([], { newest: range.newest, oldest, newestTime: at, oldestTime: startDate ?? at });
  return { ranges, passes, deepPasses: passes, importedAt: at + 1 };
}
