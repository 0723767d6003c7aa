import { applyAgeing } from "../plan/ageing.ts";
import { applyDownloadLimit, labelOf } from "../plan/aside.ts";
import { applyFloor, inheritance } from "../plan/listing.ts";
import { importedState, matchPartitions } from "../plan/opening.ts";
import { floorOf } from "../plan/rules.ts";
import { isNewlyUnlisted, markUnlisted, wasOnlyRefused } from "../plan/unlisted.ts";
import { someNames } from "../plan/wording.ts";
import { correctTimes, timeToStore } from "../plan/wrong-clock.ts";
import { unreadableState } from "../state/format.ts";
import type { PartitionState, StreamState } from "../state/state.ts";
import { StateStore } from "../state/store.ts";
import type { IncrementalReader } from "../streams/reader.ts";
import type { Partition } from "../streams/stream.ts";
import type { ImportedRange } from "../streams/timeline.ts";
import { checkAccount } from "./account.ts";
import { dropOutgrownDigests } from "./comparison.ts";
import { ListingsRead } from "./listing.ts";
import { readPartition, workOn } from "./partition.ts";
import { recheck } from "./recheck.ts";
import { isTimeline } from "./scan.ts";
import { listParts, type StreamRun, unlessOutOfTime } from "./stream-run.ts";
import { type IncrementalSync, partitionTrouble, type Work } from "./stream-sync.ts";

type ById = ReadonlyMap<string, Partition>;
type Import = (partition: Partition) => ImportedRange | undefined;

const DAY_MS = 86_400_000;

interface Listed {
  partitions: ById;
  listings: ById;
}

/** Reads a timeline or a feed: every partition's head, gaps and second tries, and then the rechecks. */
export async function readIncremental(run: StreamRun, reader: IncrementalReader): Promise<void> {
  const { own, foreign, refresh, missing } = run;
  const { name, settings, scheduler, files, erasure } = run.sync;
  const imported = foreign && reader.timeline?.importState(foreign);
  if (foreign && !imported)
    throw unreadableState(name, "it is neither Gapless's state nor one that can be imported");
  const isResumed = !refresh || (refresh.mayResume && own?.refresh === refresh.id);
  const resumed = (isResumed && own) || { partitions: [] };
  const saved: StreamState =
    resumed.listsFiles && files?.downloads ? { account: resumed.account, partitions: [] } : resumed;
  const signedIn = await unlessOutOfTime(run, async () => ({
    account: await checkAccount(run, saved.account),
  }));
  if (!signedIn) return own && run.track(new StateStore(own));
  const { account } = signedIn;

  const byId = (all: readonly Partition[] = []): ById =>
    new Map((erasure?.toRead(all) ?? all).map((each) => [each.id, each]));
  const listed = await listParts(run, async () => ({
    partitions: byId(await reader.partitions(saved, refresh !== undefined)),
    listings: byId(await reader.timeline?.listings?.all()),
  }));
  if (!listed) return run.track(new StateStore({ ...saved, account, aside: missing.aside }));

  const start = await run.passStart();
  const compared = settings.track_changes && !refresh ? reader.timeline?.compared : undefined;
  const known = erasure?.withIds(saved, listed.partitions.keys()) ?? saved;
  const limits = { keptFrom: settings.kept?.from, startDate: settings.start_date };
  const young = applyAgeing(known, { ...limits, partitions: listed.partitions }, reader.timeline?.traits);
  const corrected = correctTimes(young, start, reader.timeline?.traits);
  const store = new StateStore({
    account,
    start: settings.start_date,
    agedBefore: young.agedBefore,
    refresh: refresh?.id,
    listsFiles: (files && !files.downloads) || undefined,
    lastSync: timeToStore(start, corrected.lastSync),
    versions: young.versions,
    digests: compared && young.digests,
    aside: missing.aside,
    partitions: firstStates(corrected.partitions, listed, {
      reader,
      imported,
      startDate: settings.start_date,
    }).map((state) => applyDownloadLimit(state, files?.downloads?.limitBytes ?? 0)),
  });
  run.track(store);
  const reading = (): Promise<void> =>
    readAll(
      {
        ...run.sync,
        reader,
        store,
        compared,
        passStart: start.at,
        occasion: {
          now: start.at,
          startDate: settings.start_date,
          lookbackMs: settings.lookback_window * DAY_MS,
          isRefresh: refresh !== undefined,
        },
        aheadMs: start.aheadMs,
        urgency: { lastSync: corrected.lastSync?.at ?? 0, hasTimeLimit: scheduler.limits.limitMs < Infinity },
        rechecks: { left: refresh ? 0 : settings.recheck_pages_per_sync },
        itemOwners: new Map(),
        isCut: false,
      },
      listed,
      missing.hasMissed,
    );
  await run.context
    .leavingOutOf(missing, reading)
    .finally(() => store.updateHeader({ aside: missing.aside }));
}

