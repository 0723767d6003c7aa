import { expect, test } from "vitest";
import { seeded } from "../random.ts";
import { scratchFolder } from "../scratch.ts";
import type { StateBody } from "../transcript.ts";
import { folderDestination, randomKill, recordsInFolder, runPipe } from "./crash.ts";
import { type Baseline, configure, keysOf, read, type Subject } from "./subject.ts";

const KILLS = 6;

export function incrementalChecks(subject: Subject, baseline: () => Baseline): void {
  const { connector } = subject;

  test("a sync of an idle account emits no incremental record", async () => {
    const { service, streams, first } = baseline();
    const incremental = streams.filter((stream) => stream.supported_sync_modes.includes("incremental"));
    const idle = await read(connector, service, incremental, { state: first.state });
    expect([idle.records(), idle.errors, idle.state.length]).toEqual([[], [], incremental.length]);
  });

  test("bounded syncs keep to the batch, and together give each record once", async () => {
    const { service, batched, batchedKeys } = baseline();
    const size = Math.ceil(batchedKeys.length / 3);
    const runs: Record<string, unknown>[][] = [];
    for (let state: StateBody[] = []; runs.length < 3; ) {
      const run = await read(connector, service, [batched], {
        config: { max_records_per_sync: size },
        state,
      });
      runs.push(run.records());
      state = run.state;
    }
    for (const { length } of runs.slice(0, 2)) {
      expect(length).toBeGreaterThanOrEqual(size);
      expect(length).toBeLessThan(size + (subject.together ?? 1));
    }
    expect(keysOf(batched, runs.flat())).toEqual(batchedKeys);
  });

  test("kill -9 of either side of the pipe, then a rerun from the acknowledged state, loses nothing", async () => {
    const { service, batched, batchedKeys, first } = baseline();
    const folder = scratchFolder();
    const random = seeded(9);
    const pipe = (config: object): Omit<Parameters<typeof runPipe>[0], "state"> => ({
      source: { connector, config: { ...service.config, ...config }, env: service.env },
      destination: folderDestination(folder),
      catalog: configure([batched]),
    });
    const size = Math.ceil(batchedKeys.length / (2 * KILLS));
    const batchBytes = (JSON.stringify(first.records(batched.name)).length / batchedKeys.length) * size;
    let state: StateBody[] = [];
    let kills = 0;
    for (let round = 0; round < KILLS + 3; round++) {
      // Every third run is left alone, so that later kills strike a backfill that is under way.
      const kill = round % 3 === 1 ? undefined : randomKill(random, batchBytes);
      const result = await runPipe({ ...pipe({ max_records_per_sync: size }), state, kill });
      state = result.state;
      kills += Number(result.wasKilled);
    }
    expect((await runPipe({ ...pipe({}), state })).succeeded).toBe(true);
    expect(kills).toBeGreaterThan(0);
    expect([...new Set(keysOf(batched, recordsInFolder(folder, batched.name)))]).toEqual(batchedKeys);
  });

  test("unreadable state is a config error, never a silent restart", async () => {
    const { service, batched } = baseline();
    const stream = { stream_descriptor: { name: batched.name }, stream_state: { ranges: "what" } };
    const run = await read(connector, service, [batched], { state: [{ type: "STREAM", stream }] });
    expect(run.errors).toEqual([
      expect.objectContaining({ message: expect.stringMatching(/cannot be read.*clear/) }),
    ]);
    expect([run.records(), run.states, run.exitCode]).toEqual([[], [], 1]);
  });
}
