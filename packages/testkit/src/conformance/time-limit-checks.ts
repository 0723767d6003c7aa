import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { latestStates, type StateBody } from "../transcript.ts";
import { type Baseline, keysOf, read, type Subject } from "./subject.ts";

const REQUEST_MS = 100;
/** A sync may rightly spend its time on partitions that turn out to be empty, but not for ever. */
const MOST_EMPTY_SYNCS = 10;
const MANY_SYNCS_MS = 300_000;

export function timeLimitChecks({ connector, together }: Subject, baseline: () => Baseline): void {
  /** The keys of each sync that gave any, until all have arrived or `most` syncs have given some. */
  async function syncRepeatedly(config: Record<string, unknown>, most: number): Promise<string[][]> {
    const { service, batched, batchedKeys } = baseline();
    const missing = new Set(batchedKeys);
    const batches: string[][] = [];
    let state: StateBody[] = [];
    for (let empty = 0; missing.size > 0 && batches.length < most; ) {
      const run = await read(connector, service, [batched], { config, state });
      expect([run.errors, run.exitCode]).toEqual([[], 0]);
      state = latestStates([...state, ...run.states]);
      const keys = keysOf(batched, run.records());
      if (keys.length > 0) batches.push(keys);
      empty = keys.filter((key) => missing.delete(key)).length > 0 ? 0 : empty + 1;
      expect(empty, `syncs in a row with nothing new, and ${missing.size} records to go`).toBeLessThan(
        MOST_EMPTY_SYNCS,
      );
    }
    return batches;
  }

  /** Records that belong `together` come again, whole, if the time limit has parted them. */
  function withoutAllowedRepeats(batches: string[][]): string[] {
    return batches.flatMap((keys, index) => {
      const repeated = keys.filter((key) => batches[index - 1]?.includes(key));
      return repeated.length <= (together ?? 0) ? keys.filter((key) => !repeated.includes(key)) : keys;
    });
  }

  test("under a time limit that holds only a few requests, repeated syncs give each record once", {
    timeout: MANY_SYNCS_MS,
  }, async ({ onTestFinished }) => {
    const { service, batchedKeys } = baseline();
    const { server } = service;
    if (server) {
      server.fault = () => setTimeout(REQUEST_MS, undefined);
      onTestFinished(() => {
        server.fault = undefined;
      });
    }
    const config = {
      max_minutes_per_sync: (3 * REQUEST_MS) / 60_000,
      // Where answers cannot be held back, pacing makes requests take as long.
      ...(!server && { max_requests_per_second: 1000 / REQUEST_MS }),
    };
    const batches = await syncRepeatedly(config, Infinity);
    expect(withoutAllowedRepeats(batches).sort()).toEqual(batchedKeys);
    expect(batches.length, "syncs that the records took; give the stand-in more pages").toBeGreaterThan(1);
  });

  test("syncs make progress under a time limit that is over before the first request", async () => {
    const keys = withoutAllowedRepeats(await syncRepeatedly({ max_minutes_per_sync: 1e-6 }, 3));
    expect(keys).toEqual([...new Set(keys)]);
  });
}