function firstStates(
  saved: readonly PartitionState[],
  { partitions, listings }: Listed,
  {
    reader,
    imported,
    startDate,
  }: { reader: IncrementalReader; imported: Import | undefined; startDate: number | undefined },
): PartitionState[] {
  const clock = reader.timeline?.traits.clock;
  const floored = (state: PartitionState): PartitionState =>
    listings.has(state.id) ? applyFloor(state, floorOf(clock, startDate)) : state;
  const savedListings = new Map(
    saved.filter(({ id }) => listings.has(id)).map((state) => [state.id, floored(state)]),
  );
  const firstState = (partition: Partition): Partial<PartitionState> | undefined => {
    if (!clock || listings.has(partition.id)) return undefined;
    const range = imported?.(partition);
    return range
      ? importedState(range, clock, startDate)
      : inheritance(savedListings.get(partition.listing ?? "")?.finished, partition, clock);
  };
  return matchPartitions(saved, new Map([...partitions, ...listings]), {
    scopeCovers: reader.scopeCovers,
    firstState,
  }).map(floored);
}

async function readAll(
  sync: IncrementalSync,
  { partitions, listings }: Listed,
  isListIncomplete: boolean,
): Promise<void> {
  const { store, scheduler, reader } = sync;
  const taken = new Set(partitions.keys());
  const clock = reader.timeline?.traits.clock;
  const dormant =
    reader.timeline?.listings && clock && new ListingsRead(sync, reader.timeline.listings, clock, taken);
  const works: Work[] = [];
  const known = store.partitions.map(({ id }) => id);
  for (const [amongHeads, id] of known.entries()) {
    const [partition, listing] = [partitions.get(id), listings.get(id)];
    const work = partition && workOn(sync, partition);
    if (work && partition.refusal) {
      const trouble = { kind: "failed", cause: sync.mask(partition.refusal), isRefusal: true } as const;
      partitionTrouble(work, "page", trouble, (state) => state);
    } else if (work) {
      works.push(work);
      void scheduler.add((seat) => readPartition(work, seat, { amongHeads }));
    } else if (listing && dormant) {
      void scheduler.add((seat) => dormant.read(listing, seat, amongHeads));
    }
  }
  await scheduler.finish();
  if (dormant && !sync.occasion.isRefresh) void scheduler.add((seat) => dormant.vouch(seat));
  await scheduler.finish();
  // A listing that was not read to its end may still hold the partitions that have not turned up.
  const hasSeenAll =
    !isListIncomplete && !(dormant && sync.isCut) && [...listings.keys()].every((id) => !store.get(id).aside);
  if (hasSeenAll)
    sayUnlisted(
      sync,
      known.filter((id) => !taken.has(id) && !listings.has(id)),
    );
  if (sync.isCut) {
    sayStillRefused(sync, works);
  } else {
    store.updateHeader({ refresh: undefined });
    void scheduler.add((seat) =>
      recheck({ works: works.filter(isTimeline), seat, rank: "recheck" }, Infinity),
    );
    await scheduler.finish();
  }
  if (sync.compared) for (const { id } of store.partitions) dropOutgrownDigests(sync, id);
}

/** Only the first sync that misses a partition says so. */
function sayUnlisted({ store, warn, reader }: IncrementalSync, ids: readonly string[]): void {
  const unlisted = ids.filter((id) => store.has(id)).map((id) => store.get(id));
  const names = unlisted.filter(isNewlyUnlisted).map(labelOf);
  for (const state of unlisted) {
    // A listing vouches for every partition that has no state, so there even an empty one must stay.
    if (wasOnlyRefused(state) && !reader.timeline?.listings) store.remove(state.id);
    else store.put(markUnlisted(state));
  }
  if (names.length === 0) return;
  warn(
    `No longer read, since the service does not list it or the config does not select it: ${someNames(names.sort())}. ` +
      "What was copied stays, and reading goes on if it comes back.",
  );
}

/** A limit may have ended the sync before they were tried again. */
function sayStillRefused({ store, report }: IncrementalSync, works: readonly Work[]): void {
  for (const { partition, isRefused } of works) {
    const { refused, refusal } = store.get(partition.id);
    if (isRefused || !refused) continue;
    const name = labelOf(partition);
    report.hear(name, {
      kind: "failed",
      cause: refusal?.cause ?? `The service refused ${name} when it was last tried.`,
      isRefusal: true,
    });
  }
}
