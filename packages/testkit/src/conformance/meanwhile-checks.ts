// The account changes between the requests of a sync.
import { expect, onTestFinished, test } from "vitest";
import { seeded } from "../random.ts";
import { scratchFolder } from "../scratch.ts";
import type { StateBody } from "../transcript.ts";
import { folderDestination, randomKill, recordsInFolder, runPipe } from "./crash.ts";
import {
  type Baseline,
  configure,
  keysOf,
  latest,
  read,
  type Service,
  type SubjectWithTrials,
} from "./subject.ts";

const ROUNDS = 9;
/** Enough for all of a stand-in's history, where an old item's edit is only found by rechecking. */
const RECHECKS = 1000;

export function meanwhileChecks<Own extends Service>(
  subject: SubjectWithTrials<Own>,
  baseline: () => Baseline,
): void {
  const { connector, meanwhile } = subject;
  if (!meanwhile) return;

  /** A stand-in that changes before about every second request that `work` makes. */
  async function changing(): Promise<[Own, <T>(work: () => Promise<T>) => Promise<T>]> {
    const service = await subject.start();
    onTestFinished(() => service.close());
    const { server } = service;
    if (!server) throw new Error('"meanwhile" needs a stand-in that gives its "server".');
    const random = seeded(4);
    const whileChanging = <T>(work: () => Promise<T>): Promise<T> => {
      server.fault = (request) => void (random.below(2) === 0 && meanwhile?.(service, random, request));
      return work().finally(() => {
        server.fault = undefined;
      });
    };
    return [service, whileChanging];
  }

  test("a list that changes while it is read gives every row that stayed", async ({ skip }) => {
    const lists = baseline().streams.filter((stream) => !stream.supported_sync_modes.includes("incremental"));
    if (lists.length === 0) return skip("there is no list");
    const [service, whileChanging] = await changing();
    const before = await read(connector, service, lists);
    const during = await whileChanging(() => read(connector, service, lists));
    const after = await read(connector, service, lists);
    expect([during.errors, during.exitCode]).toEqual([[], 0]);
    for (const list of lists) {
      const keys = (run: typeof before): string[] => keysOf(list, run.records(list.name));
      const [stayed, given] = [new Set(keys(before)), new Set(keys(during))];
      const skipped = keys(after).filter((key) => stayed.has(key) && !given.has(key));
      expect(skipped, list.name).toEqual([]);
    }
  });

  test("rows that are added and edited mid-sync all arrive, also across kill -9", async () => {
    const { streams, first } = baseline();
    const [service, whileChanging] = await changing();
    const folder = scratchFolder();
    const random = seeded(5);
    let state: StateBody[] = [];
    const sync = async (config: object, kill?: ReturnType<typeof randomKill>): ReturnType<typeof runPipe> => {
      const source = { connector, config: { ...service.config, ...config }, env: service.env };
      const catalog = configure(streams);
      const result = await runPipe({ source, destination: folderDestination(folder), catalog, state, kill });
      state = result.state;
      return result;
    };

    const longest = Math.max(...streams.map(({ name }) => first.records(name).length));
    const batch = { max_records_per_sync: Math.ceil(longest / 3) };
    let kills = 0;
    await whileChanging(async () => {
      for (let round = 0, bytes = 0; round < ROUNDS; round++) {
        const result = await sync(batch, round % 3 === 0 ? undefined : randomKill(random, bytes / 2));
        if (round % 3 === 0) bytes = result.bytes;
        kills += Number(result.wasKilled);
      }
    });
    // The first may only finish what the last killed one had begun.
    for (let left = 2; left > 0; left--)
      expect((await sync({ recheck_pages_per_sync: RECHECKS })).succeeded).toBe(true);
    expect(kills).toBeGreaterThan(0);

    const fresh = await read(connector, service, streams);
    const keysIn = (run: typeof first): string[][] =>
      streams.map((each) => keysOf(each, run.records(each.name)));
    expect(keysIn(fresh), '"meanwhile" must add rows').not.toEqual(keysIn(first));
    for (const stream of streams) {
      const stored = latest(stream, recordsInFolder(folder, stream.name));
      const wanted = latest(stream, fresh.records(stream.name));
      const storedOfWanted = new Map([...wanted.keys()].map((key) => [key, stored.get(key)]));
      expect(storedOfWanted, stream.name).toEqual(wanted);
    }
  });
}
