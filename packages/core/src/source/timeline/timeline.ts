import type * as z from "zod";
import { Batch } from "../batch.ts";
import { Ledger, type Ledgered } from "../ledger.ts";
import { Dormancy } from "../listing/dormancy.ts";
import type { Stream } from "../run.ts";
import { batchSizeOf, type PartitionWork, Schedule } from "../schedule.ts";
import type { PartitionState } from "../state/format.ts";
import type { Clock, ImportedRange, Partition, Timeline } from "../streams.ts";
import { floorOf } from "./plans.ts";
import { BEGINNING, complete } from "./ranges.ts";
import { recheck } from "./recheck.ts";
import { TimelineWork } from "./work.ts";

const DAY_MS = 86_400_000;
// Of the recheck budget, so that one long partition does not leave the others without a last look.
const LAST_LOOK_PAGES = 3;

/** A stream of ordered items in partitions, read newest first, with the ranges tracked by core. */
export function timeline<Service, Schema extends z.ZodType, Part extends Partition, Item>(
  stream: Timeline<Service, Schema, Part, Item>,
): Stream<Service> {
  const { clock, listings } = stream;
  const rereads = Boolean(stream.changedAt ?? stream.hidesChanges ?? stream.version);
  return {
    ...stream,
    kind: "timeline",
    rereads: stream.changedAt !== undefined,
    async read(run) {
      const { service, settings } = run;
      const listed = new Map<string, Part>();
      const partitions = async (_: Service, notes: ReadonlyMap<string, string>): Promise<Partition[]> => {
        for (const partition of await stream.partitions(service, notes)) listed.set(partition.id, partition);
        return [...listed.values(), ...((await listings?.all(service)) ?? [])];
      };
      const adopt: Ledgered<Service, Partition>["adopt"] = (saved) => {
        const rangeOf = stream.importState?.(saved);
        if (!clock || !rangeOf) return undefined;
        return ({ id }) => {
          const partition = listed.get(id);
          return partition && imported(rangeOf(partition), clock, settings.start_date);
        };
      };
      const ledger = await Ledger.open<Service, Partition>({ ...stream, adopt, partitions }, run);
      const batch = new Batch(run.emitter, batchSizeOf(run));
      const passStart = await run.passStart();
      const lookbackMs = run.refresh || !rereads ? 0 : settings.lookback_window * DAY_MS;
      const horizon = { clock, startDate: settings.start_date, lookbackMs, passStart };
      const shared = { stream, service, batch, passStart, fingerprints: ledger.fingerprints };
      const pageSize = stream.size ? Infinity : stream.pageSize;
      const schedule = new Schedule<PartitionWork>(run, ledger, batch, pageSize);

      type Work = TimelineWork<Service, Part, Item>;
      const workOn = (partition: Part, state: PartitionState, warn = run.warn): Work => {
        const { relist } = partition;
        const own = relist === undefined ? lookbackMs : { never: 0, always: Infinity }[relist];
        return new TimelineWork({ ...shared, partition, state, warn }, { ...horizon, lookbackMs: own });
      };
      let rechecksLeft = run.refresh ? 0 : settings.recheck_pages_per_sync;
      const recheckIn = async (works: Work[], most: number): Promise<void> => {
        // Taken up front, since listings ask side by side.
        const allowance = Math.min(most, rechecksLeft);
        rechecksLeft -= allowance;
        const spent = allowance > 0 ? await recheck({ works, schedule, batch, horizon }, allowance) : 0;
        rechecksLeft += allowance - spent;
      };
      const lastLook = (work: Work): Promise<void> => recheckIn([work], LAST_LOOK_PAGES);
      const busy = new Set(listed.keys());
      const dormant =
        listings &&
        clock &&
        new Dormancy({ listings, run, ledger, batch, schedule, clock, pageSize, busy, workOn, lastLook });

      const all = ledger.entries.flatMap(({ partition: { id }, state }) => {
        const partition = listed.get(id);
        return partition ? workOn(partition, state) : (dormant?.works.get(id) ?? []);
      });
      const isDone = await schedule.serve(all);
      if (!run.refresh) await dormant?.vouch();
      if (!isDone) return;
      ledger.header.refresh = undefined;
      await recheckIn(
        all.filter((work) => work instanceof TimelineWork),
        Infinity,
      );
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
