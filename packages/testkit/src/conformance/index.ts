import { basename } from "node:path";
import { afterAll, beforeAll, describe, expect } from "vitest";
import { failureChecks } from "./failure-checks.ts";
import { incrementalChecks } from "./incremental-checks.ts";
import { meanwhileChecks } from "./meanwhile-checks.ts";
import { outageCheck } from "./outage-check.ts";
import { protocolChecks } from "./protocol-checks.ts";
import { type Baseline, discover, keysOf, read, type Service, type SubjectWithTrials } from "./subject.ts";
import { timeLimitChecks } from "./time-limit-checks.ts";
import { trialChecks } from "./trial-checks.ts";

export { batchTable } from "./batch-table.ts";

/** Declares the tests that every source must pass, run on its built executable. */
export function conformance<Own extends Service>(subject: SubjectWithTrials<Own>): void {
  describe(`${basename(subject.connector)} conforms`, () => {
    let firstRead: Omit<Baseline, "batched" | "batchedKeys">;
    beforeAll(async () => {
      const service = await subject.start();
      const streams = await discover(subject.connector, service);
      const first = await read(subject.connector, service, streams);
      firstRead = { service, streams, first };
      expect([first.errors, first.exitCode], first.stderr).toEqual([[], 0]);
    });
    afterAll(() => firstRead?.service.close());

    const baselineOf = (name: string | undefined) => (): Baseline => {
      const batched = firstRead.streams.find((stream) => stream.name === (name ?? stream.name));
      if (!batched) throw new Error(`The catalog has no stream ${name}.`);
      return { ...firstRead, batched, batchedKeys: keysOf(batched, firstRead.first.records(batched.name)) };
    };
    const batchedChecks = (each: SubjectWithTrials<Own>): void => {
      for (const checks of [incrementalChecks, timeLimitChecks, trialChecks])
        checks(each, baselineOf(each.batched));
    };

    for (const checks of [protocolChecks, failureChecks, outageCheck, meanwhileChecks])
      checks(subject, baselineOf(subject.batched));
    if (subject.batched) batchedChecks(subject);
    for (const { batched, together, trials } of subject.alsoBatched ?? [])
      describe(batched, () => batchedChecks({ ...subject, batched, together, trials }));
  });
}
